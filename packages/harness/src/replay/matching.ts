import { readFileSync } from 'node:fs';
import { groupBy } from '@longcheck/protocol/group-by';
import type { PropertyIdentity, PropertyInfo } from '@longcheck/protocol/property';
import { TITLE_SEPARATOR } from '@longcheck/protocol/property-names';

const QUOTES = ["'", '"', '`'];

/** A title as a whole string in a file. One that is built at run time never stands there so. */
function quoted(title: string, quote: string): string {
  return quote + (title.includes(quote) ? title.replaceAll(quote, `\\${quote}`) : title) + quote;
}

function occurrences(source: string, title: string): number {
  return QUOTES.reduce((sum, quote) => sum + source.split(quoted(title, quote)).length - 1, 0);
}

function titlesOf({ name }: PropertyIdentity): string[] {
  return name.split(TITLE_SEPARATOR);
}

/** The one test of this title in a file now stands in another suite of it. */
function changesSuite(old: PropertyIdentity, current: PropertyIdentity, source: string): boolean {
  const title = titlesOf(old).at(-1) ?? '';
  return old.name !== current.name && title === titlesOf(current).at(-1) && occurrences(source, title) === 1;
}

/**
 * Finds a property among those that have stored examples, also under the name it had before. A wrong guess
 * costs one run and no false failure: the property's own arbitraries make the input.
 */
export class PropertyMatcher {
  readonly #root: string;
  readonly #stored: readonly PropertyInfo[];
  readonly #byName: ReadonlyMap<string, readonly PropertyInfo[]>;
  readonly #sources = new Map<string, string | undefined>();
  readonly #written = new Map<PropertyIdentity, boolean>();

  constructor(root: string, stored: readonly PropertyInfo[]) {
    const byId = new Map<string, PropertyInfo>();
    stored.forEach((property) => byId.set(property.id, property));
    this.#root = root;
    this.#stored = [...byId.values()];
    this.#byName = groupBy(this.#stored, ({ name }) => name);
  }

  /** The ids under which examples of `current` are stored. */
  idsOf(current: PropertyIdentity, fingerprint: () => PropertyInfo['fingerprint']): string[] {
    const namesakes = this.#byName.get(current.name) ?? [];
    const inTest = namesakes.filter((old) => old.file === current.file);
    const own = inTest.find((old) => old.position === current.position);
    const isAlike = (old: PropertyInfo): boolean => old.fingerprint === fingerprint();
    const earlier = [
      inTest.filter((old) => old !== own && isAlike(old) && !(own !== undefined && isAlike(own))),
      namesakes.filter((old) => this.#hasMovedTo(old, current)),
      this.#stored.filter((old) => old !== own && isAlike(old) && this.#isRenamedTo(old, current)),
    ].find((matches) => matches.length > 0);
    const followed = earlier?.length === 1 ? earlier[0] : undefined;
    return [own, followed].flatMap((property) => property?.id ?? []);
  }

  /** The same test, in another file than the one that no longer has it. */
  #hasMovedTo(old: PropertyInfo, current: PropertyIdentity): boolean {
    if (old.position !== current.position || old.file === current.file) {
      return false;
    }
    return this.#sourceOf(old.file) === undefined || (!this.#isWritten(old) && this.#isWritten(current));
  }

  #isRenamedTo(old: PropertyInfo, current: PropertyIdentity): boolean {
    const source = this.#sourceOf(old.file);
    if (source === undefined) {
      return true;
    }
    const hasLeft =
      !this.#isWritten(old) || (old.file === current.file && changesSuite(old, current, source));
    // Where titles are built at run time, one that is not in the file may well be there.
    return hasLeft && this.#isWritten(current);
  }

  #isWritten(property: PropertyIdentity): boolean {
    let isWritten = this.#written.get(property);
    if (isWritten === undefined) {
      const source = this.#sourceOf(property.file) ?? '';
      isWritten = titlesOf(property).every((title) =>
        QUOTES.some((quote) => source.includes(quoted(title, quote))),
      );
      this.#written.set(property, isWritten);
    }
    return isWritten;
  }

  #sourceOf(file: string): string | undefined {
    if (!this.#sources.has(file)) {
      try {
        this.#sources.set(file, readFileSync(`${this.#root}/${file}`, 'utf8'));
      } catch {
        this.#sources.set(file, undefined);
      }
    }
    return this.#sources.get(file);
  }
}
