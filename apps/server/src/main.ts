import { CommanderError } from 'commander';
import { explainFailure } from './errors.ts';
import { createProgram } from './program.ts';

// The sandbox's user must be able to read what a worker unpacks. The folders above it are private.
process.umask(0o022);

let status = 0;
try {
  await createProgram().parseAsync();
} catch (error) {
  // Commander has printed its own message.
  status = error instanceof CommanderError && error.exitCode === 0 ? 0 : 2;
  if (!(error instanceof CommanderError)) {
    console.error(explainFailure(error));
  }
}
// A connection to a database or a queue that is away would keep the process alive.
process.stderr.write('', () => process.stdout.write('', () => process.exit(status)));
