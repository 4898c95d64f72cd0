import type { Outcome } from '@longcheck/protocol/api/failures';
import type { Environment } from '@longcheck/protocol/environment';
import { environmentKey } from './fixes.ts';
import { isFailing, outcomeOfFailure } from './outcomes.ts';

/** Laptops report theirs too, and a verdict must not grow with the team. */
const MAX_ENVIRONMENTS = 16;

/** What each example did, by its id. */
export type Runs = Readonly<Record<string, Outcome>>;

/** What one failure did on one commit. */
export interface CommitVerdict {
  readonly failureId: string;
  readonly outcome: Outcome;
  readonly attempts: number;
  readonly failedAttempts: number;
  /** A pass speaks only for the examples that the failure had then. */
  readonly generation: number;
  /** False where it was only seen, by a search or an ordinary test run. */
  readonly replayed: boolean;
  /** Only of replays. The first release kept none. */
  readonly runs: Runs;
  /** Where it had this outcome. */
  readonly environments: readonly Environment[];
  /** Whether it has been judged a fix, of the default branch or of another. */
  readonly isFix?: boolean;
}

export interface ReplayedExample {
  readonly exampleId: string;
  readonly current: boolean;
  readonly outcome: Outcome;
  readonly result?:
    | {
        readonly attempts: number;
        readonly failedAttempts: number;
        readonly environment?: Environment | undefined;
      }
    | undefined;
}

export function verdictOfReplay(
  { failureId, generation }: Pick<CommitVerdict, 'failureId' | 'generation'>,
  examples: readonly ReplayedExample[],
): CommitVerdict {
  const outcome = outcomeOfFailure(examples);
  const result = examples.find((example) => example.outcome === outcome)?.result;
  return {
    failureId,
    outcome,
    attempts: result?.attempts ?? 0,
    failedAttempts: isFailing(outcome) ? (result?.failedAttempts ?? 0) : 0,
    generation,
    replayed: true,
    runs: Object.fromEntries(examples.map((example) => [example.exampleId, example.outcome])),
    environments: result?.environment === undefined ? [] : [result.environment],
  };
}

export function verdictOfSighting(
  { failureId, generation }: Pick<CommitVerdict, 'failureId' | 'generation'>,
  {
    reproducible,
    environment,
  }: { readonly reproducible: boolean; readonly environment?: Environment | undefined },
): CommitVerdict {
  const outcome = reproducible ? 'fails' : 'flaky';
  const environments = environment === undefined ? [] : [environment];
  return {
    failureId,
    outcome,
    attempts: 0,
    failedAttempts: 0,
    generation,
    replayed: false,
    runs: {},
    environments,
  };
}

/** An example that has both failed and passed on one commit is flaky there. */
function combineRuns(known: Runs, latest: Runs): Runs {
  const combine = (before: Outcome | undefined, after: Outcome): Outcome => {
    if (before === undefined || before === after) {
      return after;
    }
    if (
      [before, after].includes('flaky') ||
      [before, after].every((each) => each === 'fails' || each === 'passes')
    ) {
      return 'flaky';
    }
    return before === 'fails' || after === 'untried' ? before : after;
  };
  const combined = Object.entries(latest).map(([id, outcome]) => [id, combine(known[id], outcome)] as const);
  return { ...known, ...Object.fromEntries(combined) };
}

/** Whether a failure's one confirmation was luck: its first replay passes, on the same code in a like environment. */
export function wasConfirmedByLuck(known: CommitVerdict | undefined, latest: CommitVerdict): boolean {
  const keys = latest.environments.map(environmentKey);
  return (
    known?.outcome === 'fails' &&
    !known.replayed &&
    latest.outcome === 'passes' &&
    known.environments.some((environment) => keys.includes(environmentKey(environment)))
  );
}

/** A commit that has shown a failure has it, whatever happens on a later try. */
export function combineVerdicts(known: CommitVerdict | undefined, latest: CommitVerdict): CommitVerdict {
  if (known === undefined) {
    return latest;
  }
  const runs = combineRuns(known.runs, latest.runs);
  if (known.isFix && !isFailing(known.outcome) && !isFailing(latest.outcome)) {
    // A later example that is stale there does not undo the fix.
    return { ...known, runs, generation: latest.generation };
  }
  if (!isFailing(known.outcome)) {
    const learntNothing = latest.outcome === 'untried' && known.generation === latest.generation;
    return { ...(learntNothing ? known : latest), runs };
  }
  const counts =
    isFailing(latest.outcome) ||
    wasConfirmedByLuck(known, latest) ||
    (known.outcome === 'flaky' && latest.outcome === 'passes');
  const attempts = known.attempts + (counts ? latest.attempts : 0);
  const failedAttempts = known.failedAttempts + (counts ? latest.failedAttempts : 0);
  const confirmed = known.outcome === 'fails' || latest.outcome === 'fails';
  const environments = [...known.environments, ...(isFailing(latest.outcome) ? latest.environments : [])];
  return {
    ...known,
    outcome: confirmed && failedAttempts === attempts ? 'fails' : 'flaky',
    attempts,
    failedAttempts,
    replayed: known.replayed || latest.replayed,
    runs,
    environments: [...new Map(environments.map((each) => [environmentKey(each), each])).values()].slice(
      -MAX_ENVIRONMENTS,
    ),
  };
}
