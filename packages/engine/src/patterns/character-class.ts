const LAST_CODE_POINT = 0x10ffff;
/** A class with nothing in printable ASCII is represented by its first members. */
const MAX_SAMPLES = 64;

export const PRINTABLE = Array.from({ length: 95 }, (_, offset) => String.fromCharCode(32 + offset));
const UNUSUAL = Array.from('\0\t\n\r\u007f\u00a0éÉЖ\u0301\u2028中😀');

/** One character of a pattern. The regular expression engine itself says what belongs to it. */
export class CharacterClass {
  readonly #pattern: RegExp;
  readonly #written: readonly string[];
  #samples: string[] | undefined;
  #notable: readonly string[] | undefined;

  /** `written` are the code points that its source names. */
  constructor(source: string, flags: string, written: readonly number[] = []) {
    this.#pattern = new RegExp(`^(?:${source})$`, flags);
    this.#written = written.map((code) => String.fromCodePoint(code));
  }

  has(character: string): boolean {
    return this.#pattern.test(character);
  }

  /** Its printable members, or else its first. Stored examples of `tables` and `http` depend on this order. */
  get samples(): readonly string[] {
    if (this.#samples !== undefined) return this.#samples;
    const found = PRINTABLE.filter((character) => this.has(character));
    const last = found.length === 0 ? LAST_CODE_POINT : -1;
    for (let code = 0; code <= last && found.length < MAX_SAMPLES; code++) {
      if (this.has(String.fromCodePoint(code))) found.push(String.fromCodePoint(code));
    }
    return (this.#samples = found);
  }

  /** The members that a search should try. Unlike `samples`, these seldom take a scan of all Unicode. */
  get notable(): readonly string[] {
    if (this.#notable !== undefined) return this.#notable;
    const isMember = (character: string): boolean => this.has(character);
    const usual = [...new Set([...PRINTABLE, ...this.#written])].filter(isMember);
    // Most alphabets lack the unusual characters, so they stand in only for a class with few others.
    const found = usual.length > 8 ? usual : [...usual, ...UNUSUAL.filter(isMember)];
    return (this.#notable = found.length > 0 ? found : this.samples);
  }
}
