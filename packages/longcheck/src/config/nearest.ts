function editDistance(from: string, to: string): number {
  let previous = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (let row = 0; row < from.length; row++) {
    const current = [row + 1];
    for (let column = 0; column < to.length; column++) {
      const replaced = (previous[column] ?? 0) + (from[row] === to[column] ? 0 : 1);
      current.push(Math.min(replaced, (previous[column + 1] ?? 0) + 1, (current[column] ?? 0) + 1));
    }
    previous = current;
  }
  return previous[to.length] ?? 0;
}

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
