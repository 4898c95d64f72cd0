import type { Rng } from '../random.ts';
import { textOf, type TextNode } from '../tree/node.ts';
import type { TreePlace, TreePlaces } from '../tree/places.ts';
import { occurrenceEdits, occurrences, rewritten } from '../tree/texts.ts';
import { MAX_OCCURRENCES_TRIED, MAX_TEXTS_DECODED } from '../tuning/solving.ts';
import type { Codec } from './codec.ts';

/** A text that the code gives to `JSON.parse`, and then reads as an object. */
export const JSON_TEXT: Codec = {
  name: 'json',
  // Where a number stands, the text needs its quotes.
  replaceText: ({ rng, places, have, want }) =>
    (/^-?\d/.test(have) ? textsWithObjects(rng, places) : []).flatMap((place) =>
      occurrenceEdits(rng, place, have, JSON.stringify(want)),
    ),
  addKey: (rng, places, key) =>
    textsWithObjects(rng, places).flatMap((place) => {
      const text = textOf(place.node);
      return rng.sample(occurrences(text, '{'), MAX_OCCURRENCES_TRIED).flatMap((brace) => {
        const comma = /^\{\s*\}/.test(text.slice(brace)) ? '' : ',';
        // The number is a rare one, so that it can be found again.
        return ['{}', rng.integer(100, 999)].map((value) =>
          rewritten(place, brace + 1, 0, `${JSON.stringify(key)}:${value}${comma}`),
        );
      });
    }),
};

function textsWithObjects(rng: Rng, { texts }: TreePlaces): TreePlace<TextNode>[] {
  const holders = texts.filter(({ node }) => /^\s*[[{].*\}/s.test(textOf(node)));
  return rng.sample(holders, MAX_TEXTS_DECODED);
}
