import { stringify } from 'fast-check';
import { failure } from '../failure.ts';
import { printedAs } from '../property.ts';
import { drawTable, isMissing, type AnyRow, type Grid } from './cells.ts';
import { fromArrow, isArrowTable } from './arrow.ts';

/** An array of rows, an object of columns, an Arquero table or an Apache Arrow table. */
export type TableData = object;

function notATable(what: string, value: unknown): Error {
  return failure('TableError', `Expected ${what}`, [`  but got ${stringify(value).slice(0, 200)}`]);
}

function isIterable(value: unknown): value is Iterable<unknown> {
  return typeof value === 'object' && value !== null && Symbol.iterator in value;
}

function fromColumns(data: object): Grid {
  const columns = Object.entries(data).map(([name, cells]): [string, unknown[]] => {
    if (!isIterable(cells)) throw notATable(`an array in column ${name}`, cells);
    return [name, Array.from(cells)];
  });
  const length = columns[0]?.[1].length ?? 0;
  if (columns.some(([, cells]) => cells.length !== length)) {
    const lengths = columns.map(([name, cells]) => `  ${name}: ${cells.length}`);
    throw failure('TableError', 'The columns differ in length', lengths);
  }
  const rows = Array.from({ length }, (_, row) =>
    Object.fromEntries(columns.map(([name, cells]) => [name, cells[row]])),
  );
  return { names: Object.keys(data), rows };
}

/** `names` is empty for an empty array of rows, which says nothing about its columns. */
export function gridOf(data: unknown): Grid {
  if (typeof data !== 'object' || data === null || 'then' in data) throw notATable('a table', data);
  if (isArrowTable(data)) return fromArrow(data);
  if (!isIterable(data)) return fromColumns(data);
  const rows = Array.from(data, (row): AnyRow => {
    if (isMissing(row) || typeof row !== 'object' || Array.isArray(row))
      throw notATable('an object for each row', row);
    return { ...row };
  });
  const { columnNames } = data as { columnNames?: () => string[] };
  return { names: columnNames?.call(data) ?? [...new Set(rows.flatMap((row) => Object.keys(row)))], rows };
}

export function printGrid(grid: Grid): string {
  return `\n${drawTable(grid).join('\n')}\n`;
}

export function asRows(names: readonly string[], rows: AnyRow[]): AnyRow[] {
  return printedAs(rows, () => printGrid({ names, rows }));
}

export function asColumns(names: readonly string[], rows: AnyRow[]): Record<string, unknown[]> {
  const columns = Object.fromEntries(names.map((name) => [name, rows.map((row) => row[name])]));
  return printedAs(columns, () => printGrid({ names, rows }));
}
