import type { Rng } from '@longcheck/engine/random';
import { fromArrayInt, toArrayInt, type ArrayInt } from './insides.ts';

/** Where choices come from when a tree does not hold them. fast-check's own Random is one. */
export interface Entropy {
  nextInt(min: number, max: number): number;
  nextBigInt(min: bigint, max: bigint): bigint;
}

export class RandomEntropy implements Entropy {
  readonly #rng: Rng;

  constructor(rng: Rng) {
    this.#rng = rng;
  }

  nextInt(min: number, max: number): number {
    return this.#rng.integer(min, max);
  }

  nextBigInt(min: bigint, max: bigint): bigint {
    return this.#rng.bigint(min, max);
  }
}

/** Always the choice nearest to zero, which gives every built-in arbitrary its simplest value. */
export const SIMPLEST: Entropy = {
  nextInt: (min, max) => Math.min(Math.max(0, min), max),
  nextBigInt: (min, max) => (min > 0n ? min : max < 0n ? max : 0n),
};

/** The methods of fast-check's Random, of every supported line, over the two that matter. */
export abstract class RandomLike {
  protected abstract drawInteger(min: number, max: number): number;
  abstract nextBigInt(min: bigint, max: bigint): bigint;
  abstract clone(): RandomLike;

  nextInt(min?: number | null, max?: number | null): number {
    return this.drawInteger(min ?? -0x8000_0000, max ?? 0x7fff_ffff);
  }

  next(bits: number): number {
    return this.drawInteger(0, (1 << bits) - 1);
  }

  nextBoolean(): boolean {
    return this.drawInteger(0, 1) === 1;
  }

  nextDouble(): number {
    return (this.next(26) * 2 ** 27 + this.next(27)) * 2 ** -53;
  }

  nextArrayInt(min: ArrayInt, max: ArrayInt): ArrayInt {
    return toArrayInt(this.nextBigInt(fromArrayInt(min), fromArrayInt(max)));
  }

  getState(): undefined {
    return undefined;
  }
}
