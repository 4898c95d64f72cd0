// Passes that make one choice simpler.

import { HOLE } from '@longcheck/protocol/tree';
import { pick } from '../tree/node.ts';
import type { TreePlace } from '../tree/places.ts';
import { SMALL_VALUES } from '../tuning/shrinking.ts';
import { magnitude, setNumbers, signOf, wayDown, wholeValue } from './integers.ts';
import { largestAmount, type Shrinker, type Trials } from './shrinker.ts';

/** Brings each whole number as near to zero as it will go, and makes it positive if it can be. */
export function* lowerIntegers(shrinker: Shrinker): Trials {
  for (let at = 0; at < shrinker.places.numbers.length; at++) {
    yield* lowerTogether(shrinker, [at]);
  }
}

/** Lowers numbers that all have the value of the first. */
export function* lowerTogether(shrinker: Shrinker, indexes: readonly number[]): Trials {
  const place = shrinker.places.numbers[indexes[0] ?? 0];
  let value = wholeValue(place);
  if (place === undefined || value === undefined) {
    return;
  }
  const setAll = (to: bigint): Trials<boolean> =>
    setNumbers(
      shrinker,
      indexes.map((at) => [at, to]),
    );
  const simplest = value + wayDown(place, value);
  if (value === simplest || (yield* setAll(simplest))) {
    return;
  }
  for (const near of [simplest + 1n, simplest - 1n, simplest + 2n, simplest - 2n]) {
    if (near === value || (yield* setAll(near))) {
      return;
    }
  }
  if (value < 0n && (yield* setAll(-value))) {
    value = -value;
  }
  // Dropping digits gets past the passing values around a failing one, as under a modulus.
  for (const divisor of [1000n, 10n, 2n]) {
    while (magnitude(value) >= divisor && (yield* setAll(value / divisor))) {
      value /= divisor;
    }
  }
  const from = value;
  const way = simplest - from;
  yield* largestAmount(magnitude(way), (amount) => setAll(from + signOf(way) * amount));
}

/** Tries each small value in turn, then the low digits and bits alone, for failures that are not a range. */
export function* settleNearby(shrinker: Shrinker): Trials {
  for (let at = 0; at < shrinker.places.numbers.length; at++) {
    const place = shrinker.places.numbers[at];
    const value = wholeValue(place);
    if (place === undefined || value === undefined) {
      continue;
    }
    const simplest = value + wayDown(place, value);
    const offsets = Array.from({ length: SMALL_VALUES }, (_, offset) => BigInt(offset + 1));
    const bits = Array.from(
      { length: Math.min(64, magnitude(value).toString(2).length) },
      (_, bit) => 1n << BigInt(bit),
    );
    const candidates = [
      ...offsets.flatMap((offset) => [simplest + offset, simplest - offset]),
      ...[100n, 256n, 1000n, 65_536n, 1_000_000n].map((modulus) => value % modulus),
      ...bits.reverse().map((bit) => signOf(value) * (magnitude(value) & ~bit)),
      ...offsets.map((offset) => value - signOf(value) * offset),
      -value + signOf(value),
    ];
    for (const candidate of candidates.filter((other) => magnitude(other) < magnitude(value))) {
      if (yield* setNumbers(shrinker, [[at, candidate]])) {
        break;
      }
    }
  }
}

/** Makes each fraction whole, or shorter to write, or smaller. */
export function* lowerFloats(shrinker: Shrinker): Trials {
  for (let at = 0; at < shrinker.places.numbers.length; at++) {
    const node = shrinker.places.numbers[at]?.node;
    if (node?.kind !== 'float' || (Number.isSafeInteger(node.value) && !Object.is(node.value, -0))) {
      continue;
    }
    for (const candidate of simplerFloats(node.value, node.shape.min, node.shape.max)) {
      if (yield* setNumbers(shrinker, [[at, candidate]])) {
        break;
      }
    }
  }
}

function* simplerFloats(value: number, min: number, max: number): Generator<number> {
  yield* [0, 1, -1, Math.trunc(value), Math.ceil(value), Math.floor(value), Math.ceil(min), Math.floor(max)];
  yield* [Math.sign(value) * Number.MAX_SAFE_INTEGER, 0.1, 0.5, min, max, Math.abs(value)];
  if (!Number.isFinite(value)) {
    yield* [Math.sign(value) * Number.MAX_VALUE, Infinity];
    return;
  }
  const exponent = Math.floor(Math.log10(Math.abs(value)));
  const powers = [-2, -3, -5, -7, -10, -100, 21, 22, Math.round(exponent / 2), exponent - 1];
  yield* powers.map((power) => Math.sign(value) * Number(`1e${power}`));
  for (let digits = 1; digits <= 17; digits++) {
    const rounded = Number(value.toPrecision(digits));
    const unit = 10 ** (exponent - digits + 1);
    yield* [rounded - unit, rounded, rounded + unit].map((near) => Number(near.toPrecision(digits)));
  }
}

/** Takes an earlier constant or alternative, with the choices below it or with the simplest. */
export function* lowerAlternatives(shrinker: Shrinker): Trials {
  for (let at = 0; at < shrinker.places.all.length; at++) {
    const place = shrinker.places.all[at] as TreePlace;
    const { node } = place;
    if (node.kind === 'pick') {
      for (let index = 0; index < Math.min(node.index, 2 * SMALL_VALUES); index++) {
        if (yield* shrinker.attempt([place, pick(index)])) {
          break;
        }
      }
    } else if (node.kind === 'branch') {
      // A later alternative can be the simpler one, by having fewer choices.
      const indexes = Array.from(
        { length: Math.min(node.shape.count, 2 * SMALL_VALUES) },
        (_, index) => index,
      );
      const drafts = indexes.flatMap((index) =>
        [node.children, [HOLE]].map((children) => ({ index, children })),
      );
      for (const { index, children } of drafts.filter((draft) => draft.index !== node.index)) {
        if (yield* shrinker.attempt([place, { kind: 'branch', index, children }])) {
          break;
        }
      }
    }
  }
}
