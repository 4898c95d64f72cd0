import { HEAVY_EFFORT } from '../attempt.ts';
import type { Outcome, Steps } from '../attempt.ts';
import { Entry } from '../feedback/entry.ts';
import type { Comparison } from '../observation.ts';
import { Places } from '../tree/places.ts';
import { anyBias } from './lane.ts';
import type { Lane, Workbench } from './lane.ts';

/** Each parent gets about this effort for a turn, so that a heavy one gets fewer runs and not more time. */
const EFFORT_OF_TURN = 2000;

/** How likely a mutant is to be mutated in its turn, though it showed nothing new. */
const CHANCE_TO_WALK_ON = 0.55;

/** Kept inputs are the smallest of their kind, and code that is not instrumented keeps none. Plain ones vary. */
const CHANCE_OF_PLAIN_PARENT = 0.15;

/** What a mutation starts from. */
export interface Start {
  readonly places: Places;
  readonly seed: number;
  readonly effort: number;
}

export function startOf(source: Entry | Outcome): Start {
  const places = 'places' in source ? source.places : new Places(source.input.root);
  return { places, seed: source.input.seed, effort: source.effort };
}

/** Runs one mutant. Returns null where the input has no choices to change. */
export function* mutateOnce(
  bench: Workbench,
  start: Start,
  comparisons: readonly Comparison[],
): Steps<Outcome | undefined | null> {
  const { rng, dictionary, feedback } = bench;
  const mayGrow = start.effort < HEAVY_EFFORT;
  const mutation = bench.picker.mutate({
    rng,
    places: start.places,
    corpus: feedback.corpus,
    dictionary,
    comparisons,
    mayGrow,
  });
  if (mutation === undefined) {
    return null;
  }
  const seed = start.seed === 0 || rng.chance(0.5) ? undefined : start.seed;
  const outcome = yield { draft: mutation.draft, strategy: mutation.strategy, bias: anyBias(rng), seed };
  mutation.credit(outcome);
  return outcome;
}

/**
 * The entry with the rarest behaviour, or the one least worked on, each weighed by its cost. Some turns
 * go to one of the cheapest, since most bugs have a small example and a small input gets the most tries.
 */
export function pickParent({ rng, feedback, latestPlain }: Workbench): Entry | undefined {
  if (
    latestPlain !== undefined &&
    (feedback.corpus.entries.length === 0 || rng.chance(CHANCE_OF_PLAIN_PARENT))
  ) {
    return new Entry(latestPlain.input, latestPlain.size, latestPlain.effort);
  }
  switch (rng.below(3)) {
    case 0:
      return feedback.corpus.tournament(
        rng,
        6,
        (entry) => feedback.branches.commonness(entry) * entry.effort,
      );
    case 1:
      return feedback.corpus.tournament(rng, 4, (entry) => (entry.spent + EFFORT_OF_TURN) * entry.effort);
    default:
      return feedback.corpus.tournament(rng, 8, (entry) => entry.effort);
  }
}

/** Takes short random walks from kept inputs. Every step is run, so stacking mutations wastes none. */
export function* mutateLane(bench: Workbench): Lane {
  const { rng, feedback, dictionary } = bench;
  for (;;) {
    const parent = pickParent(bench);
    if (parent === undefined) {
      yield undefined;
      continue;
    }
    if (parent.features.length > 0) {
      parent.constants ??= bench.sensors.constantsNear(feedback.branches.branchesOf(parent));
    }
    dictionary.nearby = parent.constants;
    const home = startOf(parent);
    let start = home;
    for (const until = parent.spent + EFFORT_OF_TURN; parent.spent < until;) {
      const outcome = yield* mutateOnce(bench, start, parent.comparisons ?? []);
      if (outcome === null) {
        yield undefined;
        break;
      }
      parent.spent += outcome?.effort ?? parent.size;
      start = outcome?.status === 'passed' && rng.chance(CHANCE_TO_WALK_ON) ? startOf(outcome) : home;
    }
  }
}
