import type { Steps } from '../attempt.ts';
import { MAX_NUMBERS_NUDGED, runAt } from './aim.ts';
import { brokenIn } from './broken-edit.ts';
import type { Problem } from './solver.ts';

/** A flip that ends the run before its comparison may have been right. Most are not, and a repair takes many runs. */
const CHANCE_TO_REPAIR_FLIP = 0.15;

/** Masks and exclusive ors have no slope, but the bits that are wrong can be flipped. */
export function* flipBits({ rng, input, places, comparisons, aims, broken }: Problem): Steps {
  for (const place of rng.sample(places.numbers, MAX_NUMBERS_NUDGED)) {
    const { node } = place;
    for (const { site, bits } of aims) {
      if (bits === undefined || node.kind === 'float') {
        continue;
      }
      // The operand may be a field of a wide number, shifted down.
      for (const shift of node.shape.max > 0xff ? [0, 4 * rng.integer(1, 7)] : [0]) {
        const run = yield* runAt(input, place, BigInt(node.value) ^ (bits << BigInt(shift)));
        const hasEndedEarly = run?.observation.comparisons.every((other) => other.site !== site);
        if (run?.gain === 'none' && hasEndedEarly && rng.chance(CHANCE_TO_REPAIR_FLIP)) {
          broken.push(...brokenIn(run, comparisons));
        }
      }
    }
  }
}
