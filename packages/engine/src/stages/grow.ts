import { measuredLength, stretch } from '../mutators/stretch.ts';
import { HEAVY_EFFORT } from '../tuning/effort.ts';
import { FIRST_REACH, MAX_REACH } from '../tuning/stages.ts';
import { pickParent } from './havoc.ts';
import type { StageSteps, SearchState } from './stage.ts';

/** Lengthens sequences past what fast-check would generate, a little further as the search goes on. */
export function* grow(state: SearchState): StageSteps {
  const { rng } = state;
  for (let reach = FIRST_REACH; ; reach = Math.min(MAX_REACH, reach * 1.05)) {
    const parent = pickParent(state);
    const sequences = parent?.places.sequences.filter(({ node }) => node.kind !== 'draws') ?? [];
    const place = sequences[rng.spread(sequences.length) - 1];
    if (parent !== undefined && place !== undefined && parent.effort < HEAVY_EFFORT) {
      const wanted =
        measuredLength(place.node) + 8 + (rng.chance(0.5) ? rng.spread(Math.floor(reach)) : rng.below(reach));
      yield* stretch(rng, place, Math.min(wanted, place.node.shape.maxLength), parent.input.seed);
    }
    yield undefined;
  }
}
