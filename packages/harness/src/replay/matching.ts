import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { PropertyIdentity, PropertyInfo } from '@longcheck/protocol/property';
import { TITLE_SEPARATOR } from '../hook/identity.ts';

/** How often a title stands in a file as a whole string. One that is built at run time never does. */
function occurrences(source: string | undefined, title: string): number {
  const quoted = ["'", '"', '`'].map((quote) => quote + title.replaceAll(quote, `\\${quote}`) + quote);
  return quoted.reduce((sum, text) => sum + (source ?? '').split(text).length - 1, 0);
}

function titlesOf({ name }: PropertyIdentity): string[] {
  return name.split(TITLE_SEPARATOR);
}

/** The one test of this title in a file now stands in another suite of it. */
function changesSuite(old: PropertyInfo, current: PropertyInfo, source: string | undefined): boolean {
  const title = titlesOf(old).at(-1) ?? '';
  return old.name !== current.name && title === titlesOf(current).at(-1) && occurrences(source, title) === 1;
}

/**
 * Finds a property among those that have stored examples, also under the name it had before. A wrong guess
 * costs one run and no false failure: the property's own arbitraries make the input.
 */
export class PropertyMatcher {
  readonly #root: string;
  readonly #byId: ReadonlyMap<string, PropertyInfo>;
  readonly #sources = new Map<string, string | undefined>();
  readonly #written = new Map<string, boolean>();

  constructor(root: string, stored: readonly PropertyInfo[]) {
    this.#root = root;
    this.#byId = new Map(stored.map((property) => [property.id, property]));
  }

  get isEmpty(): boolean {
    return this.#byId.size === 0;
  }

  /** The ids under which examples of `current` are stored. */
  idsOf(current: PropertyInfo): string[] {
    const own = this.#byId.get(current.id);
    const others = [...this.#byId.values()].filter((old) => old !== own);
    const alike = others.filter((old) => old.fingerprint === current.fingerprint);
    const isUnchanged = own !== undefined && own.fingerprint === current.fingerprint;
    const earlier = [
      alike.filter((old) => !isUnchanged && old.file === current.file && old.name === current.name),
      others.filter((old) => this.#hasMovedTo(old, current)),
      alike.filter((old) => this.#isRenamedTo(old, current)),
    ].find((matches) => matches.length > 0);
    const followed = earlier?.length === 1 ? earlier[0] : undefined;
    return [own, followed].flatMap((property) => property?.id ?? []);
  }

  /** The same test, in another file than the one that no longer has it. */
  #hasMovedTo(old: PropertyInfo, current: PropertyInfo): boolean {
    if (old.name !== current.name || old.position !== current.position || old.file === current.file) {
      return false;
    }
    return this.#sourceOf(old.file) === undefined || (!this.#isWritten(old) && this.#isWritten(current));
  }

  #isRenamedTo(old: PropertyInfo, current: PropertyInfo): boolean {
    const source = this.#sourceOf(old.file);
    const hasLeft =
      !this.#isWritten(old) || (old.file === current.file && changesSuite(old, current, source));
    // Where titles are built at run time, one that is not in the file may well be there.
    return source === undefined || (hasLeft && this.#isWritten(current));
  }

  #isWritten(property: PropertyInfo): boolean {
    const isWritten =
      this.#written.get(property.id) ??
      titlesOf(property).every((title) => occurrences(this.#sourceOf(property.file), title) > 0);
    this.#written.set(property.id, isWritten);
    return isWritten;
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
