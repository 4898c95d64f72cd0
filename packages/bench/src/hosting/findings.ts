import { createHash } from 'node:crypto';
import { call, type Host } from './host.ts';

/** Reports a made-up failure of the test `name`, as an ordinary test run would. Returns its id. */
export async function reportFailure(
  host: Pick<Host, 'url' | 'token'>,
  name: string,
  text = name,
  commit?: { sha: string },
): Promise<string> {
  const file = 'reported.test.js';
  const id = createHash('sha256')
    .update(JSON.stringify([file, name, 0]))
    .digest('hex')
    .slice(0, 16);
  const finding = {
    kind: 'falsified',
    signature: name,
    message: `${name} does not hold`,
    frames: [{ functionName: name, path: file, line: 1, column: 1 }],
    example: { version: 1, tree: JSON.stringify([0, text]), printed: JSON.stringify([text]) },
    reproducible: true,
    notes: [],
    strategy: 'plain',
    runsToFind: 1,
    freeArguments: [],
    suspectLines: [],
  };
  const findings = [{ property: { id, file, name, position: 0 }, finding }];
  const { failures } = await call<{ failures: { id: string }[] }>(host, '/findings', { commit, findings });
  return failures[0]?.id ?? '';
}
