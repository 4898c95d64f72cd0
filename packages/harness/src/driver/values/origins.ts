import type { FastCheckModule } from '../subject.ts';
import { isObject, partsOf } from './objects.ts';

export interface Mapping {
  readonly mapper: (input: never) => unknown;
  readonly input: unknown;
}

/** Which `map` made each object of a value, and which constants it was picked among. */
export class Origins {
  readonly #fastCheck: FastCheckModule;
  /** Most values are plain, and nobody asks. So these are looked into only at the first question. */
  readonly #unread: (Mapping & { readonly output: unknown })[] = [];
  readonly #mappings = new Map<object, Mapping | undefined>();
  readonly #rivals = new Map<unknown, readonly unknown[]>();

  constructor(fastCheck: FastCheckModule) {
    this.#fastCheck = fastCheck;
  }

  mapped(mapper: Mapping['mapper'], input: unknown, output: unknown): void {
    this.#unread.push({ mapper, input, output });
  }

  picked(value: unknown, among: readonly unknown[]): void {
    this.#rivals.set(value, among);
  }

  /** The first `map` that returned the object, or something that holds it, without having been given it. */
  mappingOf(value: object): Mapping | undefined {
    for (const mapping of this.#unread.splice(0)) {
      this.#claim(mapping.input, undefined);
      this.#claim(mapping.output, mapping);
    }
    return this.#mappings.get(value);
  }

  /** The other constants of its `fc.constantFrom`. */
  rivalsOf(value: object): unknown[] {
    return this.#rivals.get(value)?.filter((other) => other !== value) ?? [];
  }

  #claim(value: unknown, mapping: Mapping | undefined): void {
    if (isObject(value) && !this.#mappings.has(value)) {
      this.#mappings.set(value, mapping);
      partsOf(value, this.#fastCheck).forEach((part) => this.#claim(part, mapping));
    }
  }
}
