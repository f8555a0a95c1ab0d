#!/usr/bin/env node
import { CommanderError } from 'commander';
import { systemCodeOf, UserError } from '../common/errors.js';
import { EXIT } from './exit-codes.js';
import { warn } from './output.js';
import { createProgram } from './program.js';

// `| head` closes the pipe early. The exit code must still be the verdict.
process.stdout.on('error', () => {});
// Node's own code for a crash is 1, which would read as "something fails".
process.on('uncaughtException', (error) => {
  report(error);
  process.exit(EXIT.couldNotRun);
});

try {
  await createProgram().parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) report(error);
  process.exitCode =
    error instanceof CommanderError && error.exitCode === 0 ? EXIT.ok : EXIT.couldNotRun;
}

function report(error: unknown): void {
  const isPlain =
    error instanceof UserError ||
    (error instanceof Error && 'syscall' in error && systemCodeOf(error));
  if (isPlain) warn((error as Error).message);
  else console.error('ifc-graphql: unexpected error. This is a bug.\n', error);
}
