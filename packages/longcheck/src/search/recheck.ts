import { count } from '@longcheck/harness/replay/terminal-text';
import type { Verdict } from '@longcheck/protocol/example';
import { exampleId } from '@longcheck/protocol/ids';
import { storeFailure } from '../local/failures.ts';
import type { LocalFailure } from '../local/failures.ts';
import { mapInParallel } from '../parallel.ts';
import { withProgress } from '../terminal/output.ts';
import type { Suite } from './suite.ts';

/** A failure that shows half of the time passes for a steady one once in eight. */
const ATTEMPTS = 3;

export interface Rechecked {
  readonly failure: LocalFailure;
  /** `masked` where the example now fails in another way, which the search reports as a failure of its own. */
  readonly verdict: Verdict | 'masked';
}

function applyVerdict(failure: LocalFailure, verdict: Rechecked['verdict']): LocalFailure {
  const settled = verdict === 'passes';
  // One lucky replay does not confirm what was seen to be flaky.
  const reproducible = failure.finding.reproducible || (verdict === 'fails' && failure.interrupted === true);
  return { ...failure, settled, finding: { ...failure.finding, reproducible } };
}

async function recheckFile(
  suite: Suite,
  file: string,
  failures: readonly LocalFailure[],
): Promise<Rechecked[]> {
  const examples = failures.map(({ property, finding }) => ({
    propertyId: property.id,
    example: finding.example,
  }));
  const results: Rechecked[] = [];
  const job = { mode: 'replay', file, settings: suite.settings, attempts: ATTEMPTS, examples } as const;
  for await (const event of suite.run(job)) {
    if (event.type !== 'verdict') {
      continue;
    }
    for (const stored of failures) {
      if (stored.property.id === event.propertyId && exampleId(stored.finding.example) === event.exampleId) {
        const masked = event.symptom !== undefined && event.symptom.signature !== stored.finding.signature;
        const verdict = masked ? 'masked' : event.verdict;
        results.push({ failure: applyVerdict(stored, verdict), verdict });
      }
    }
  }
  return results;
}

/** Replays stored examples on the code as it is now, and notes in the store which of them still fail. */
export async function recheck(suite: Suite, failures: readonly LocalFailure[]): Promise<Rechecked[]> {
  const files = [...new Set(failures.map(({ property }) => property.file))];
  const results = await withProgress(
    () => `Replaying ${count(failures.length, 'stored example')}`,
    () =>
      mapInParallel(files, suite.jobs, (file) => {
        const own = failures.filter(({ property }) => property.file === file);
        return recheckFile(suite, file, own);
      }),
  );
  results.flat().forEach(({ failure }) => storeFailure(suite.root, failure));
  return results.flat();
}
