import { stripVTControlCharacters } from 'node:util';

/** A load error is near the start of a runner's output, and a crash near the end. */
const HEAD_BYTES = 16 * 1024;
const TAIL_BYTES = 32 * 1024;

/** Keeps both ends of a process's output, however much it prints. */
export class BoundedOutput {
  #head = Buffer.alloc(0);
  #tail = Buffer.alloc(0);
  #droppedBytes = 0;

  add(chunk: Buffer): void {
    const room = HEAD_BYTES - this.#head.length;
    if (room > 0) {
      this.#head = Buffer.concat([this.#head, chunk.subarray(0, room)]);
    }
    const tail = Buffer.concat([this.#tail, chunk.subarray(room)]);
    this.#droppedBytes += Math.max(0, tail.length - TAIL_BYTES);
    this.#tail = tail.subarray(-TAIL_BYTES);
  }

  text(): string {
    const gap = this.#droppedBytes > 0 ? `\n[${this.#droppedBytes} bytes left out]\n` : '';
    return stripVTControlCharacters(Buffer.concat([this.#head, Buffer.from(gap), this.#tail]).toString());
  }
}
