import { PropertyMatcher } from '@longcheck/harness/replay/matching';
import { count } from '@longcheck/harness/replay/terminal-text';
import type { Verdict } from '@longcheck/protocol/example';
import { exampleId, failureId } from '@longcheck/protocol/ids';
import type { PropertyInfo } from '@longcheck/protocol/property';
import { removeFailure, storeFailure } from '../local/failures.ts';
import type { LocalFailure } from '../local/failures.ts';
import { mapInParallel } from '../parallel.ts';
import { withProgress } from '../terminal/output.ts';
import type { Suite } from './suite.ts';

/** A failure that shows half of the time passes for a steady one once in eight. */
const ATTEMPTS = 3;

/** `masked` where the example now fails in another way, which the search reports as a failure of its own. */
type Outcome = Verdict | 'masked';

export interface Rechecked {
  readonly failure: LocalFailure;
  readonly verdict: Outcome;
}

/** A stored example and the property that it belongs to now, which may have been renamed or moved. */
interface Trial {
  readonly stored: LocalFailure;
  readonly property: PropertyInfo;
}

function planTrials(
  root: string,
  properties: readonly PropertyInfo[],
  failures: readonly LocalFailure[],
): Trial[] {
  const matcher = new PropertyMatcher(
    root,
    failures.map(({ property }) => property),
  );
  return properties.flatMap((property) =>
    matcher
      .idsOf(property, () => property.fingerprint)
      .flatMap((id) => failures.filter((failure) => failure.property.id === id))
      .map((stored) => ({ stored, property })),
  );
}

/** A failure moves to another property only by failing there in the same way, so a wrong guess loses nothing. */
function settle(root: string, { stored, property }: Trial, verdict: Outcome): Rechecked {
  const fails = verdict === 'fails' || verdict === 'flaky';
  // One lucky replay does not confirm what was seen to be flaky.
  const reproducible = stored.finding.reproducible || (verdict === 'fails' && stored.untried);
  const failure = {
    ...stored,
    ...(fails && { id: failureId(property.id, stored.finding.signature), property }),
    untried: stored.untried && !fails,
    settled: verdict === 'passes',
    finding: { ...stored.finding, reproducible },
  };
  storeFailure(root, failure);
  if (failure.id !== stored.id) {
    removeFailure(root, stored);
  }
  return { failure, verdict };
}

async function recheckFile(suite: Suite, file: string, trials: readonly Trial[]): Promise<Rechecked[]> {
  const examples = trials.map(({ property, stored }) => ({
    propertyId: property.id,
    example: stored.finding.example,
  }));
  const ids = examples.map(({ example }) => exampleId(example));
  const results: Rechecked[] = [];
  const job = { mode: 'replay', file, settings: suite.settings, attempts: ATTEMPTS, examples } as const;
  for await (const event of suite.run(job)) {
    if (event.type === 'verdict') {
      const own = trials.filter(
        ({ property }, index) => property.id === event.propertyId && ids[index] === event.exampleId,
      );
      for (const trial of own) {
        const masked =
          event.symptom !== undefined && event.symptom.signature !== trial.stored.finding.signature;
        results.push(settle(suite.root, trial, masked ? 'masked' : event.verdict));
      }
    }
  }
  return results;
}

/** Replays the properties' stored examples on the code as it is now, and notes in the store which still fail. */
export async function recheck(
  suite: Suite,
  properties: readonly PropertyInfo[],
  failures: readonly LocalFailure[],
): Promise<Rechecked[]> {
  const trials = planTrials(suite.root, properties, failures);
  const files = [...new Set(trials.map(({ property }) => property.file))];
  const results = await withProgress(
    () => `Replaying ${count(trials.length, 'stored example')}`,
    () =>
      mapInParallel(files, suite.jobs, (file) => {
        const own = trials.filter(({ property }) => property.file === file);
        return recheckFile(suite, file, own);
      }),
  );
  return results.flat();
}
