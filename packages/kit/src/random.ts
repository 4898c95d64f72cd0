import { Random, type Arbitrary } from 'fast-check';

/** mulberry32, with the methods that any line of fast-check asks of a generator. */
export class SeededGenerator {
  #state: number;

  constructor(seed: number) {
    this.#state = seed;
  }

  /** A signed 32-bit integer. */
  next(): number {
    this.#state = (this.#state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(this.#state ^ (this.#state >>> 15), this.#state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return mixed ^ (mixed >>> 14);
  }

  unsafeNext(): number {
    return this.next();
  }

  clone(): SeededGenerator {
    return new SeededGenerator(this.#state);
  }

  getState(): number[] {
    return [this.#state];
  }
}

/** The same values each time. `fc.sample` obeys `fc.configureGlobal`, and in fast-check 5 it is asynchronous. */
export function probe<Value>(arbitrary: Arbitrary<Value>, count: number, seed = 0): Value[] {
  const random = new Random(new SeededGenerator(seed) as never);
  return Array.from({ length: count }, () => arbitrary.generate(random, undefined).value);
}
