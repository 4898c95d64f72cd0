import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInThisContext } from 'node:vm';
import { currentEnvironment } from '@longcheck/harness/driver/environment';
import type { ReplayStore, StoredExample } from '@longcheck/harness/replay/store';
import { readJson } from '../local/files.ts';

/** Names the folder through which `longcheck replay` and the test process talk. */
export const SINGLE_VARIABLE = 'LONGCHECK_REPLAY';
export const REQUEST_FILE = 'request.json';
/** One word a line: `started` at the first property, then the verdict, and then its environment as JSON. */
export const ANSWER_FILE = 'answer';

export interface SingleRequest {
  readonly root: string;
  readonly example: StoredExample;
  readonly inspectPort: number | undefined;
}

/** Opens the debugger in the process that runs the test, whichever of the runner's processes that is. */
function awaitDebugger(port: number): void {
  const inspector = process.getBuiltinModule('inspector');
  if (inspector.url() === undefined) {
    inspector.open(port, '127.0.0.1', true);
  }
  runInThisContext('debugger');
}

/** The store for `longcheck replay`: one example, and nothing is recorded. */
export function openSingleStore(folder: string): ReplayStore {
  const { root, example, inspectPort } = readJson(join(folder, REQUEST_FILE)) as SingleRequest;
  const answer = (word: string): void => appendFileSync(join(folder, ANSWER_FILE), `${word}\n`);
  return {
    root,
    properties: () => {
      answer('started');
      if (inspectPort !== undefined) {
        awaitDebugger(inspectPort);
      }
      return [example.property];
    },
    examples: () => [example],
    record: () => undefined,
    only: { report: (_, verdict) => answer(`${verdict}\n${JSON.stringify(currentEnvironment())}`) },
  };
}
