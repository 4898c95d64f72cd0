import { plain } from '@longcheck/protocol/terminal-text';
import { CommandError, type ExitStatus } from '../errors.ts';
import { writePin } from '../local/pins.ts';
import { findRoot } from '../project/root.ts';
import { findExample } from '../replay/find-example.ts';
import { print } from '../terminal/output.ts';

export async function pin(id: string): Promise<ExitStatus> {
  const root = findRoot(process.cwd());
  const { failureId, property, kind, signature, message, example, reproducible } = await findExample(
    root,
    id,
  );
  if (!reproducible) {
    throw new CommandError(
      `Failure ${failureId} does not reproduce, so a pin would fail test runs at random.`,
      'Make the test repeatable, search again, and pin what that finds.',
    );
  }
  const path = writePin(root, { version: 1, id: failureId, property, kind, signature, message, example });
  print([plain(`Wrote ${path}. Commit it, and every test run with replay on tries this example first.`)]);
  return 0;
}
