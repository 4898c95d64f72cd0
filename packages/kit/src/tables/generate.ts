import { array, constant, nat, record, tuple, type Arbitrary } from 'fast-check';
import { copyCell, isMissing, keyOf, type AnyRow } from './cells.ts';
import { withChance } from './domain.ts';
import type { Layout } from './layout.ts';

/** The chance that a row repeats the one before it, in all but its keys. */
const REPEAT_CHANCE = 0.1;
/** Up to this `maxRows`, plain fast-check uses the whole range. Above it, runs would be slow. */
const FULL_RANGE = 100;
/** A row chooses among this many of another table's keys. */
const MAX_PICK = 1023;

/** A cell that takes its value from another table, unless it is to be left unmatched. */
interface LinkedCell {
  readonly own: unknown;
  readonly pick: number | undefined;
}

/** All that is drawn for a row. Keys are made unique, and links are followed, afterwards. */
export interface Draft {
  readonly cells: readonly unknown[];
  readonly repeats: unknown;
}

/** `unmatched` gives, for each linked column, the chance that a cell keeps a value of its own. */
export function drafts(
  layout: Layout,
  unmatched: ReadonlyMap<string, number> = new Map(),
): Arbitrary<Draft[]> {
  const cells = [...layout.domains].map(([name, { cells: own }]) => {
    const chance = unmatched.get(name);
    return chance === undefined
      ? own
      : record({ own, pick: withChance(chance, constant(undefined), nat(MAX_PICK)) });
  });
  const row = record({
    cells: tuple(...cells),
    repeats: withChance(REPEAT_CHANCE, constant(true), constant(false)),
  });
  const { minRows, maxRows } = layout;
  const size = maxRows !== undefined && maxRows <= FULL_RANGE ? 'max' : undefined;
  return array(row, { minLength: minRows, maxLength: maxRows, size });
}

/** Undefined where a key has a null, which repeats freely. */
export function keyIn(row: AnyRow, key: readonly string[]): string | undefined {
  const cells = key.map((name) => row[name]);
  return cells.some(isMissing) ? undefined : keyOf(cells);
}

function* combinations(
  [name, ...rest]: readonly string[],
  spares: (name: string) => readonly unknown[],
): Iterable<AnyRow> {
  if (name === undefined) return yield {};
  for (const value of spares(name)) {
    for (const others of combinations(rest, spares)) yield { [name]: value, ...others };
  }
}

/** One key, with the values that rows have taken so far. */
class KeyValues {
  readonly #key: readonly string[];
  readonly #taken = new Set<string | undefined>();
  readonly #spare: Iterator<AnyRow, undefined>;
  readonly #isNullable: boolean;

  constructor(layout: Layout, key: readonly string[], spares: (name: string) => readonly unknown[]) {
    this.#key = key;
    this.#spare = combinations(key, spares)[Symbol.iterator]();
    this.#isNullable = key.every((name) => layout.domains.get(name)?.isNullable);
  }

  clashes(row: AnyRow): boolean {
    const value = keyIn(row, this.#key);
    return value !== undefined && this.#taken.has(value);
  }

  /** Gives the row a value that no other has, if one is left. */
  mend(row: AnyRow): boolean {
    while (this.clashes(row)) {
      const { value: spare } = this.#spare.next();
      if (spare === undefined && !this.#isNullable) return false;
      for (const name of this.#key) row[name] = spare === undefined ? null : copyCell(spare[name]);
    }
    return true;
  }

  take(row: AnyRow): void {
    this.#taken.add(keyIn(row, this.#key));
  }
}

/**
 * Turns drafts into rows. A row whose key is taken is left out, or given a spare value where `minRows`
 * needs it. `offered` has the keys that each linked column may take; too few can leave the table short.
 */
export function buildRows(
  layout: Layout,
  drawn: readonly Draft[],
  offered: ReadonlyMap<string, readonly unknown[]> = new Map(),
): AnyRow[] {
  const spares = (name: string): readonly unknown[] => offered.get(name) ?? layout.spares.get(name) ?? [];
  const keys = layout.keys.map((key) => new KeyValues(layout, key, spares));
  const keyed = new Set(layout.keys.flat());
  const resolve = (name: string, cell: unknown): unknown => {
    const values = offered.get(name);
    if (values === undefined) return cell;
    const { own, pick } = cell as LinkedCell;
    if (own === null || pick === undefined) return own;
    return values[pick % values.length] ?? (layout.domains.get(name)?.isNullable ? null : undefined);
  };
  const rows: AnyRow[] = [];
  for (const [position, { cells, repeats }] of drawn.entries()) {
    const previous = repeats === true ? rows.at(-1) : undefined;
    const row: AnyRow = {};
    for (const [index, name] of layout.names.entries()) {
      row[name] = copyCell(
        previous === undefined || keyed.has(name) ? resolve(name, cells[index]) : previous[name],
      );
    }
    if (Object.values(row).includes(undefined)) continue;
    const isNeeded = rows.length + drawn.length - position <= layout.minRows;
    if (!keys.every((key) => (isNeeded ? key.mend(row) : !key.clashes(row)))) continue;
    for (const key of keys) key.take(row);
    rows.push(row);
  }
  return rows;
}
