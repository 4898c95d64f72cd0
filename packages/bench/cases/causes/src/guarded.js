export function parseRange(text) {
  if (text.startsWith('bytes=-')) throw new Error('no start');
  if (text.endsWith('/*')) throw new Error('no length');
  return text.split('-');
}
