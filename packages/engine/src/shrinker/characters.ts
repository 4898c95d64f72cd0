// Passes that make the characters of a text simpler.

import { groupBy } from '@longcheck/protocol/group-by';
import { compareUnits } from '@longcheck/protocol/simpler';
import { text, type TextNode } from '../tree/node.ts';
import type { Edit, TreePlace } from '../tree/places.ts';
import { largestAmount, type Shrinker, type Trials } from './shrinker.ts';

/** Where the classes of characters that code tells apart begin. */
const LANDMARK_UNITS = Array.from(' !0Aa\u0080\u00a0\u0100\u0800\u{10000}');

/** Makes runs of characters the simplest one, and then each other character as simple as it will go. */
export function* lowerUnits(shrinker: Shrinker): Trials {
  for (let at = 0; at < shrinker.places.texts.length; at++) {
    const length = shrinker.places.texts[at]?.node.units.length ?? 0;
    yield* blankRun(shrinker, at, 0, length);
    for (let position = 0; position < length; position++) {
      yield* lowerUnit(shrinker, [{ at, position }]);
    }
  }
}

function* blankRun(shrinker: Shrinker, at: number, start: number, end: number): Trials {
  const place = shrinker.places.texts[at];
  if (place === undefined || end - start < 2) {
    return;
  }
  const { units, shape } = place.node;
  const simplest = shape.alphabet.at(0);
  // A letter may do where a space or a NUL will not.
  for (const filler of [simplest, ...shape.alphabet.split('0'), ...shape.alphabet.split('a')]) {
    const filled = units.map((unit, position) =>
      position >= start && position < end && compareUnits(filler, unit) < 0 ? filler : unit,
    );
    if (
      filled.every((unit, position) => unit === units[position]) ||
      (yield* shrinker.attempt([place, text(filled)]))
    ) {
      return;
    }
  }
  // Where the length in UTF-16 matters, a pair of surrogates can only give way to another.
  const firstPair = shape.alphabet.split('\u{10000}')[0];
  const sameWidth = units.map((unit, position) => {
    const filler = unit.length === 2 ? (firstPair ?? unit) : unit.length === 1 ? simplest : unit;
    return position >= start && position < end ? filler : unit;
  });
  if (sameWidth.some((unit) => unit.length === 2) && (yield* shrinker.attempt([place, text(sameWidth)]))) {
    return;
  }
  const middle = (start + end) >> 1;
  yield* blankRun(shrinker, at, start, middle);
  yield* blankRun(shrinker, at, middle, end);
}

/** Lowers units that are all equal. Each is known by the index of its text, and its position there. */
export function* lowerUnit(
  shrinker: Shrinker,
  selected: readonly { at: number; position: number }[],
): Trials {
  const [first = { at: 0, position: 0 }] = selected;
  const node = shrinker.places.texts[first.at]?.node;
  const unit = node?.units[first.position];
  if (node === undefined || unit === undefined) {
    return;
  }
  const { alphabet } = node.shape;
  function setAll(to: string): Trials<boolean> {
    const edits = [...groupBy(selected, ({ at }) => String(at))].flatMap(([at, own]): Edit[] => {
      const place = shrinker.places.texts[Number(at)];
      const positions = new Set(own.map(({ position }) => position));
      const units = place?.node.units.map((other, position) => (positions.has(position) ? to : other));
      return place && units ? [[place, text(units)]] : [];
    });
    return shrinker.attemptAll(edits);
  }
  let index = alphabet.indexOf(unit);
  const landmarks = [0, 1, 2, ...LANDMARK_UNITS.map((landmark) => alphabet.indexOf(landmark))];
  for (const landmark of landmarks.filter((other) => other >= 0 && other < index)) {
    if (yield* setAll(alphabet.at(landmark))) {
      index = landmark;
      break;
    }
  }
  yield* largestAmount(BigInt(index), (amount) => setAll(alphabet.at(index - Number(amount))));
}

/** In a short text, tries at each position every simpler character of the first hundred or so, and of the text. */
export function* tryEveryUnit(shrinker: Shrinker): Trials {
  const mostUnits = 24;
  const mostAlternatives = 128;
  const total = shrinker.places.texts.reduce((sum, place) => sum + place.node.units.length, 0);
  for (let at = 0; total <= mostUnits && at < shrinker.places.texts.length; at++) {
    for (let position = 0; position < (shrinker.places.texts[at]?.node.units.length ?? 0); position++) {
      const place = shrinker.places.texts[at] as TreePlace<TextNode>;
      const { units, shape } = place.node;
      const own = shape.alphabet.indexOf(units[position] as string);
      const first = Array.from({ length: Math.min(mostAlternatives, own) }, (_, index) => index);
      const nearby = units.map((unit) => shape.alphabet.indexOf(unit)).filter((index) => index < own);
      for (const index of [...first, ...nearby]) {
        if (yield* shrinker.attempt([place, text(units.with(position, shape.alphabet.at(index)))])) {
          break;
        }
      }
    }
  }
}
