const TWO_TO_THE_31 = 2 ** 31;
const TWO_TO_THE_32 = 2 ** 32;

/** A seeded sfc32 generator. pure-rand's are several times slower, and one draw is made for every choice. */
export class Rng {
  #first: number;
  #second: number;
  #third: number;
  #counter = 1;

  constructor(seed: number) {
    this.#first = 0x9e3779b9 | 0;
    this.#second = seed | 0;
    this.#third = Math.floor(seed / TWO_TO_THE_32) | 0;
    for (let round = 0; round < 12; round++) {
      this.uint32();
    }
  }

  uint32(): number {
    return this.#int32() >>> 0;
  }

  /** Signed, since V8 would box half of the unsigned values wherever it does not inline this. */
  #int32(): number {
    const result = (((this.#first + this.#second) | 0) + this.#counter) | 0;
    this.#counter = (this.#counter + 1) | 0;
    this.#first = this.#second ^ (this.#second >>> 9);
    this.#second = (this.#third + (this.#third << 3)) | 0;
    this.#third = (((this.#third << 21) | (this.#third >>> 11)) + result) | 0;
    return result;
  }

  /** For another generator. Small enough that V8 never boxes it. */
  seed(): number {
    return this.#int32() >>> 2;
  }

  /** In [0, 1), with 53 random bits. */
  fraction(): number {
    return ((this.#int32() >>> 5) * 2 ** 26 + (this.#int32() >>> 6)) / 2 ** 53;
  }

  /** In [0, count), for a count that is small beside 2 ** 32. */
  below(count: number): number {
    return ((this.#int32() >>> 1) * (count / TWO_TO_THE_31)) | 0;
  }

  /** In [min, max]. */
  integer(min: number, max: number): number {
    const count = max - min + 1;
    if (count <= 2 ** 20) {
      return min + this.below(count);
    }
    if (count <= 2 ** 44) {
      return min + Math.floor(this.fraction() * count);
    }
    return Number(this.bigint(BigInt(min), BigInt(max)));
  }

  /** In [min, max]. */
  bigint(min: bigint, max: bigint): bigint {
    const count = max - min + 1n;
    // One word more than the range needs keeps the remainder's bias below 2 ** -32.
    let drawn = BigInt(this.uint32());
    for (let rest = count; rest > 0n; rest >>= 32n) {
      drawn = (drawn << 32n) | BigInt(this.uint32());
    }
    return min + (drawn % count);
  }

  chance(probability: number): boolean {
    return this.#int32() >>> 1 < probability * TWO_TO_THE_31;
  }

  /** In [1, max], each order of magnitude as likely as the next. */
  spread(max: number): number {
    const exponent = Math.log(max + 1) * ((this.#int32() >>> 1) / TWO_TO_THE_31);
    return Math.min(max, Math.floor(Math.exp(exponent)));
  }

  pick<T>(items: readonly T[]): T | undefined {
    return items.length === 0 ? undefined : items[this.below(items.length)];
  }

  /** Up to `count` of the items, in random order. */
  sample<T>(items: readonly T[], count: number): T[] {
    const pool = items.slice();
    const taken = Math.min(count, pool.length);
    for (let at = 0; at < taken; at++) {
      const other = at + this.below(pool.length - at);
      const item = pool[other] as T;
      pool[other] = pool[at] as T;
      pool[at] = item;
    }
    return taken === pool.length ? pool : pool.slice(0, taken);
  }
}
