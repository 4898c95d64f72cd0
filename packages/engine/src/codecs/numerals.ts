// Numerals go both ways: the code parses one in a text of the input, or prints a number of the input as one.

import type { NumberNode } from '../tree/node.ts';
import { isWhole, numberEdit, type Numeric } from '../tree/numbers.ts';
import type { Edit, Proposal, TreePlace } from '../tree/places.ts';
import { occurrenceEdits } from '../tree/texts.ts';
import { MAX_NUMBERS_SOUGHT, MAX_NUMERALS, MAX_PLACES_TRIED } from '../tuning/solving.ts';
import type { Codec, Exchange } from './codec.ts';

export const DECIMAL: Codec = {
  name: 'decimal',
  replaceNumber: (exchange) => parsedEdits(exchange, 10),
  replaceText: ({ places, have, want }) =>
    places.numbers.length === 0 ? [] : [decimalEdits(places.numbers, have, want)],
};

export const HEXADECIMAL: Codec = {
  name: 'hexadecimal',
  replaceNumber(exchange) {
    const { have, want } = exchange;
    // A small number is as soon reached by changing one digit.
    return isWhole(have) && isWhole(want) && want > 0xff ? parsedEdits(exchange, 16) : [];
  },
  replaceText: ({ places, have, want }) => [hexadecimalEdits(places.numbers, have, want)],
};

function parsedEdits({ rng, places, have, want }: Exchange<Numeric>, radix: number): Proposal[] {
  return rng
    .sample(places.texts, MAX_PLACES_TRIED)
    .flatMap((place) => occurrenceEdits(rng, place, have.toString(radix), want.toString(radix)));
}

function numeralsIn(text: string): number[] {
  return (text.match(/-?\d+/g) ?? []).slice(0, MAX_NUMERALS).map(Number);
}

/** The numerals of the two texts are paired in order, and so are equal numbers with their numerals. */
function decimalEdits(numbers: readonly TreePlace<NumberNode>[], have: string, want: string): Edit[] {
  const wanted = numeralsIn(want);
  const used = new Set<TreePlace>();
  return numeralsIn(have).flatMap((value, at): Edit[] => {
    const place = numbers.find((other) => Number(other.node.value) === value && !used.has(other));
    if (place === undefined || wanted[at] === undefined) {
      return [];
    }
    used.add(place);
    return numberEdit(place, wanted[at]);
  });
}

/** Ids and colours have fields of a fixed width, so a number takes the digits that stand in its place. */
function hexadecimalEdits(numbers: readonly TreePlace<NumberNode>[], have: string, want: string): Edit[] {
  const text = have.toLowerCase();
  let from = 0;
  return numbers.slice(0, MAX_NUMBERS_SOUGHT).flatMap((place): Edit[] => {
    const { value, shape } = place.node;
    if (!isWhole(value) || !isWhole(shape.max) || value < 0) {
      return [];
    }
    const width = shape.max.toString(16).length;
    const start = text.indexOf(value.toString(16).padStart(width, '0'), from);
    const digits = want.slice(start, start + width);
    if (start < 0 || !/^[\da-f]+$/i.test(digits)) {
      return [];
    }
    from = start + width;
    return numberEdit(place, BigInt(`0x${digits}`));
  });
}
