export function render(tag) {
  if (tag.startsWith('<!--')) throw new RangeError('comments are not supported');
  if (tag.startsWith('<')) return tag.match(/^<(\0)/)[1];
  return tag;
}
