import { requireWhole } from '../failure.ts';
import type { Definition } from './column.ts';
import { domainOf, type ColumnDomain } from './domain.ts';

export interface TableOptions<Name extends string = string> {
  /** The default is 0. */
  readonly minRows?: number;
  /** Without it, plain fast-check makes about ten rows, and a search more for as long as that pays. */
  readonly maxRows?: number;
  /** The column, or the columns together, that tell rows apart. They may not be null. */
  readonly index?: Name | readonly Name[];
}

/** A table's schema, checked for contradictions. */
export interface Layout {
  readonly names: readonly string[];
  readonly domains: ReadonlyMap<string, ColumnDomain>;
  readonly minRows: number;
  readonly maxRows: number | undefined;
  /** Sets of columns whose values may not repeat. No column is in two of them. */
  readonly keys: readonly (readonly string[])[];
  /** For each column of a key, different values to fall back on: `minRows` of them, if it has that many. */
  readonly spares: ReadonlyMap<string, readonly unknown[]>;
}

function refuse(name: string, reason: string): never {
  throw new RangeError(`Column ${name} is impossible: ${reason}.`);
}

function named(name: string, definition: Definition): ColumnDomain {
  if (name === '__proto__') refuse(name, 'a plain object cannot have that key');
  try {
    return domainOf(definition);
  } catch (error) {
    if (error instanceof RangeError) refuse(name, error.message.replace(/\.$/, ''));
    throw error;
  }
}

export function layoutOf(columns: Readonly<Record<string, Definition>>, options: TableOptions): Layout {
  const names = Object.keys(columns);
  if (names.length === 0) throw new RangeError('A table needs at least one column.');
  const domains = new Map(
    Object.entries(columns).map(([name, definition]) => [name, named(name, definition)]),
  );
  const minRows = requireWhole('minRows', options.minRows ?? 0, 0);
  const maxRows =
    options.maxRows === undefined ? undefined : requireWhole('maxRows', options.maxRows, minRows);
  const index = [...new Set([options.index ?? []].flat())];
  for (const name of index) {
    if (!domains.has(name)) throw new RangeError(`The index names ${name}, which is not a column.`);
    if (domains.get(name)?.isNullable) refuse(name, 'it is in the index, so it cannot have nulls');
  }
  const unique = names.filter((name) => columns[name]?.checks.unique === true);
  const keys = unique.map((name) => [name]);
  if (index.length > 0 && !index.some((name) => unique.includes(name))) keys.push(index);
  const spares = new Map(
    keys.flat().map((name) => [name, minRows === 0 ? [] : (domains.get(name)?.distinct(minRows) ?? [])]),
  );
  for (const key of keys) {
    const capacity = key.reduce((product, name) => product * (spares.get(name)?.length ?? 0), 1);
    if (capacity < minRows && !key.some((name) => domains.get(name)?.isNullable)) {
      refuse(key.join(' with '), `it must be unique in ${minRows} rows, but has only ${capacity} values`);
    }
  }
  return { names, domains, minRows, maxRows, keys, spares };
}
