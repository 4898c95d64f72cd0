import type { Rng } from '../random.ts';
import { CALENDAR_FIELDS, mayBeTime, readField, writeField, type CalendarField } from '../tree/calendar.ts';
import { itemsOf, type NumberNode } from '../tree/node.ts';
import {
  add,
  clamp,
  isWhole,
  numberEdit,
  stepFrom,
  subtract,
  withValue,
  type Numeric,
} from '../tree/numbers.ts';
import type { Edit } from '../tree/places.ts';
import { Part, type Material, type Mutator } from './mutator.ts';

const SPECIAL_FLOATS = [
  NaN,
  Infinity,
  -0,
  0.1,
  0.5,
  1e21,
  1e-7,
  Number.EPSILON,
  Number.MIN_VALUE,
  Number.MAX_VALUE,
  Number.MAX_SAFE_INTEGER,
];

function numberMutator(
  name: string,
  weight: number,
  propose: (node: NumberNode, material: Material) => Numeric | undefined,
): Mutator {
  function mutate(material: Material): Edit[] | undefined {
    const place = material.rng.pick(material.places.numbers);
    const value = place && propose(place.node, material);
    const draft = place && value !== undefined ? withValue(place.node, value) : undefined;
    return draft && place && !Object.is(value, place.node.value) ? [[place, draft]] : undefined;
  }
  return { name, needs: Part.number, weight, mutate };
}

function signed(rng: Rng, value: Numeric): Numeric {
  return rng.chance(0.5) ? value : -value;
}

/** The order of magnitude of the node's range, in bits. */
function bitsOf(node: NumberNode): number {
  return Math.min(1000, Math.log2(Number(node.shape.max) - Number(node.shape.min) + 1));
}

/** An amount of any order of magnitude that the node has room for. */
function anyAmount(rng: Rng, node: NumberNode): number {
  if (node.kind !== 'float') {
    return Math.floor(2 ** (rng.fraction() * bitsOf(node)));
  }
  const scale = rng.chance(0.5) ? Math.abs(node.value) : Math.min(1e6, node.shape.max - node.shape.min);
  return scale * 2 ** (1 - rng.fraction() * (rng.chance(0.7) ? 12 : 53));
}

function nearby(rng: Rng, node: NumberNode, value: Numeric): Numeric {
  return rng.chance(0.6) ? value : stepFrom(node, value, Number(signed(rng, rng.spread(3))));
}

function specialValue(node: NumberNode, { rng }: Material): Numeric {
  const kind = rng.below(node.kind === 'float' ? 7 : 4);
  const min = Number(node.shape.min);
  const max = Number(node.shape.max);
  if (kind === 0) {
    return nearby(rng, node, rng.chance(0.5) ? node.shape.min : node.shape.max);
  }
  if (kind === 1) {
    return clamp(node, rng.integer(-2, rng.chance(0.7) ? 4 : 32));
  }
  if (kind === 2 || kind === 3) {
    const bits = rng.chance(0.9) ? Math.min(66, bitsOf(node)) : bitsOf(node);
    const base = kind === 2 ? 2n : 10n;
    const power = base ** BigInt(Math.floor((rng.fraction() * (bits + 1)) / Math.log2(Number(base))));
    return nearby(rng, node, node.shape.min < 0 ? signed(rng, power) : power);
  }
  if (kind === 4) {
    return signed(rng, rng.pick(SPECIAL_FLOATS) as number);
  }
  // fast-check's doubles are nearly all tiny or huge, and people's are prices and percentages.
  const span = Math.min(max - min, 10 ** rng.below(7));
  const everyday = Math.max(min, Math.min(max - span, -span / 4)) + rng.fraction() * span;
  return kind === 5 ? everyday : Number(everyday.toFixed(rng.below(4)));
}

function reshaped(node: NumberNode, { rng }: Material): Numeric | undefined {
  const { value } = node;
  switch (rng.below(4)) {
    case 0:
      return -value;
    case 1:
      return rng.chance(0.5) ? add(value, value) : Number(value) / 2;
    default:
      return isWhole(value) ? BigInt(value) ^ (1n << BigInt(rng.below(Math.ceil(bitsOf(node))))) : undefined;
  }
}

/** Another number of the input, or the length of one of its sequences, as an index would need. */
function relatedValue(node: NumberNode, { rng, places }: Material): Numeric | undefined {
  const sequence = rng.chance(0.3) ? rng.pick(places.sequences) : undefined;
  const value = sequence === undefined ? rng.pick(places.numbers)?.node.value : itemsOf(sequence.node).length;
  if (value === undefined) {
    return undefined;
  }
  return nearby(rng, node, rng.chance(0.1) ? -value : value);
}

/** Steps by whole multiples of a constant or a round number, or rounds to one, which keeps a remainder. */
function strideValue({ value }: NumberNode, { rng, dictionary }: Material): Numeric | undefined {
  const round = rng.chance(0.5) ? 2 ** rng.integer(1, 24) : 10 ** rng.integer(1, 6);
  const stride = Number(rng.chance(0.75) ? dictionary.number() : round);
  if (!(Math.abs(stride) > 0 && Math.abs(stride) < Infinity)) {
    return undefined;
  }
  switch (rng.below(4)) {
    case 0:
      return Math.round(Number(value) / stride) * stride;
    case 1:
      return stride * Number(dictionary.number() ?? rng.spread(16));
    default:
      return add(value, signed(rng, stride * rng.spread(4096)));
  }
}

/** Sets one field of a date, or steps it, and leaves the others. */
function calendarValue(node: NumberNode, { rng }: Material): Numeric | undefined {
  if (!mayBeTime(node)) {
    return undefined;
  }
  const field = rng.pick(CALENDAR_FIELDS) as CalendarField;
  const stepped = readField(node.value, field) + Number(signed(rng, rng.spread(8)));
  return writeField(node.value, field, rng.chance(0.6) ? (rng.pick(field.edges) as number) : stepped);
}

/** Keeps the sum or the difference of two numbers, which one change alone would break. */
function shiftTogether({ rng, places }: Material): Edit[] | undefined {
  const first = rng.pick(places.numbers);
  const second = rng.pick(places.numbers);
  if (first === undefined || second === undefined || first === second) {
    return undefined;
  }
  const amount = signed(rng, anyAmount(rng, first.node));
  const shift = rng.chance(0.5) ? add : subtract;
  const edits = [
    ...numberEdit(first, add(first.node.value, amount)),
    ...numberEdit(second, shift(second.node.value, amount)),
  ];
  return edits.length === 2 ? edits : undefined;
}

export const NUMBER_MUTATORS: readonly Mutator[] = [
  numberMutator('small-step', 3, (node, { rng }) => {
    const steps = Number(signed(rng, rng.spread(16)));
    return rng.chance(0.5) ? add(node.value, steps) : stepFrom(node, node.value, steps);
  }),
  numberMutator('large-step', 3, (node, { rng }) =>
    clamp(node, add(node.value, signed(rng, anyAmount(rng, node)))),
  ),
  numberMutator('special-number', 3, specialValue),
  numberMutator('reshape-number', 1, reshaped),
  numberMutator('related-number', 2, relatedValue),
  numberMutator('dictionary-number', 2, (node, { rng, dictionary }) => {
    const value = dictionary.number();
    if (value === undefined) {
      return undefined;
    }
    return rng.chance(0.15) ? add(node.value, signed(rng, value)) : nearby(rng, node, value);
  }),
  numberMutator('stride', 2, strideValue),
  numberMutator('calendar', 5, calendarValue),
  { name: 'shift-together', needs: Part.number, weight: 1, mutate: shiftTogether },
];
