import { constantFrom, double, integer, oneof, type Arbitrary } from 'fast-check';

/** Values this close to the simplest one repeat often, so that groups and joins have something to do. */
const NEARBY = 5;
/** Round decimals go up to this many hundredths. */
const MAX_HUNDREDTHS = 1_000_000;

function nearestToZero(min: number, max: number): number {
  return Math.min(Math.max(0, min), max);
}

/** Often near zero, often at an end of the range, and otherwise anywhere in it. */
export function integersBetween(min: number, max: number): Arbitrary<number> {
  const simplest = nearestToZero(min, max);
  return oneof(
    { withCrossShrink: true },
    {
      weight: 4,
      arbitrary: integer({ min: Math.max(min, simplest - NEARBY), max: Math.min(max, simplest + NEARBY) }),
    },
    { weight: 4, arbitrary: integer({ min, max }) },
    { weight: 1, arbitrary: constantFrom(min, max) },
  );
}

/** The neighbouring double, above for 1 and below for -1. */
export function nextDouble(value: number, direction: 1 | -1): number {
  if (value === 0) return direction * Number.MIN_VALUE;
  if (value === direction * Infinity) return value;
  const floats = Float64Array.of(value);
  const bits = new BigInt64Array(floats.buffer);
  bits[0] = (bits[0] as bigint) + BigInt(Math.sign(value) * direction);
  return floats[0] as number;
}

/** Between finite bounds. `fc.double` is even over bit patterns and so mostly huge or tiny; this adds round decimals. */
export function doublesBetween(min: number, max: number): Arbitrary<number> {
  const low = Math.max(Math.ceil(min * 100), -MAX_HUNDREDTHS) + 0;
  const high = Math.min(Math.floor(max * 100), MAX_HUNDREDTHS) + 0;
  const clamp = (value: number): number => Math.min(Math.max(value, min), max);
  const round = low <= high ? [integersBetween(low, high).map((hundredths) => clamp(hundredths / 100))] : [];
  return oneof(
    { withCrossShrink: true },
    ...round.map((arbitrary) => ({ weight: 6, arbitrary })),
    // fast-check orders -0 before 0, so a range from 0 to -0 would be empty.
    { weight: 3, arbitrary: double({ min, max: max + 0, noNaN: true }) },
    { weight: 1, arbitrary: constantFrom(nearestToZero(min, max), min, max) },
  );
}
