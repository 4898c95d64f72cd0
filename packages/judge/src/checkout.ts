/** The life of a failure in one checkout, where there are no commits to go back to: only what each run left on record. */
import type { Outcome } from '@longcheck/protocol/api/failures';
import { type Conditions, doubtPass, environmentKey, passesToFix } from './fixes.ts';
import { isFailing, outcomeOfFailure } from './outcomes.ts';

/** Enough for the branches and the Node versions that one person moves between. */
const MAX_FAILING_CONDITIONS = 16;

/** What is known of one stored example. The first release stored only `settled`. */
export interface Standing {
  /** It is fixed. */
  readonly settled: boolean;
  /** Where it has failed, the latest last. */
  readonly failedIn?: readonly Conditions[] | undefined;
  /** The versions of the code on which it has passed since. */
  readonly passedOn?: readonly string[] | undefined;
  /** When it last failed, it also passed some of the time. */
  readonly wasFlaky?: boolean | undefined;
  /** Why its latest pass was not taken for a fix. */
  readonly doubt?: string | undefined;
  /** Its test was not there when last looked for. */
  readonly removed?: boolean | undefined;
}

function keyOf({ code, environment }: Conditions): string {
  return `${code} ${environment && environmentKey(environment)}`;
}

/** An example's standing after one more replay. */
export function nextStanding(
  before: Standing,
  reproducible: boolean,
  outcome: Outcome,
  conditions: Conditions & { readonly code: string },
): Standing {
  const { settled, failedIn = [], passedOn = [], wasFlaky = false } = before;
  const kept = { settled, failedIn, passedOn, wasFlaky, doubt: undefined, removed: outcome === 'absent' };
  if (isFailing(outcome)) {
    const others = failedIn.filter((other) => keyOf(other) !== keyOf(conditions));
    return {
      ...kept,
      settled: false,
      failedIn: [...others, conditions].slice(-MAX_FAILING_CONDITIONS),
      passedOn: [],
      wasFlaky: outcome === 'flaky',
    };
  }
  if (outcome !== 'passes' || settled) {
    return kept;
  }
  const doubt = doubtPass(conditions, failedIn);
  if (doubt !== undefined) {
    return { ...kept, doubt };
  }
  const passes = [...new Set([...passedOn, conditions.code])];
  return { ...kept, passedOn: passes, settled: passes.length >= passesToFix(reproducible && !wasFlaky) };
}

export interface ExampleRun {
  readonly standing: Standing;
  readonly reproducible: boolean;
  readonly outcome: Outcome;
  readonly conditions: Conditions & { readonly code: string };
}

/** As `nextStanding`, for all the examples of one failure. One that shows a fix speaks for those that are stale. */
export function nextStandings<Run extends ExampleRun>(
  runs: readonly Run[],
): (Omit<Run, 'standing'> & ExampleRun)[] {
  const outcome = outcomeOfFailure(
    runs.map((run) => ({ current: !run.standing.settled, outcome: run.outcome })),
  );
  const judged = runs.map((run) => ({
    run,
    next: nextStanding(run.standing, run.reproducible, run.outcome, run.conditions),
  }));
  const isFixed =
    outcome === 'passes' && judged.some(({ run, next }) => next.settled && !run.standing.settled);
  return judged.map(({ run, next }) => ({
    ...run,
    standing: isFixed ? { ...next, settled: true, doubt: undefined } : next,
  }));
}
