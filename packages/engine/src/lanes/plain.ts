import { HOLE } from '@longcheck/protocol/tree';
import { usualWatch } from './lane.ts';
import type { Lane, Workbench } from './lane.ts';

/** Until then the bias fades just as in one long fast-check run. After that, all its stages stay in the mix. */
const RUNS_IN_ORDER = 1000;

const MEDIAN_STEP = 1.02;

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
export function* plainLane(bench: Workbench, earlierRuns: number): Lane {
  const { rng, usual } = bench;
  for (let runId = earlierRuns; ; runId++) {
    const bias = biasOfRun(runId < RUNS_IN_ORDER ? runId : rng.spread(runId) - 1);
    const outcome = yield { draft: HOLE, strategy: 'plain', seed: undefined, bias, watch: usualWatch(bench) };
    if (outcome?.status === 'passed') {
      bench.latestPlain = outcome;
      usual.size = nearerMedian(usual.size, outcome.size);
      usual.effort = nearerMedian(usual.effort, outcome.effort);
    }
  }
}
