import { array, type Arbitrary, type SizeForArbitrary } from 'fast-check';

/** fast-check generates at this size. Unlike a size that the user gave, it is no limit for a search. */
export function growingArray<Item>(item: Arbitrary<Item>, size: SizeForArbitrary): Arbitrary<Item[]> {
  return Object.assign(array(item, { size }), { longcheckSize: '=' });
}
