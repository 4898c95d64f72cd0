/**
 * A `Random` that reads a fuzzer's bytes. A number that is in range is taken as it is written, so that the
 * fuzzer can plant the operands it sees. Once the bytes run out, a fixed sequence follows.
 */
export class ByteRandom {
  readonly #bytes: Uint8Array;
  #position: number;

  constructor(bytes: Uint8Array, position = 0) {
    this.#bytes = bytes;
    this.#position = position;
  }

  clone(): ByteRandom {
    return new ByteRandom(this.#bytes, this.#position);
  }

  next(bits: number): number {
    return this.nextInt(0, 2 ** bits - 1);
  }

  nextBoolean(): boolean {
    return this.nextInt(0, 1) === 1;
  }

  nextDouble(): number {
    return (this.next(26) * 2 ** 27 + this.next(27)) / 2 ** 53;
  }

  nextInt(min = -(2 ** 31), max = 2 ** 31 - 1): number {
    const size = max - min + 1;
    if (size > 2 ** 32) return Number(this.nextBigInt(BigInt(min), BigInt(max)));
    const width = size <= 1 ? 0 : size <= 2 ** 8 ? 1 : size <= 2 ** 16 ? 2 : 4;
    let raw = 0;
    for (let index = 0; index < width; index++) raw += this.#byte() * 256 ** index;
    return min + ((((raw - min) % size) + size) % size);
  }

  nextBigInt(min: bigint, max: bigint): bigint {
    const size = max - min + 1n;
    let raw = 0n;
    for (let scale = 1n; scale < size; scale <<= 8n) raw += BigInt(this.#byte()) * scale;
    return min + ((((raw - min) % size) + size) % size);
  }

  #byte(): number {
    const position = this.#position++;
    const mixed = Math.imul(position + 1, 0x9e3779b1);
    return this.#bytes[position] ?? Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >>> 24;
  }
}
