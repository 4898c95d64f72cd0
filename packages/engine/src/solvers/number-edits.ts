import type { Choice } from '@longcheck/protocol/tree';
import type { Rng } from '../random.ts';
import { CALENDAR_FIELDS, mayBeTime, readField, writeField } from '../tree/calendar.ts';
import { spliced, text } from '../tree/node.ts';
import type { ListNode, NumberNode, TextNode } from '../tree/node.ts';
import { add, isSame, isWhole, stepFrom, withValue } from '../tree/numbers.ts';
import type { Numeric } from '../tree/numbers.ts';
import type { Place, Places } from '../tree/places.ts';
import type { Proposal } from './substitutions.ts';
import { occurrenceEdits } from './text-edits.ts';

/** A small number such as 0 is found all over an input, and nearly always by chance. */
const MAX_PLACES_TRIED = 12;

const BYTE_WIDTHS = [2, 3, 4, 8];

/** Wherever the input holds `have`, as a number, a character code, a numeral, bytes or part of a date. */
export function numberEdits(
  rng: Rng,
  places: Places,
  have: Numeric,
  want: Numeric,
  withNeighbours: boolean,
): Proposal[] {
  const proposals: Proposal[] = [];
  const offsets = withNeighbours ? [0, 1, -1] : [0];
  const holders = places.numbers.filter((place) => isSame(place.node.value, have));
  for (const place of rng.sample(holders, MAX_PLACES_TRIED)) {
    for (const offset of offsets) {
      const draft = withValue(place.node, stepFrom(place.node, want, offset));
      if (draft !== undefined) {
        proposals.push([[place, draft]]);
      }
    }
  }
  // The code may have compared the negation, or the absolute value.
  for (const place of rng.sample(
    places.numbers.filter(({ node }) => isSame(-node.value, have)),
    2,
  )) {
    const draft = withValue(place.node, -want);
    if (draft !== undefined) {
      proposals.push([[place, draft]]);
    }
  }
  if (holders.length > 1) {
    proposals.push(...allAtOnce(holders, want));
  }

  for (const place of rng.sample(
    places.numbers.filter(({ node }) => mayBeTime(node)),
    MAX_PLACES_TRIED,
  )) {
    proposals.push(...calendarEdits(place, have, add(want, rng.pick(offsets) as number)));
  }

  const nearWant = add(want, rng.pick(offsets) as number);
  for (const place of rng.sample(places.sequences, MAX_PLACES_TRIED)) {
    if (place.node.kind === 'text') {
      proposals.push(...characterEdits(rng, place as Place<TextNode>, have, nearWant));
      proposals.push(...numeralEdits(rng, place as Place<TextNode>, have, nearWant));
    } else if (place.node.kind === 'list') {
      proposals.push(...byteEdits(rng, place as Place<ListNode>, have, nearWant));
    }
  }
  return proposals;
}

/** Equal numbers may be so for a reason, as a key that is set and then read. Of many, any may be the one. */
function allAtOnce(holders: readonly Place<NumberNode>[], want: Numeric): Proposal[] {
  const edits = holders.flatMap((place) => {
    const draft = withValue(place.node, want);
    return draft === undefined ? [] : [[place, draft] as const];
  });
  return edits.length > 1 ? [edits] : [];
}

function calendarEdits(place: Place<NumberNode>, have: Numeric, want: Numeric): Proposal[] {
  const time = Number(place.node.value);
  return CALENDAR_FIELDS.filter((field) => readField(time, field) === have).flatMap((field): Proposal[] => {
    const draft = withValue(place.node, writeField(time, field, Number(want)));
    return draft === undefined ? [] : [[[place, draft]]];
  });
}

function characterEdits(rng: Rng, place: Place<TextNode>, have: Numeric, want: Numeric): Proposal[] {
  if (!isWhole(want) || want < 0 || want > 0x10ffff) {
    return [];
  }
  const { units, shape } = place.node;
  const unit = String.fromCodePoint(Number(want));
  if (shape.alphabet.indexOf(unit) < 0) {
    return [];
  }
  const positions: number[] = [];
  for (let at = 0; at < units.length; at++) {
    if ((units[at] as string).codePointAt(0) === have || (units[at] as string).charCodeAt(0) === have) {
      positions.push(at);
    }
  }
  // Reading past the end gives NaN or, in many parsers, 0 or -1.
  if (positions.length === 0 && !(have > 0)) {
    positions.push(units.length);
  }
  return rng.sample(positions, 4).map((at) => [[place, text(spliced(units, at, 1, [unit]))]]);
}

function numeralEdits(rng: Rng, place: Place<TextNode>, have: Numeric, want: Numeric): Proposal[] {
  // A small number is as soon reached by changing one digit.
  const radixes = isWhole(have) && isWhole(want) && want > 0xff ? [10, 16] : [10];
  return radixes.flatMap((radix) => occurrenceEdits(rng, place, have.toString(radix), want.toString(radix)));
}

function toBytes(value: Numeric, width: number): number[] {
  const bits = BigInt.asUintN(8 * width, BigInt(value));
  return Array.from({ length: width }, (_, at) => Number((bits >> BigInt(8 * at)) & 0xffn));
}

function byteEdits(rng: Rng, place: Place<ListNode>, have: Numeric, want: Numeric): Proposal[] {
  const first = place.node.children[0];
  if (first?.kind !== 'integer' || first.shape.max !== 0xff || !isWhole(have) || !isWhole(want)) {
    return [];
  }
  return BYTE_WIDTHS.flatMap((width) => {
    const isTooNarrow = [have, want].some((value) => Math.abs(Number(value)) > 2 ** (8 * width));
    if (isTooNarrow) {
      return [];
    }
    const from = toBytes(have, width);
    const to = toBytes(want, width);
    return [...runEdits(rng, place, from, to), ...runEdits(rng, place, from.toReversed(), to.toReversed())];
  });
}

/** Wherever a list of integers holds the run `from`. */
export function runEdits(
  rng: Rng,
  place: Place<ListNode>,
  from: readonly number[],
  to: readonly number[],
): Proposal[] {
  const { children } = place.node;
  const holdsAt = (start: number): boolean =>
    from.every((value, offset) => {
      const child = children[start + offset];
      return child?.kind === 'integer' && child.value === value;
    });
  const starts: number[] = [];
  for (let start = 0; start + from.length <= children.length; start++) {
    if (holdsAt(start)) {
      starts.push(start);
    }
  }
  const added = to.map((value): Choice => ({ kind: 'integer', value }));
  return rng
    .sample(starts, 3)
    .map((start) => [
      [place, { kind: 'list', children: spliced<Choice>(children, start, from.length, added) }],
    ]);
}
