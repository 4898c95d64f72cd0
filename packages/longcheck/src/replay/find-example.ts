import { failureId } from '@longcheck/protocol/ids';
import { CommandError, messageOf } from '../errors.ts';
import { readCache } from '../local/cache.ts';
import { compareFailures, readLocalFailures } from '../local/failures.ts';
import { readPins } from '../local/pins.ts';
import { findConnection } from '../server/connection.ts';
import { refreshCache } from '../server/sync.ts';
import { warn } from '../terminal/output.ts';
import { mergeExamples, type KnownExample } from './known-examples.ts';

/** The best example of the failure with this id, or with an id that starts so. */
export async function findExample(root: string, id: string): Promise<KnownExample> {
  const connection = findConnection(process.env);
  const fault: unknown =
    connection && (await refreshCache(root, connection).catch((error: unknown) => error));
  const all = mergeExamples({
    server: (connection && readCache(root, connection))?.failures ?? [],
    local: readLocalFailures(root).sort(
      (left, right) => Number(left.settled) - Number(right.settled) || compareFailures(left, right),
    ),
    pins: readPins(root).pins,
  }).filter(() => id !== '');
  const named = all.filter((known) => known.failureId.startsWith(id));
  // A failure that was merged into another is known by its signature.
  const matching =
    named.length > 0
      ? named
      : all.filter((known) => failureId(known.property.id, known.signature).startsWith(id));
  const ids = [...new Set(matching.map((known) => known.failureId))];
  if (ids.length > 1) {
    throw new CommandError(
      `${id} is the start of several failures: ${ids.join(', ')}.`,
      'Give more of the id.',
    );
  }
  const found = matching.find(({ reproducible }) => reproducible) ?? matching[0];
  if (found === undefined) {
    const advice =
      connection === undefined ? ", or set LONGCHECK_URL and LONGCHECK_TOKEN for a server's" : '';
    throw (
      fault ??
      new CommandError(
        `There is no failure ${id}.`,
        `See the ids with \`longcheck failures --all\`${advice}.`,
      )
    );
  }
  if (fault !== undefined) {
    warn(`${messageOf(fault)} Using the copy on this machine.`);
  }
  return found;
}
