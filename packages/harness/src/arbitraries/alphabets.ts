import type { Alphabet } from '@longcheck/engine/tree/node';
import { compareUnits } from '@longcheck/protocol/simpler';

/** An alphabet up to this size is written out and sorted. */
const MAX_LISTED_UNITS = 1024;

/** The longest decomposed grapheme that fast-check generates. */
const MAX_MAPPED_UNIT_LENGTH = 8;

const MAX_REMEMBERED_UNITS = 8192;
const CODES_IN_TABLE = 256;

function alphabetOf(
  size: number,
  longest: number,
  at: Alphabet['at'],
  lookUp: Alphabet['indexOf'],
): Alphabet {
  // Every unit of every mutated text is looked up, and nearly all are one code unit. 0 stands for not yet asked.
  const byCode: number[] = [];
  function indexOf(unit: string): number {
    const code = unit.charCodeAt(0);
    if (unit.length !== 1 || code >= CODES_IN_TABLE) {
      return lookUp(unit);
    }
    while (byCode.length <= code) {
      byCode.push(0);
    }
    return (byCode[code] ||= lookUp(unit) + 2) - 2;
  }

  /** The shortest unit first, since a longer one is rarely meant where a character would do. */
  function unitAt(text: string, start: number): string | undefined {
    for (let end = start + 1; end <= Math.min(text.length, start + longest); end++) {
      const unit = text.slice(start, end);
      if (indexOf(unit) >= 0) {
        return unit;
      }
    }
    return undefined;
  }

  function split(text: string): string[] {
    const isWordy = size <= MAX_LISTED_UNITS && text.length <= longest;
    if (text.length > 1 && isWordy && indexOf(text) >= 0) {
      return [text];
    }
    const units: string[] = [];
    for (let start = 0; start < text.length;) {
      const unit = unitAt(text, start);
      if (unit !== undefined) {
        units.push(unit);
      }
      start += unit?.length ?? 1;
    }
    return units;
  }
  return { size, at, indexOf, split };
}

export function listedAlphabet(values: readonly unknown[]): Alphabet | undefined {
  if (values.length === 0 || !values.every((value) => typeof value === 'string')) {
    return undefined;
  }
  const units = [...new Set(values)].sort(compareUnits);
  const indexes = new Map(units.map((unit, index) => [unit, index]));
  return alphabetOf(
    units.length,
    units.at(-1)?.length ?? 0,
    (index) => units[index] as string,
    (unit) => indexes.get(unit) ?? -1,
  );
}

/** Undefined for an alphabet too large to write out. */
export function unitsOf(alphabet: Alphabet | undefined): string[] | undefined {
  if (alphabet === undefined || alphabet.size > MAX_LISTED_UNITS) {
    return undefined;
  }
  return Array.from({ length: alphabet.size }, (_, index) => alphabet.at(index));
}

function isCharacter(value: unknown): boolean {
  return typeof value === 'string' && value.length <= 2 && Array.from(value).length === 1;
}

/** The alphabet of integers mapped to characters, as fast-check's own string units are. */
export function mappedAlphabet(
  range: { readonly min: number; readonly max: number },
  toUnit: (value: number) => unknown,
  fromUnit: ((unit: string) => unknown) | undefined,
): Alphabet | undefined {
  const size = range.max - range.min + 1;
  // A mapper that is not pure, such as a counter, has no alphabet.
  if ((size > MAX_LISTED_UNITS && fromUnit === undefined) || !isCharacter(toUnit(range.min))) {
    return undefined;
  }
  if (size <= MAX_LISTED_UNITS || fromUnit === undefined) {
    const units = Array.from({ length: size }, (_, index) => toUnit(range.min + index));
    const isPure = units.every((unit, index) => unit === toUnit(range.min + index));
    return isPure && units.every(isCharacter) ? listedAlphabet(units) : undefined;
  }
  const last = toUnit(range.max);
  if (typeof last !== 'string' || last.length > MAX_MAPPED_UNIT_LENGTH) {
    return undefined;
  }

  const indexes = new Map<string, number>();
  const lookUp = (unit: string): number => {
    try {
      const value = fromUnit(unit) as number;
      // The round trip makes this sound whatever the unmapper does.
      const fits =
        Number.isInteger(value) && value >= range.min && value <= range.max && toUnit(value) === unit;
      return fits ? value - range.min : -1;
    } catch {
      return -1;
    }
  };
  const indexOf = (unit: string): number => {
    let index = indexes.get(unit);
    if (index === undefined) {
      if (indexes.size === MAX_REMEMBERED_UNITS) {
        indexes.clear();
      }
      index = lookUp(unit);
      indexes.set(unit, index);
    }
    return index;
  };
  return alphabetOf(size, MAX_MAPPED_UNIT_LENGTH, (index) => toUnit(range.min + index) as string, indexOf);
}

export function joinedAlphabet(parts: readonly (Alphabet | undefined)[]): Alphabet | undefined {
  if (!parts.every((part) => part !== undefined)) {
    return undefined;
  }
  const listed = parts.map(unitsOf);
  if (listed.every((units) => units !== undefined)) {
    return listedAlphabet(listed.flat());
  }
  let size = 0;
  const placed = parts.map((part) => {
    size += part.size;
    return { part, start: size - part.size };
  });
  const at = (index: number): string => {
    const { part, start } = placed.findLast((entry) => entry.start <= index) as (typeof placed)[number];
    return part.at(index - start);
  };
  const indexOf = (unit: string): number => {
    const holder = placed.find((entry) => entry.part.indexOf(unit) >= 0);
    return holder === undefined ? -1 : holder.start + holder.part.indexOf(unit);
  };
  return alphabetOf(size, MAX_MAPPED_UNIT_LENGTH, at, indexOf);
}
