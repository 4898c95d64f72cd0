import { HOLE } from '@longcheck/protocol/tree';
import { MEDIAN_STEP, RUNS_IN_ORDER } from '../tuning/stages.ts';
import { usualWatch, type StageSteps, type SearchState } from './stage.ts';

/** fast-check's own rule: strong for its first runs, and a step weaker for each tenfold. */
export function biasOfRun(runId: number): number {
  return 2 + Math.floor(Math.log(runId + 1) * 0.4342944819032518);
}

/** A small step toward each value settles where half of them lie on each side. */
function nearerMedian(estimate: number, value: number): number {
  if (estimate === 0) {
    return value;
  }
  return value > estimate ? estimate * MEDIAN_STEP : estimate / MEDIAN_STEP;
}

/** Generates as fast-check does, so that the search is never blind to what fast-check would find. */
export function* plain(state: SearchState): StageSteps {
  const { rng, usual, earlierRuns } = state;
  for (let runId = earlierRuns; ; runId++) {
    const bias = biasOfRun(runId < RUNS_IN_ORDER ? runId : rng.spread(runId) - 1);
    const run = yield { draft: HOLE, strategy: 'plain', seed: undefined, bias, watch: usualWatch(state) };
    if (run?.status === 'passed') {
      state.latestPlain = run;
      usual.size = nearerMedian(usual.size, run.size);
      usual.effort = nearerMedian(usual.effort, run.effort);
    }
  }
}
