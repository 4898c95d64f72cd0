export const copy = (value) => JSON.parse(JSON.stringify(value).replaceAll('-', ''));

function difference(left, right) {
  if (Array.isArray(left)) return `item: ${left.map((item, at) => difference(item, right[at]))}`;
  if (typeof left === 'string') return left.length > 3 ? 'long text' : 'text';
  if (typeof left === 'number') return `off by ${left - right}`;
  return 'other';
}

export function checkSame(left, right) {
  if (JSON.stringify(left) !== JSON.stringify(right)) throw new Error(difference(left, right));
}
