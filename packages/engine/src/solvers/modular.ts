import type { Steps } from '../attempt.ts';
import { add } from '../tree/numbers.ts';
import { gapAt, MAX_NUMBERS_NUDGED, runAt } from './aim.ts';
import type { Problem } from './solver.ts';

/** Hashes and `%` are straight lines that wrap around, so one unit step gives the slope to solve them with. */
export function* solveModular({ rng, dictionary, input, places, aims }: Problem): Steps {
  if (aims.size === 0) {
    return;
  }
  const { numbers, bigints } = dictionary.everywhere;
  const constants = [...numbers.filter(Number.isSafeInteger), ...bigints].filter((value) => value > 256);
  const moduli = [2 ** 32, ...rng.sample(constants, 3)].map(BigInt);
  for (const place of rng.sample(places.numbers, MAX_NUMBERS_NUDGED)) {
    const { kind, value, shape } = place.node;
    const unit = value < shape.max ? 1 : -1;
    const nudged = kind === 'float' ? undefined : yield* runAt(input, place, add(value, unit));
    for (const aim of aims) {
      const slope = ((gapAt(nudged, aim) ?? aim.gap) - aim.gap) * unit;
      const isSolvable = slope !== 0 && Number.isSafeInteger(slope) && Number.isSafeInteger(aim.gap);
      for (const modulus of isSolvable ? moduli : []) {
        const step = stepToMultiple(BigInt(slope), BigInt(aim.gap), modulus);
        for (const offset of step === undefined ? [] : [step, step - modulus]) {
          yield* runAt(input, place, add(value, offset));
        }
      }
    }
  }
}

function remainder(value: bigint, modulus: bigint): bigint {
  return ((value % modulus) + modulus) % modulus;
}

/** The smallest step, not below 0, for which `slope * step + gap` is a multiple of the modulus, if there is one. */
export function stepToMultiple(slope: bigint, gap: bigint, modulus: bigint): bigint | undefined {
  // Euclid's algorithm, extended to find the factor for which `slope * factor` leaves their divisor.
  let [divisor, next] = [modulus, remainder(slope, modulus)];
  let [factor, nextFactor] = [0n, 1n];
  while (next !== 0n) {
    const quotient = divisor / next;
    [divisor, next] = [next, divisor - quotient * next];
    [factor, nextFactor] = [nextFactor, factor - quotient * nextFactor];
  }
  return gap % divisor === 0n ? remainder((-gap / divisor) * factor, modulus / divisor) : undefined;
}
