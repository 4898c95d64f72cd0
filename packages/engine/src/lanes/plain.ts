import { HOLE } from '@longcheck/protocol/tree';
import type { Rng } from '../random.ts';
import type { Lane } from './lane.ts';

/** Until then the bias fades just as in one long fast-check run. After that, all its stages stay in the mix. */
const RUNS_IN_ORDER = 1000;

/** fast-check's own rule: strong for its first runs, and a step weaker for each tenfold. */
export function biasOfRun(runId: number): number {
  return 2 + Math.floor(Math.log(runId + 1) * 0.4342944819032518);
}

/** Generates as fast-check does, so that the search is never blind to what fast-check would find. */
export function* plainLane(rng: Rng): Lane {
  for (let runId = 0; ; runId++) {
    const bias = biasOfRun(runId < RUNS_IN_ORDER ? runId : rng.spread(runId) - 1);
    yield { draft: HOLE, strategy: 'plain', bias };
  }
}
