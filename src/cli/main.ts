#!/usr/bin/env node
/** The command `bromwich`. */
import { run } from './run';

// A reader that has had enough, as `head` does, closes the pipe. That is no fault.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') process.stderr.write(`bromwich: The output cannot be written: ${error.message}\n`);
  process.exit(error.code === 'EPIPE' ? 0 : 1);
});

void run(process.argv.slice(2), process).then((status) => {
  process.exitCode = status;
});
