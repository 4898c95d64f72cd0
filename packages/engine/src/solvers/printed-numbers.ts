// Edits the numbers of an input that the code, or a `map`, has printed into the text that is compared.

import { mayBeTime, rewriteTime } from '../tree/calendar.ts';
import type { NumberNode } from '../tree/node.ts';
import { isWhole, withValue } from '../tree/numbers.ts';
import type { Edit, Place } from '../tree/places.ts';
import type { Proposal } from './substitutions.ts';

const MAX_NUMERALS = 8;
const MAX_NUMBERS_SOUGHT = 32;

export function printedNumberEdits(
  numbers: readonly Place<NumberNode>[],
  have: string,
  want: string,
): Proposal[] {
  if (numbers.length === 0) {
    return [];
  }
  return [decimalEdits, hexadecimalEdits, timeEdits]
    .map((edits) => edits(numbers, have, want))
    .filter((edits) => edits.length > 0);
}

function numeralsIn(text: string): number[] {
  return (text.match(/-?\d+/g) ?? []).slice(0, MAX_NUMERALS).map(Number);
}

/** The numerals of the two texts are paired in order, and so are equal numbers with their numerals. */
function decimalEdits(numbers: readonly Place<NumberNode>[], have: string, want: string): Edit[] {
  const wanted = numeralsIn(want);
  const used = new Set<Place>();
  return numeralsIn(have).flatMap((value, at): Edit[] => {
    const place = numbers.find((other) => Number(other.node.value) === value && !used.has(other));
    if (place === undefined || wanted[at] === undefined) {
      return [];
    }
    used.add(place);
    const draft = withValue(place.node, wanted[at]);
    return draft === undefined ? [] : [[place, draft]];
  });
}

/** Ids and colours have fields of a fixed width, so a number takes the digits that stand in its place. */
function hexadecimalEdits(numbers: readonly Place<NumberNode>[], have: string, want: string): Edit[] {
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
    const draft = withValue(place.node, BigInt(`0x${digits}`));
    return draft === undefined ? [] : [[place, draft]];
  });
}

/** A date that is compared as ISO text, or as a part of that. */
function timeEdits(numbers: readonly Place<NumberNode>[], have: string, want: string): Edit[] {
  return numbers.slice(0, MAX_NUMBERS_SOUGHT).flatMap((place): Edit[] => {
    const { node } = place;
    const draft = mayBeTime(node) ? withValue(node, rewriteTime(node.value, have, want)) : undefined;
    return draft === undefined ? [] : [[place, draft]];
  });
}
