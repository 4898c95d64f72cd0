import { createHash } from 'node:crypto';
import { finished } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { MAX_BLOB_BYTES } from '@longcheck/protocol/snapshot';
import { ApiError } from '../frame/errors.ts';

/** Unpacks a gzip as it arrives, keeping nothing but its hash and its size. */
export class BlobCheck {
  readonly #expected: string;
  readonly #hash = createHash('sha256');
  readonly #gunzip = createGunzip({ chunkSize: 64 * 1024 });
  readonly #ended: Promise<void>;
  #size = 0;
  #written = 0;

  constructor(expected: string, maxBytes = MAX_BLOB_BYTES) {
    this.#expected = expected;
    this.#gunzip.on('data', (content: Buffer) => {
      this.#hash.update(content);
      this.#size += content.length;
      if (this.#size > maxBytes) {
        const message = `A file or package unpacks to more than ${maxBytes} bytes. Leave it out of the snapshot.`;
        this.#gunzip.destroy(new ApiError(413, 'too-large', message));
      }
    });
    this.#ended = finished(this.#gunzip);
    this.#ended.catch(() => {});
  }

  async write(gzip: Buffer): Promise<void> {
    this.#written += gzip.length;
    // zlib never calls back a write that fails.
    await this.#explain(
      Promise.race([new Promise((resolve) => this.#gunzip.write(gzip, resolve)), this.#ended]),
    );
    if (this.#gunzip.errored !== null) {
      await this.#explain(this.#ended);
    }
    if (this.#gunzip.bytesWritten < this.#written) {
      throw this.#damaged('has bytes after the end of its gzip');
    }
  }

  /** Returns the unpacked size, if the content is what its name says. */
  async end(): Promise<number> {
    this.#gunzip.end();
    await this.#explain(this.#ended);
    if (this.#written === 0 || this.#hash.digest('hex') !== this.#expected) {
      throw this.#damaged('does not have that hash');
    }
    return this.#size;
  }

  close(): void {
    this.#gunzip.destroy();
  }

  async #explain(step: Promise<unknown>): Promise<void> {
    try {
      await step;
    } catch (error) {
      throw error instanceof ApiError ? error : this.#damaged('is not a whole gzip');
    }
  }

  #damaged(problem: string): ApiError {
    return new ApiError(400, 'bad-blob', `The blob ${this.#expected} ${problem}. Upload again.`);
  }
}
