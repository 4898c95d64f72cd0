import type { Choice } from '@longcheck/protocol/tree';
import type { Rng } from '../random.ts';
import { spliced, type ListNode } from '../tree/node.ts';
import { isWhole, type Numeric } from '../tree/numbers.ts';
import type { Proposal, TreePlace, TreePlaces } from '../tree/places.ts';
import { MAX_PLACES_TRIED } from '../tuning/solving.ts';
import type { Codec } from './codec.ts';

const BYTE_WIDTHS = [2, 3, 4, 8];

/** A list of integers that holds a number's bytes, in either order, or a text's character codes. */
export const BYTES: Codec = {
  name: 'bytes',
  replaceNumber({ rng, places, have, want }) {
    const lists = isWhole(have) && isWhole(want) ? integerLists(rng, places, 0xff) : [];
    const largest = Math.max(Math.abs(Number(have)), Math.abs(Number(want)));
    return lists.flatMap((place) =>
      BYTE_WIDTHS.filter((width) => largest <= 2 ** (8 * width)).flatMap((width) => {
        const from = toBytes(have, width);
        const to = toBytes(want, width);
        return [
          ...runEdits(rng, place, from, to),
          ...runEdits(rng, place, from.toReversed(), to.toReversed()),
        ];
      }),
    );
  },
  replaceText: ({ rng, places, have, want }) =>
    integerLists(rng, places).flatMap((place) => runEdits(rng, place, codesOf(have), codesOf(want))),
};

/** With `max`, only the lists of integers that go up to just that. */
function integerLists(rng: Rng, places: TreePlaces, max?: number): TreePlace<ListNode>[] {
  return rng.sample(places.sequences, MAX_PLACES_TRIED).filter((place): place is TreePlace<ListNode> => {
    const first = place.node.kind === 'list' ? place.node.children[0] : undefined;
    return first?.kind === 'integer' && (max === undefined || first.shape.max === max);
  });
}

function toBytes(value: Numeric, width: number): number[] {
  const bits = BigInt.asUintN(8 * width, BigInt(value));
  return Array.from({ length: width }, (_, at) => Number((bits >> BigInt(8 * at)) & 0xffn));
}

function codesOf(text: string): number[] {
  return Array.from(text, (character) => character.codePointAt(0) as number);
}

/** Wherever a list of integers holds the run `from`. */
function runEdits(
  rng: Rng,
  place: TreePlace<ListNode>,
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
