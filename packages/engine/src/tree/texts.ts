// Finds and rewrites a part of a text, by its offset in the joined units.

import type { Rng } from '../random.ts';
import { MAX_OCCURRENCES_SOUGHT, MAX_OCCURRENCES_TRIED, MAX_PLACES_TRIED } from '../tuning/solving.ts';
import { editedText, spliced, textOf, type TextNode } from './node.ts';
import type { Proposal, TreePlace, TreePlaces } from './places.ts';

/** As much of the text as the node's alphabet can spell. */
export function spell(node: TextNode, wanted: string): string[] {
  const { alphabet } = node.shape;
  const inOwnCase = alphabet.split(wanted);
  if (inOwnCase.join('') === wanted) {
    return inOwnCase;
  }
  // The code may have changed the case before it compared.
  const others = [wanted.toLowerCase(), wanted.toUpperCase()].map((cased) => alphabet.split(cased));
  return others.find((units) => units.join('').length === wanted.length) ?? inOwnCase;
}

export function rewritten(
  place: TreePlace<TextNode>,
  start: number,
  removed: number,
  added: string,
): Proposal {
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

export function occurrenceEdits(
  rng: Rng,
  place: TreePlace<TextNode>,
  have: string,
  want: string,
): Proposal[] {
  const starts = occurrences(textOf(place.node), have);
  return rng.sample(starts, MAX_OCCURRENCES_TRIED).map((start) => rewritten(place, start, have.length, want));
}

/** The texts of the input that the operand was likeliest made from come first. */
export function relatedTexts(rng: Rng, places: TreePlaces, operand: string): TreePlace<TextNode>[] {
  const whole = places.texts.filter((place) => textOf(place.node) === operand);
  return whole.length > 0 ? rng.sample(whole, MAX_PLACES_TRIED) : rng.sample(places.texts, MAX_PLACES_TRIED);
}
