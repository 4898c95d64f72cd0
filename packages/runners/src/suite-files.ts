import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { adapters } from './adapters.ts';
import { type RunnerCommand, suiteCommand } from './command.ts';
import { CONVENTIONAL_HELPERS, CONVENTIONAL_TESTS, expand } from './globs.ts';
import type { Suite } from './suite.ts';

const LISTING_TIMEOUT_MILLISECONDS = 120_000;
const MAX_LISTING_BYTES = 64 * 1024 * 1024;

/** Finds the JSON list in output that a configuration file may have printed to as well. */
function listIn(output: string): unknown[] {
  return JSON.parse(output.slice(output.search(/^\[(?:["\]]|$)/m), output.lastIndexOf(']') + 1)) as unknown[];
}

async function printedList({
  command: [program = '', ...args],
  cwd,
  env,
}: RunnerCommand): Promise<unknown[]> {
  const limits = { timeout: LISTING_TIMEOUT_MILLISECONDS, maxBuffer: MAX_LISTING_BYTES };
  return listIn((await promisify(execFile)(program, args, { cwd, env, ...limits })).stdout);
}

/** The absolute paths of a suite's test files, as its own configuration has them. */
export async function suiteFiles(suite: Suite): Promise<string[]> {
  try {
    return await adapters[suite.runner].listFiles(suite, {
      runner: (args) => printedList(suiteCommand(suite, args)),
      script: (source) =>
        printedList({
          ...suiteCommand(suite, []),
          command: [process.execPath, '--input-type=module', '--eval', source],
        }),
    });
  } catch {
    // Running one of these shows the runner's own account of what is wrong.
    return expand(suite.folder, CONVENTIONAL_TESTS, CONVENTIONAL_HELPERS);
  }
}
