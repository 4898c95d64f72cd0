import { spliced, text } from '../tree/node.ts';
import { isWhole } from '../tree/numbers.ts';
import type { Proposal } from '../tree/places.ts';
import { MAX_PLACES_TRIED } from '../tuning/solving.ts';
import type { Codec } from './codec.ts';

/** A number that is the code of a character in a text. */
export const CHARACTER: Codec = {
  name: 'character',
  replaceNumber({ rng, places, have, want }) {
    if (!isWhole(want) || want < 0 || want > 0x10ffff) {
      return [];
    }
    const wanted = String.fromCodePoint(Number(want));
    return rng.sample(places.texts, MAX_PLACES_TRIED).flatMap((place): Proposal[] => {
      const { units, shape } = place.node;
      if (shape.alphabet.indexOf(wanted) < 0) {
        return [];
      }
      const positions = [...units.keys()].filter(
        (at) => units[at]?.codePointAt(0) === have || units[at]?.charCodeAt(0) === have,
      );
      // Reading past the end gives NaN or, in many parsers, 0 or -1.
      if (positions.length === 0 && !(have > 0)) {
        positions.push(units.length);
      }
      return rng.sample(positions, 4).map((at) => [[place, text(spliced(units, at, 1, [wanted]))]]);
    });
  },
};
