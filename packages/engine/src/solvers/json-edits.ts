// For a text that the code gives to `JSON.parse`, and then reads as an object.

import type { Rng } from '../random.ts';
import { textOf } from '../tree/node.ts';
import type { TextNode } from '../tree/node.ts';
import type { Place, Places } from '../tree/places.ts';
import type { Proposal } from './substitutions.ts';
import { occurrenceEdits, occurrences, rewritten } from './text-edits.ts';

const MAX_TEXTS_TRIED = 3;
const MAX_OBJECTS_TRIED = 3;

function textsWithObjects(rng: Rng, { texts }: Places): Place<TextNode>[] {
  const holders = texts.filter(({ node }) => /^\s*[[{].*\}/s.test(textOf(node)));
  return rng.sample(holders, MAX_TEXTS_TRIED);
}

/** Adds the key, with a number or an object. The number is a rare one, so that it can be found again. */
export function jsonKeyEdits(rng: Rng, places: Places, key: string): Proposal[] {
  return textsWithObjects(rng, places).flatMap((place) => {
    const text = textOf(place.node);
    return rng.sample(occurrences(text, '{'), MAX_OBJECTS_TRIED).flatMap((brace) => {
      const comma = text
        .slice(brace + 1)
        .trimStart()
        .startsWith('}')
        ? ''
        : ',';
      return ['{}', rng.integer(100, 999)].map((value) =>
        rewritten(place, brace + 1, 0, `${JSON.stringify(key)}:${value}${comma}`),
      );
    });
  });
}

/** Puts a text, in its quotes, where a number stands. */
export function jsonValueEdits(rng: Rng, places: Places, have: number, want: string): Proposal[] {
  return textsWithObjects(rng, places).flatMap((place) =>
    occurrenceEdits(rng, place, String(have), JSON.stringify(want)),
  );
}
