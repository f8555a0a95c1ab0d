import { EXIT } from './exit-codes.js';
import { report, runProgram } from './program.js';

// `| head` closes the pipe early. The exit code must still be the verdict.
process.stdout.on('error', () => {});

// Node's own code for a crash is 1, which would read as "something fails".
process.on('uncaughtException', (error) => {
  report(error);
  process.exit(EXIT.couldNotRun);
});

await runProgram(process.argv.slice(2));
