import { DecodeError } from '@longcheck/protocol/bounded-json';

/** Gives the whole lines of each piece together. A last line with no end is dropped: its writer was killed. */
export async function* readLines(
  pieces: AsyncIterable<Buffer>,
  maxLineBytes: number,
): AsyncGenerator<Buffer[]> {
  let held: Buffer[] = [];
  let heldBytes = 0;
  for await (const piece of pieces) {
    const lines = [];
    let start = 0;
    for (let end = piece.indexOf('\n'); end !== -1; end = piece.indexOf('\n', start)) {
      lines.push(Buffer.concat([...held, piece.subarray(start, end)]));
      held = [];
      heldBytes = 0;
      start = end + 1;
    }
    held.push(piece.subarray(start));
    heldBytes += piece.length - start;
    yield lines;
    if (heldBytes > maxLineBytes) {
      throw new DecodeError(`it is larger than ${maxLineBytes} bytes`);
    }
  }
}
