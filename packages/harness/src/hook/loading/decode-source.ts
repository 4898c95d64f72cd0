const PIECE_BYTES = 8192;
const LINE_FEED = 0x0a;

/** V8 decodes UTF-8 many times as slowly from the first byte that is not ASCII, so this starts afresh every few lines. */
export function decodeSource(bytes: Buffer): string {
  let text = '';
  for (let start = 0; start < bytes.length;) {
    const end = bytes.indexOf(LINE_FEED, start + PIECE_BYTES) + 1 || bytes.length;
    text += bytes.toString('utf8', start, end);
    start = end;
  }
  return text;
}
