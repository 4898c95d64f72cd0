import { rerun } from '../attempt.ts';
import { substitutions } from '../solvers/substitutions.ts';
import { replaceAll } from '../tree/places.ts';
import type { Lane, Workbench } from './lane.ts';
import { traceEntry } from './tracing.ts';

/** A site is tried for certain in the first so many entries that reach it, and about as often in all the rest. */
const SURE_SIGHTINGS = 5;
const MAX_PROPOSALS = 6;

/**
 * In a large program, entries come faster than they can be solved. This gives the least at each branch
 * a quick turn: only at the sites that few entries reach, and with no repair.
 */
export function* glanceLane(bench: Workbench): Lane {
  const { rng, overdue } = bench;
  const sightings = new Map<number, number>();
  for (;;) {
    const entry = overdue.pop();
    const traced = entry && (yield* traceEntry(bench, entry));
    if (traced === undefined) {
      yield undefined;
      continue;
    }
    const { input, places, comparisons } = traced;
    const oneOfEachSite = new Map(rng.sample(comparisons, comparisons.length).map((one) => [one.site, one]));
    for (const [site, comparison] of oneOfEachSite) {
      const count = (sightings.get(site) ?? 0) + 1;
      sightings.set(site, count);
      const proposals = rng.chance((SURE_SIGHTINGS / count) ** 2)
        ? substitutions(rng, places, comparison)
        : [];
      for (const proposal of rng.sample(proposals, MAX_PROPOSALS)) {
        yield rerun(replaceAll(input.root, proposal), 'replace-operand', input.seed, 'branches');
      }
    }
  }
}
