import { rerun } from '../attempt.ts';
import { substitutions } from '../solvers/substitutions.ts';
import { replaceAll } from '../tree/places.ts';
import type { StageSteps, SearchState } from './stage.ts';
import { traceEntry } from './tracing.ts';

/** A site is tried for certain in the first so many entries that reach it, and about as often in all the rest. */
const SURE_QUICK_SOLVES = 5;
const MAX_QUICK_PROPOSALS = 6;

/**
 * In a large program, entries come faster than they can be solved. This gives the least at each branch
 * a quick try: only at the sites that few entries reach, and with no repair.
 */
export function* quickSolve(state: SearchState): StageSteps {
  const { rng, backlog } = state;
  const visits = new Map<number, number>();
  for (;;) {
    const entry = backlog.pop();
    const traced = entry && (yield* traceEntry(state, entry));
    if (traced === undefined) {
      yield undefined;
      continue;
    }
    const { input, places, comparisons } = traced;
    const oneOfEachSite = new Map(rng.sample(comparisons, comparisons.length).map((one) => [one.site, one]));
    for (const [site, comparison] of oneOfEachSite) {
      const count = (visits.get(site) ?? 0) + 1;
      visits.set(site, count);
      const proposals = rng.chance((SURE_QUICK_SOLVES / count) ** 2)
        ? substitutions(rng, places, comparison)
        : [];
      for (const proposal of rng.sample(proposals, MAX_QUICK_PROPOSALS)) {
        yield rerun(replaceAll(input.root, proposal), 'replace-operand', input.seed, 'branches');
      }
    }
  }
}
