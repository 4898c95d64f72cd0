import type { NumberNode } from '../tree/node.ts';
import { isWhole, numberEdit } from '../tree/numbers.ts';
import type { TreePlace } from '../tree/places.ts';
import type { Shrinker, Trials } from './shrinker.ts';

/** The value as a big integer, for a number of any kind that is whole. */
export function wholeValue(place: TreePlace<NumberNode> | undefined): bigint | undefined {
  const value = place?.node.value;
  return value !== undefined && isWhole(value) ? BigInt(value) : undefined;
}

/** The signed way from the value to the whole number in range that is nearest to zero. */
export function wayDown({ node }: TreePlace<NumberNode>, value: bigint): bigint {
  const { min, max } = node.shape;
  if (min > 0) {
    return BigInt(typeof min === 'bigint' ? min : Math.ceil(min)) - value;
  }
  return (max < 0 ? BigInt(typeof max === 'bigint' ? max : Math.floor(max)) : 0n) - value;
}

export function magnitude(value: bigint): bigint {
  return value < 0n ? -value : value;
}

export function signOf(value: bigint): bigint {
  return value < 0n ? -1n : 1n;
}

/** Gives new values to numbers, each known by its index. False, with no trial, where one is out of range. */
export function* setNumbers(
  shrinker: Shrinker,
  values: readonly (readonly [number, bigint | number])[],
): Trials<boolean> {
  const edits = values.flatMap(([at, value]) => {
    const place = shrinker.places.numbers[at];
    return place === undefined ? [] : numberEdit(place, value);
  });
  return edits.length === values.length && (yield* shrinker.attemptAll(edits));
}
