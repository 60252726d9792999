import { defineConfig } from 'vitest/config';

export default defineConfig(({ mode }) => ({
  test: {
    // The limit is there to end a hang; speed is measured in bench/.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // The default leaves one core idle, which on two cores doubles the time.
    maxWorkers: '100%',
    include: mode === 'browser' ? ['test/playground/*.browser.ts'] : ['test/**/*.test.ts'],
  },
}));
