import { listFailureFiles, type LocalFailure, readLocalFailures } from './failures.ts';
import { isRecord, localPath, readJson, writeLocalJson } from './files.ts';

/** Fewer files than this take about a millisecond to read. */
const FEWEST_BUNDLED = 32;
const BUNDLE = ['cache', 'local-failures.json'];

/** The local failures, through one file, since each test process would otherwise open every one of theirs. */
export function readBundledFailures(root: string): LocalFailure[] {
  const names = listFailureFiles(root);
  // A failure's file name holds all that can change.
  const stamp = names.join();
  const bundle = names.length < FEWEST_BUNDLED ? undefined : readJson(localPath(root, ...BUNDLE));
  if (isRecord(bundle) && bundle.stamp === stamp && Array.isArray(bundle.failures)) {
    return bundle.failures as LocalFailure[];
  }
  const failures = readLocalFailures(root, names);
  try {
    if (names.length >= FEWEST_BUNDLED) {
      writeLocalJson(root, BUNDLE, { stamp, failures });
    }
  } catch {
    // The bundle only saves time.
  }
  return failures;
}
