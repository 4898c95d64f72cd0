import { CALENDAR_FIELDS, mayBeTime, readField, RealDate, writeField } from '../tree/calendar.ts';
import { numberEdit } from '../tree/numbers.ts';
import { MAX_PLACES_TRIED } from '../tuning/solving.ts';
import type { Codec } from './codec.ts';

/** A time that is compared by one of its fields, or as a part of its ISO text. */
export const DATE: Codec = {
  name: 'date',
  replaceNumber({ rng, places, have, want }) {
    const times = places.numbers.filter(({ node }) => mayBeTime(node));
    return rng.sample(times, MAX_PLACES_TRIED).flatMap((place) => {
      const time = Number(place.node.value);
      const fields = CALENDAR_FIELDS.filter((field) => readField(time, field) === have);
      return fields.map((field) => numberEdit(place, writeField(time, field, Number(want))));
    });
  },
  replaceText({ places, have, want }) {
    const times = places.numbers.filter(({ node }) => mayBeTime(node)).slice(0, MAX_PLACES_TRIED);
    return [times.flatMap((place) => numberEdit(place, rewriteTime(Number(place.node.value), have, want)))];
  },
};

/** The time whose ISO text has `want` where that of `time` has `have`. NaN where there is none. */
function rewriteTime(time: number, have: string, want: string): number {
  const date = new RealDate(time);
  const text = Number.isNaN(date.getTime()) ? '' : date.toISOString();
  // Outside the years 0 to 9999 the text is longer, and the code's slices of it are not where it expects them.
  const usual = text.replace(/^[+-]\d\d/, '');
  const at = text.indexOf(have);
  return at < 0 ? NaN : RealDate.parse(usual.slice(0, at) + want + usual.slice(at + want.length));
}
