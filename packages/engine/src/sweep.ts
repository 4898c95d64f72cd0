import type { Attempt } from './attempt.ts';
import type { Domain } from './tree/domain.ts';

/** A prime above the largest domain, so that stepping by it visits every member, in no regular order. */
const STRIDE = 1_000_003;

/** Goes through a small domain, each input once. */
export class Sweep {
  readonly #domain: Domain;
  #count = 0;

  constructor(domain: Domain) {
    this.#domain = domain;
  }

  get size(): number {
    return this.#domain.size;
  }

  get isDone(): boolean {
    return this.#count >= this.size;
  }

  next(): Attempt {
    const draft = this.#domain.at((this.#count++ * STRIDE) % this.size);
    return { draft, strategy: 'sweep', seed: undefined, bias: undefined, watch: 'distances' };
  }
}
