import { defineConfig } from 'vitest/config';

export default defineConfig(({ mode }) => ({
  test: {
    // The limit is there to end a hang; speed is measured in bench/.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    include: mode === 'browser' ? ['test/playground/*.browser.ts'] : ['test/**/*.test.ts'],
  },
}));
