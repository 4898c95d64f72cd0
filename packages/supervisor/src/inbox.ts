import { closeSync, openSync, readSync } from 'node:fs';
import * as z from 'zod';
import { messageSchema, type Message } from '@longcheck/protocol/session/message';
import { MAX_MESSAGE_BYTES } from './limits.ts';

const CHUNK_BYTES = 256 * 1024;
const NEWLINE = 0x0a;

/** Follows the file that a test process appends its messages to. A line cut short by a death is ignored. */
export class Inbox {
  /** The first thing that was wrong with what came. */
  fault: string | undefined;
  readonly #file: number;
  readonly #chunk = Buffer.alloc(CHUNK_BYTES);
  #partial: Buffer[] = [];
  #bytes = 0;

  constructor(path: string) {
    this.#file = openSync(path, 'a+');
  }

  get full(): boolean {
    return this.#bytes > MAX_MESSAGE_BYTES;
  }

  /** All the whole messages that have come since the last call. */
  *read(): Generator<Message> {
    while (!this.full) {
      const length = readSync(this.#file, this.#chunk, 0, CHUNK_BYTES, this.#bytes);
      if (length === 0) {
        return;
      }
      this.#bytes += length;
      let rest = this.#chunk.subarray(0, length);
      for (let end = rest.indexOf(NEWLINE); end >= 0; end = rest.indexOf(NEWLINE)) {
        const line = Buffer.concat([...this.#partial, rest.subarray(0, end)]).toString();
        this.#partial = [];
        rest = rest.subarray(end + 1);
        yield* this.#parse(line);
      }
      this.#partial.push(Buffer.from(rest));
    }
  }

  close(): void {
    closeSync(this.#file);
  }

  #parse(line: string): Message[] {
    try {
      return [messageSchema.parse(JSON.parse(line))];
    } catch (error) {
      this.fault ??= error instanceof z.ZodError ? z.prettifyError(error) : 'It is not JSON.';
      return [];
    }
  }
}
