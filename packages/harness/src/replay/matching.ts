import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { PropertyIdentity, PropertyInfo } from '@longcheck/protocol/property';
import { TITLE_SEPARATOR } from '../hook/identity.ts';
import type { StoredExample } from './store.ts';

interface StoredProperty {
  readonly info: PropertyInfo;
  readonly examples: StoredExample[];
}

/** How often a title stands in a file as a whole string. One that is built at run time never does. */
function occurrences(source: string | undefined, title: string): number {
  const quoted = ["'", '"', '`'].map((quote) => quote + title.replaceAll(quote, `\\${quote}`) + quote);
  return quoted.reduce((sum, text) => sum + (source ?? '').split(text).length - 1, 0);
}

function titlesOf({ name }: PropertyIdentity): string[] {
  return name.split(TITLE_SEPARATOR);
}

/**
 * Finds the stored examples of a property, also under the name it had before. A wrong guess costs one run
 * and no false failure: the property's own arbitraries make the input.
 */
export class ExampleIndex {
  readonly #root: string;
  readonly #byId = new Map<string, StoredProperty>();
  readonly #sources = new Map<string, string | undefined>();

  constructor(root: string, examples: readonly StoredExample[]) {
    this.#root = root;
    for (const example of examples) {
      const stored = this.#byId.get(example.property.id) ?? { info: example.property, examples: [] };
      stored.examples.push(example);
      this.#byId.set(stored.info.id, stored);
    }
  }

  get isEmpty(): boolean {
    return this.#byId.size === 0;
  }

  examplesOf(current: PropertyInfo): StoredExample[] {
    const own = this.#byId.get(current.id);
    const others = [...this.#byId.values()].filter((stored) => stored !== own);
    const alike = others.filter(({ info }) => info.fingerprint === current.fingerprint);
    const isUnchanged = own !== undefined && own.info.fingerprint === current.fingerprint;
    const earlier = [
      alike.filter(({ info }) => !isUnchanged && info.file === current.file && info.name === current.name),
      others.filter(({ info }) => this.#hasMovedTo(info, current)),
      alike.filter(({ info }) => this.#isRenamedTo(info, current)),
    ].find((matches) => matches.length > 0);
    const followed = earlier?.length === 1 ? earlier[0] : undefined;
    return [...(own?.examples ?? []), ...(followed?.examples ?? [])];
  }

  /** The same test, in another file than the one that no longer has it. */
  #hasMovedTo(old: PropertyInfo, current: PropertyInfo): boolean {
    if (old.name !== current.name || old.position !== current.position || old.file === current.file) {
      return false;
    }
    return this.#sourceOf(old.file) === undefined || (this.#hasLeft(old) && this.#isWritten(current));
  }

  #isRenamedTo(old: PropertyInfo, current: PropertyInfo): boolean {
    const oldSource = this.#sourceOf(old.file);
    const title = titlesOf(old).at(-1) ?? '';
    const keepsTitle = old.name !== current.name && title === titlesOf(current).at(-1);
    if (old.file === current.file && keepsTitle && occurrences(oldSource, title) === 1) {
      // One title under several suites that are named at run time is as many tests.
      return this.#isWritten(current);
    }
    return oldSource === undefined || (this.#hasLeft(old) && this.#isWritten(current));
  }

  #hasLeft(old: PropertyInfo): boolean {
    return !this.#isWritten(old);
  }

  #isWritten(property: PropertyInfo): boolean {
    const source = this.#sourceOf(property.file);
    return titlesOf(property).every((title) => occurrences(source, title) > 0);
  }

  #sourceOf(file: string): string | undefined {
    if (!this.#sources.has(file)) {
      try {
        this.#sources.set(file, readFileSync(join(this.#root, file), 'utf8'));
      } catch {
        this.#sources.set(file, undefined);
      }
    }
    return this.#sources.get(file);
  }
}
