import { distance as editDistance } from 'fastest-levenshtein';

/** The name that `word` is most likely a misspelling, a shortening or an extension of. */
export function nearest(word: string, names: readonly string[]): string | undefined {
  const typed = word.toLowerCase().replace(/[-_ ]/g, '');
  const distances = names.map((name) => {
    const known = name.toLowerCase();
    const distance = editDistance(typed, known) / Math.max(typed.length, known.length);
    return { name, distance: known.includes(typed) || typed.includes(known) ? distance / 2 : distance };
  });
  return distances.sort((first, second) => first.distance - second.distance)[0]?.name;
}
