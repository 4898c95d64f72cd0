// Finds a value in the input, as it is or through a codec, and puts another in its place.

import type { Exchange } from '../codecs/codec.ts';
import { CODECS } from '../codecs/table.ts';
import type { Rng } from '../random.ts';
import { text, textOf } from '../tree/node.ts';
import { add, isSame, numberEdit, stepFrom, type Numeric } from '../tree/numbers.ts';
import type { Proposal, TreePlaces } from '../tree/places.ts';
import { occurrenceEdits, occurrences, relatedTexts, rewritten, spell } from '../tree/texts.ts';
import { MAX_PLACES_TRIED } from '../tuning/solving.ts';

/** A comparison of order may hold only one step beyond `want`, so `withNeighbours` tries those too. */
export function numberEdits(exchange: Exchange<Numeric>, withNeighbours: boolean): Proposal[] {
  const { rng, places, have, want } = exchange;
  const offsets = withNeighbours ? [0, 1, -1] : [0];
  const holders = places.numbers.filter(({ node }) => isSame(node.value, have));
  // The code may have compared the negation, or the absolute value.
  const negated = places.numbers.filter(({ node }) => isSame(-node.value, have));
  const nearby = { rng, places, have, want: add(want, rng.pick(offsets) as number) };
  return [
    ...rng
      .sample(holders, MAX_PLACES_TRIED)
      .flatMap((place) => offsets.map((offset) => numberEdit(place, stepFrom(place.node, want, offset)))),
    ...rng.sample(negated, 2).map((place) => numberEdit(place, -want)),
    // Equal numbers may be so for a reason, as a key that is set and then read. Of many, any may be the one.
    holders.length > 1 ? holders.flatMap((place) => numberEdit(place, want)) : [],
    ...CODECS.flatMap((codec) => codec.replaceNumber?.(nearby) ?? []),
  ].filter(hasEdits);
}

export function textEdits(exchange: Exchange<string>): Proposal[] {
  const { rng, places, have, want } = exchange;
  const texts = relatedTexts(rng, places, have);
  const proposals = texts.flatMap((place) => occurrenceEdits(rng, place, have, want));
  const isFound = proposals.length > 0;
  const equal = texts.filter((place) => textOf(place.node) === have);
  if (equal.length > 1) {
    proposals.push(equal.map((place) => [place, text(spell(place.node, want))]));
  }
  if (!isFound) {
    const [from, to] = differingMiddles(have, want);
    proposals.push(...texts.flatMap((place) => occurrenceEdits(rng, place, from, to)));
  }
  return proposals.concat(decodedEdits(exchange, isFound));
}

function decodedEdits(exchange: Exchange<string>, isFoundAsItIs: boolean): Proposal[] {
  return CODECS.flatMap((codec) =>
    isFoundAsItIs && codec.isLastResort ? [] : (codec.replaceText?.(exchange) ?? []),
  ).filter(hasEdits);
}

function hasEdits(proposal: Proposal): boolean {
  return proposal.length > 0;
}

/** What is left of two texts without the start and the end that they share, which the code may have added. */
function differingMiddles(have: string, want: string): [string, string] {
  const shortest = Math.min(have.length, want.length);
  let start = 0;
  while (start < shortest && have[start] === want[start]) {
    start++;
  }
  let end = 0;
  while (end < shortest - start && have.at(-1 - end) === want.at(-1 - end)) {
    end++;
  }
  return [have.slice(start, have.length - end), want.slice(start, want.length - end)];
}

/** Makes the text that the code looked at start with, end with or hold `part`. */
export function partEdits(
  rng: Rng,
  places: TreePlaces,
  where: 'prefix' | 'suffix' | 'contains',
  looked: string,
  part: string,
): Proposal[] {
  const texts = relatedTexts(rng, places, looked);
  const direct = texts.flatMap((place) => {
    const text = textOf(place.node);
    const found = rng.pick(occurrences(text, looked));
    const start = found ?? 0;
    const length = found === undefined ? text.length : looked.length;
    const offset = { prefix: 0, suffix: length, contains: rng.below(length + 1) }[where];
    const covered = Math.min(part.length, length);
    const overwritten = rewritten(place, start + Math.min(offset, length - covered), covered, part);
    return [rewritten(place, start + offset, 0, part), overwritten];
  });
  if (looked !== '' && texts.some((place) => textOf(place.node).includes(looked))) {
    return direct;
  }
  const spare = Math.max(0, looked.length - part.length);
  const start = { prefix: 0, suffix: spare, contains: rng.below(spare + 1) }[where];
  const want = looked.slice(0, start) + part + looked.slice(start + part.length);
  return [...direct, ...decodedEdits({ rng, places, have: looked, want }, false)];
}
