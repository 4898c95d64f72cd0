import { isLocalFailure, listFailureFiles, readLocalFailures } from './failures.ts';
import type { LocalFailure } from './failures.ts';
import { isRecord, localPath, readJson, writeLocalJson } from './files.ts';

const FILE = 'failure-index.json';
/** Below this, reading each file costs about a millisecond. */
const FEWEST_INDEXED_FILES = 32;

/** The local failures from one file, which any test process makes again when the folder's listing has changed. */
export function readIndexedFailures(root: string): LocalFailure[] {
  const names = listFailureFiles(root);
  if (names.length < FEWEST_INDEXED_FILES) {
    return readLocalFailures(root, names);
  }
  const listing = names.join();
  const index = readJson(localPath(root, FILE));
  if (isRecord(index) && index.listing === listing && Array.isArray(index.failures)) {
    return index.failures.filter(isLocalFailure);
  }
  const failures = readLocalFailures(root, names);
  try {
    writeLocalJson(root, [FILE], { listing, failures });
  } catch {
    // The index only saves time.
  }
  return failures;
}
