import type { Steps } from '../attempt.ts';
import type { Comparison } from '../observation.ts';
import type { BrokenEdit } from '../solvers/broken-edit.ts';
import type { SolverInput, Traced } from '../solvers/solver.ts';
import { SOLVERS } from '../solvers/table.ts';
import { MAX_COMPARISONS_OF_INPUT, SURE_SOLVES } from '../tuning/solving.ts';
import { SolveCounts } from './solve-counts.ts';
import type { SearchState, StageSteps } from './stage.ts';
import { traceAnother, traceEntry, tracePadded } from './tracing.ts';

/** Traces each new entry once, and gives the comparisons that it made to each solver. */
export function* solve(state: SearchState): StageSteps {
  const { rng, unsolved } = state;
  const counts = new SolveCounts();
  function* runSolvers(traced: Traced | undefined, broken: BrokenEdit[] = []): Steps {
    if (traced !== undefined) {
      const problem = problemOf(state, counts, traced, broken);
      for (const solver of SOLVERS) {
        yield* solver.solve(problem);
      }
    }
  }

  for (;;) {
    // The newest entry leads deeper, and the oldest must not wait for ever.
    const entry = rng.chance(0.7) ? unsolved.pop() : unsolved.shift();
    if (entry === undefined) {
      const broken: BrokenEdit[] = [];
      yield* runSolvers(yield* traceAnother(state, broken), broken);
      yield undefined;
    } else if (entry.claims > 0) {
      const traced = yield* traceEntry(state, entry);
      yield* runSolvers(traced);
      yield* runSolvers(traced && (yield* tracePadded(state, traced)));
    }
  }
}

/** Chooses the comparisons that have been worked on least. */
function problemOf(
  state: SearchState,
  counts: SolveCounts,
  traced: Traced,
  broken: BrokenEdit[],
): SolverInput {
  const { rng, feedback, dictionary } = state;
  const { comparisons } = traced;
  counts.begin(comparisons);
  // A comparison that has never matched stays worth a try for longer.
  const countOf = (comparison: Comparison): number =>
    counts.of(comparison) / (feedback.distances.hasMatched(comparison.site) ? 1 : 4);
  const chosen = rng
    .sample(comparisons, comparisons.length)
    .filter((comparison) => rng.chance(Math.sqrt(SURE_SOLVES / (countOf(comparison) + 1))))
    .sort((left, right) => countOf(left) - countOf(right))
    .slice(0, MAX_COMPARISONS_OF_INPUT)
    .map((comparison) => {
      const isFresh = countOf(comparison) < SURE_SOLVES || rng.chance(0.1);
      counts.add(comparison);
      return { comparison, isFresh };
    });
  return {
    ...traced,
    rng,
    dictionary,
    chosen,
    broken,
    keepForKey(key, run) {
      const entry = feedback.keepForKey(key, run);
      if (entry !== undefined) {
        state.unsolved.push(entry);
      }
    },
  };
}
