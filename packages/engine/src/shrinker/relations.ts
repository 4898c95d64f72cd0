// Passes that change several choices at once, because the failure ties them together.

import { groupBy } from '@longcheck/protocol/group-by';
import type { Choice } from '@longcheck/protocol/tree';
import { itemsOf, spliced, withItems, type NumberNode, type SequenceNode } from '../tree/node.ts';
import { withValue } from '../tree/numbers.ts';
import { isInside, type TreePlace } from '../tree/places.ts';
import { MAX_ITEMS_PAIRED, PAIR_REACH } from '../tuning/shrinking.ts';
import { lowerUnit } from './characters.ts';
import { magnitude, setNumbers, signOf, wayDown, wholeValue } from './integers.ts';
import { lowerTogether } from './leaves.ts';
import { largestAmount, type Shrinker, type Trials } from './shrinker.ts';

/** Lowers all the numbers that are equal together, and likewise all the characters. */
export function* lowerEqualValues(shrinker: Shrinker): Trials {
  const numbers = groupBy([...shrinker.places.numbers.keys()], (at) =>
    String(wholeValue(shrinker.places.numbers[at])),
  );
  for (const indexes of numbers.values()) {
    if (indexes.length > 1) {
      yield* lowerTogether(shrinker, indexes);
    }
  }

  const units = shrinker.places.texts.flatMap(({ node }, at) =>
    node.units.map((unit, position) => ({ unit, at, position })),
  );
  for (const equal of groupBy(units, ({ unit }) => unit).values()) {
    if (equal.length > 1) {
      yield* lowerUnit(shrinker, equal);
    }
  }
}

interface Pair {
  readonly indexes: readonly [number, number];
  readonly values: readonly [bigint, bigint];
  /** From the first value to its simplest. */
  readonly way: bigint;
  readonly second: TreePlace<NumberNode>;
}

/** Each number that is not at its simplest, with each of the next few. Read afresh at every step. */
function* pairs(shrinker: Shrinker): Generator<Pair> {
  for (let first = 0; first < shrinker.places.numbers.length; first++) {
    for (let later = first + 1; later <= first + PAIR_REACH; later++) {
      const [place, second] = [shrinker.places.numbers[first], shrinker.places.numbers[later]];
      const [value, secondValue] = [wholeValue(place), wholeValue(second)];
      if (
        place &&
        second &&
        value !== undefined &&
        secondValue !== undefined &&
        wayDown(place, value) !== 0n
      ) {
        yield { indexes: [first, later], values: [value, secondValue], way: wayDown(place, value), second };
      }
    }
  }
}

function* shiftPair(shrinker: Shrinker, { indexes, values, way }: Pair, secondSign: bigint): Trials {
  yield* largestAmount(magnitude(way), (amount) =>
    setNumbers(shrinker, [
      [indexes[0], values[0] + signOf(way) * amount],
      [indexes[1], values[1] + secondSign * signOf(way) * amount],
    ]),
  );
}

/** Lowers two numbers by the same amount, which keeps their difference; or in proportion, their ratio. */
export function* lowerPairs(shrinker: Shrinker): Trials {
  for (const pair of pairs(shrinker)) {
    yield* shiftPair(shrinker, pair, 1n);
  }
  for (const { indexes, values, way } of pairs(shrinker)) {
    const [first, second] = values;
    yield* largestAmount(first === 0n || second === 0n ? 0n : magnitude(way), (amount) => {
      const lowered = first + signOf(way) * amount;
      return setNumbers(shrinker, [
        [indexes[0], lowered],
        [indexes[1], (second * lowered) / first],
      ]);
    });
  }
}

/** Moves an amount from one number to a later one, which keeps their sum. */
export function* moveAmounts(shrinker: Shrinker): Trials {
  for (const pair of pairs(shrinker)) {
    yield* shiftPair(shrinker, pair, -1n);
  }
}

/** Moves all of a number into a later one, wrapping round its range as fixed-width arithmetic does. */
export function* mergeNumbers(shrinker: Shrinker): Trials {
  for (const { indexes, values, way, second } of pairs(shrinker)) {
    if (second.node.kind === 'float') {
      continue;
    }
    const min = BigInt(second.node.shape.min);
    const size = BigInt(second.node.shape.max) - min + 1n;
    const wrapped = min + ((((values[1] - way - min) % size) + size) % size);
    for (const merged of [wrapped, values[0] ^ values[1]]) {
      if (
        yield* setNumbers(shrinker, [
          [indexes[0], values[0] + way],
          [indexes[1], merged],
        ])
      ) {
        break;
      }
    }
  }
}

/** Deletes items and lowers by as much a number that counts them, or the numbers that point past them. */
export function* deleteAndLower(shrinker: Shrinker): Trials {
  for (let at = 0; at < shrinker.places.sequences.length; at++) {
    const lengthNow = (): number => {
      const node = shrinker.places.sequences[at]?.node;
      return node === undefined ? 0 : itemsOf(node).length;
    };
    for (let count = Math.max(1, lengthNow() >> 1); count > 0; count >>= 1) {
      for (let start = 0; start + count <= Math.min(lengthNow(), count * MAX_ITEMS_PAIRED);) {
        if (
          !(yield* deleteWithCounts(
            shrinker,
            shrinker.places.sequences[at] as TreePlace<SequenceNode>,
            start,
            count,
          ))
        ) {
          start += count;
        }
      }
    }
  }
}

function* deleteWithCounts(
  shrinker: Shrinker,
  place: TreePlace<SequenceNode>,
  start: number,
  count: number,
): Trials<boolean> {
  const items = itemsOf(place.node);
  const lowered = (node: NumberNode): Choice | undefined =>
    node.kind === 'float' || node.value <= 0
      ? undefined
      : withValue(node, BigInt(node.value) - BigInt(count));
  const rest = spliced(items, start, count);

  const outside = shrinker.places.numbers.filter((other) => other.node.value > 0 && !isInside(other, place));
  for (const other of outside.slice(0, PAIR_REACH)) {
    const draft = lowered(other.node);
    if (draft && (yield* shrinker.attempt([place, withItems(place.node, rest)], [other, draft]))) {
      return true;
    }
  }
  if (place.node.kind === 'text') {
    return false;
  }
  const children = spliced(place.node.children, start, count);
  const isPointer = (child: (typeof children)[number]): child is NumberNode & { kind: 'integer' } =>
    child.kind === 'integer' && child.value > start;
  const shifted = children.map((child) => (isPointer(child) ? (lowered(child) ?? child) : child));
  // A length field among the items, as in a frame of bytes.
  const singles = children.slice(0, PAIR_REACH).flatMap((child, position) => {
    const draft = child.kind === 'integer' && child.value <= items.length ? lowered(child) : undefined;
    return draft === undefined ? [] : [spliced<Choice>(children, position, 1, [draft])];
  });
  for (const candidate of [shifted, ...singles]) {
    if (yield* shrinker.attempt([place, withItems(place.node, candidate)])) {
      return true;
    }
  }
  return false;
}
