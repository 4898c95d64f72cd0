import { HOLE } from '@longcheck/protocol/tree';
import type { Rng } from '../random.ts';
import type { Alphabet, Item, SequenceNode } from '../tree/node.ts';

/** Characters that text handling tends to get wrong: white space, quoting, case folding, surrogate pairs. */
const AWKWARD = [
  ...Array.from('\0\t\n\r \u007f\u0085\u00a0\u200b\u2028\u2029\ufeff\ufffd\uffff'),
  ...Array.from('"\'\\/%&<>.,:;-+=#$*?09'),
  ...Array.from('éßİıſ\u212aΣ\u0301😀\u{10000}\u{10ffff}'),
];

/** A uniform draw from a large alphabet is almost never a character that the code treats specially. */
export function drawUnit(rng: Rng, alphabet: Alphabet): string {
  const kind = rng.below(8);
  if (kind === 0) {
    const offset = rng.spread(Math.min(alphabet.size, 32)) - 1;
    return alphabet.at(rng.chance(0.7) ? offset : alphabet.size - 1 - offset);
  }
  if (kind <= 5) {
    const unit = kind <= 2 ? (rng.pick(AWKWARD) as string) : String.fromCharCode(32 + rng.below(95));
    if (alphabet.indexOf(unit) >= 0) {
      return unit;
    }
  }
  return alphabet.at(rng.below(alphabet.size));
}

export function freshItems(rng: Rng, node: SequenceNode, count: number): Item[] {
  const items: Item[] = [];
  while (items.length < count) {
    items.push(node.kind === 'text' ? drawUnit(rng, node.shape.alphabet) : HOLE);
  }
  return items;
}

/** `count` items that go through the pattern again and again. */
export function repeated<T>(pattern: readonly T[], count: number): T[] {
  const items: T[] = [];
  while (items.length < count) {
    items.push(pattern[items.length % pattern.length] as T);
  }
  return items;
}

/** A place to insert at. The ends come up often, since code looks there first. */
export function anyGap(rng: Rng, length: number): number {
  if (rng.chance(0.3)) {
    return rng.chance(0.6) ? length : 0;
  }
  return rng.below(length + 1);
}

/** A stretch of a sequence that is not empty, more often short than long. */
export function anyRun(rng: Rng, length: number): { start: number; count: number } {
  const count = rng.spread(length);
  return { start: rng.below(length - count + 1), count };
}
