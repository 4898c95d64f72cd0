const looksLikeRgb = (text) => /^rgb\(\d+,\d+,\d*\)$/.test(text);

export function channels(text) {
  if (!looksLikeRgb(text)) return [0, 0, 0];
  return text
    .match(/^rgb\((\d+),(\d+),(\d+)\)$/)
    .slice(1)
    .map(Number);
}
