import { ApiError } from '../frame/errors.ts';

/** Reads lines and runs of bytes from a stream, holding one piece of it at a time. */
export class ByteReader {
  readonly #pieces: AsyncIterator<Buffer>;
  #piece: Buffer = Buffer.alloc(0);

  constructor(pieces: AsyncIterator<Buffer>) {
    this.#pieces = pieces;
  }

  /** Undefined at the end of the stream. */
  async readLine(maxBytes: number): Promise<string | undefined> {
    let line = '';
    while (line.length <= maxBytes && (await this.#fill())) {
      const end = this.#piece.subarray(0, maxBytes + 1).indexOf('\n');
      line += this.#take(end === -1 ? maxBytes + 1 : end + 1).toString('latin1');
      if (end !== -1) {
        return line.slice(0, -1);
      }
    }
    if (line !== '') {
      throw new ApiError(400, 'invalid', 'A line of the upload has no end. Upload again.');
    }
    return undefined;
  }

  /** The next `count` bytes, or all that is left if `count` is Infinity. */
  async *read(count: number): AsyncGenerator<Buffer> {
    let left = count;
    while (left > 0 && (await this.#fill())) {
      const piece = this.#take(left);
      left -= piece.length;
      yield piece;
    }
    if (left > 0 && count !== Infinity) {
      throw new ApiError(400, 'invalid', 'The upload ended in the middle of a blob. Upload again.');
    }
  }

  async #fill(): Promise<boolean> {
    while (this.#piece.length === 0) {
      const next = await this.#pieces.next().catch(() => {
        throw new ApiError(400, 'cut-off', 'The upload was cut off. Upload again: what arrived is kept.');
      });
      if (next.done) {
        return false;
      }
      this.#piece = next.value;
    }
    return true;
  }

  #take(count: number): Buffer {
    const taken = this.#piece.subarray(0, count);
    this.#piece = this.#piece.subarray(taken.length);
    return taken;
  }
}
