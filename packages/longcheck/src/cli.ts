#!/usr/bin/env node
import { CommanderError } from 'commander';
import { SuiteError } from '@longcheck/runners/suite-error';
import { CommandError, codeOf, messageOf } from './errors.ts';
import { createProgram } from './program.ts';
import { complain } from './terminal/output.ts';

function explain(error: unknown): void {
  if (error instanceof CommandError || error instanceof SuiteError) {
    complain(error.message, error.nextStep);
  } else if (error instanceof Error && 'syscall' in error) {
    complain(error.message, 'Check that the path exists, that you may use it and that the disk has room.');
  } else {
    complain(
      (error instanceof Error && error.stack) || messageOf(error),
      'This is a fault in Longcheck. Please report it.',
    );
  }
}

// A reader such as `head` may close the pipe early. The command still finishes, and gives its true status.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error) => {
    if (codeOf(error) !== 'EPIPE') {
      process.exit(2);
    }
  });
}
// Node's own status for this is 1, which would say that a property failed.
process.on('uncaughtException', (error) => {
  explain(error);
  process.exit(2);
});

try {
  await createProgram((status) => (process.exitCode = status)).parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else {
    explain(error);
    process.exitCode = 2;
  }
}
