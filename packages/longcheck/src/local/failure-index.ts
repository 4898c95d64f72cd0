import { groupBy } from '@longcheck/protocol/group-by';
import type { PropertyInfo } from '@longcheck/protocol/property';
import { fileName, listFailureFiles, type LocalFailure, readLocalFailures } from './failures.ts';
import { isRecord, localPath, readJson, writeLocalJson } from './files.ts';

/** Fewer files than this take about a millisecond to read. */
const FEWEST_INDEXED = 32;
const INDEX = ['cache', 'failure-index.json'];

/** The files of each property's failures, so that a test process opens only those of its own properties. */
export type FailureIndex = readonly { readonly property: PropertyInfo; readonly names: readonly string[] }[];

export function indexFailures(root: string): FailureIndex {
  const names = listFailureFiles(root);
  // A failure's file name holds all that can change.
  const stamp = names.join();
  const stored = readJson(localPath(root, ...INDEX));
  if (isRecord(stored) && stored.stamp === stamp && Array.isArray(stored.index)) {
    return stored.index as FailureIndex;
  }
  const groups = [...groupBy(readLocalFailures(root, names), ({ property }) => property.id).values()];
  const index = groups.flatMap((own) =>
    own.slice(-1).map(({ property }) => ({ property, names: own.map(fileName) })),
  );
  try {
    if (names.length >= FEWEST_INDEXED) {
      writeLocalJson(root, INDEX, { stamp, index });
    }
  } catch {
    // The index only saves time.
  }
  return index;
}

export function readFailuresOf(root: string, index: FailureIndex, propertyId: string): LocalFailure[] {
  const names = index.find(({ property }) => property.id === propertyId)?.names ?? [];
  const found = readLocalFailures(root, names);
  // Another process may have stored one again since, under a new name.
  const failures = found.length === names.length ? found : readLocalFailures(root);
  return failures.filter(({ property }) => property.id === propertyId);
}
