import type { Choice } from '@longcheck/protocol/tree';
import { spell } from '../mutators/texts.ts';
import type { Rng } from '../random.ts';
import { editedText, spliced, text, textOf } from '../tree/node.ts';
import type { ListNode, TextNode } from '../tree/node.ts';
import type { Place, Places } from '../tree/places.ts';
import { encodedRewrites } from './encodings.ts';
import { runEdits } from './number-edits.ts';
import { printedNumberEdits } from './printed-numbers.ts';
import type { Proposal } from './substitutions.ts';

const MAX_TEXTS_TRIED = 12;
const MAX_TEXTS_DECODED = 3;
const MAX_OCCURRENCES_TRIED = 3;

/** Looking through more of a long input than this costs more than running it. */
const MAX_OCCURRENCES_SOUGHT = 64;

export function rewritten(place: Place<TextNode>, start: number, removed: number, added: string): Proposal {
  const { units } = place.node;
  const first = unitAt(place.node, start);
  const end = unitAt(place.node, start + removed);
  return [[place, editedText(place.node, spliced(units, first, end - first, spell(place.node, added)))]];
}

/** The position of the first unit that starts at or after an offset in the text. */
function unitAt(node: TextNode, offset: number): number {
  const { units } = node;
  let position = 0;
  for (let passed = 0; passed < offset && position < units.length; position++) {
    passed += (units[position] as string).length;
  }
  return position;
}

/** Where the text holds `part`, in any case. An empty part is taken to be at the ends. */
export function occurrences(text: string, part: string): number[] {
  if (part === '') {
    return text === '' ? [0] : [text.length, 0];
  }
  const isExact = text.includes(part);
  const haystack = isExact ? text : text.toLowerCase();
  const needle = isExact ? part : part.toLowerCase();
  const starts: number[] = [];
  for (let at = haystack.indexOf(needle); at >= 0 && starts.length < MAX_OCCURRENCES_SOUGHT;) {
    starts.push(at);
    at = haystack.indexOf(needle, at + 1);
  }
  return starts;
}

export function occurrenceEdits(rng: Rng, place: Place<TextNode>, have: string, want: string): Proposal[] {
  const starts = occurrences(textOf(place.node), have);
  return rng.sample(starts, MAX_OCCURRENCES_TRIED).map((start) => rewritten(place, start, have.length, want));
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

/** The texts of the input that the operand was likeliest made from come first. */
function relatedTexts(rng: Rng, places: Places, operand: string): Place<TextNode>[] {
  const whole = places.texts.filter((place) => textOf(place.node) === operand);
  return whole.length > 0 ? rng.sample(whole, MAX_TEXTS_TRIED) : rng.sample(places.texts, MAX_TEXTS_TRIED);
}

/** Wherever the input holds `have`: in a text, as a number that was printed, or as what was decoded. */
export function textEdits(rng: Rng, places: Places, have: string, want: string): Proposal[] {
  const texts = relatedTexts(rng, places, have);
  const proposals = texts.flatMap((place) => occurrenceEdits(rng, place, have, want));
  const equal = texts.filter((place) => textOf(place.node) === have);
  if (equal.length > 1) {
    proposals.push(equal.map((place) => [place, text(spell(place.node, want))]));
  }
  if (proposals.length === 0) {
    const [from, to] = differingMiddles(have, want);
    proposals.push(...texts.flatMap((place) => occurrenceEdits(rng, place, from, to)));
    proposals.push(...encodedEdits(rng, texts, have, want));
  }
  proposals.push(...printedNumberEdits(places.numbers, have, want));
  for (const place of rng.sample(places.sequences, MAX_TEXTS_TRIED)) {
    if (place.node.kind === 'list' && place.node.children[0]?.kind === 'integer') {
      proposals.push(...runEdits(rng, place as Place<ListNode>, codesOf(have), codesOf(want)));
    }
  }
  return proposals;
}

function codesOf(text: string): number[] {
  return Array.from(text, (character) => character.codePointAt(0) as number);
}

function encodedEdits(rng: Rng, texts: readonly Place<TextNode>[], have: string, want: string): Proposal[] {
  return texts
    .slice(0, MAX_TEXTS_DECODED)
    .flatMap((place) =>
      rng
        .sample(encodedRewrites(textOf(place.node), have, want), MAX_OCCURRENCES_TRIED)
        .map(({ start, removed, added }) => rewritten(place, start, removed, added)),
    );
}

/** Makes the text that the code looked at start with, end with or hold `part`. */
export function partEdits(
  rng: Rng,
  places: Places,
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
  return [
    ...direct,
    ...printedNumberEdits(places.numbers, looked, want),
    ...encodedEdits(rng, texts, looked, want),
  ];
}

/** Gives a generated object the key: by renaming one that it has, or with a new entry. */
export function keyEdits(rng: Rng, places: Places, key: string): Proposal[] {
  const keys = places.texts.filter(
    (place) => place.position === 0 && place.parent?.parent?.node.kind === 'list',
  );
  const renamed = rng.sample(keys.length > 0 ? keys : places.texts, 4);
  const proposals: Proposal[] = renamed.map((place) => [[place, text(spell(place.node, key))]]);
  const entry: Choice = { kind: 'hole', wish: key };
  for (const place of rng.sample(
    places.all.filter(({ node }) => node.kind === 'list'),
    6,
  )) {
    const { children } = place.node as ListNode;
    proposals.push([[place, { kind: 'list', children: spliced<Choice>(children, 0, 0, [entry]) }]]);
  }
  return proposals;
}
