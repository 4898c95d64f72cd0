import { failure } from '../failure.ts';
import { drawAround, isDate, isMissing, keyOf, showCell, type AnyRow, type Grid } from './cells.ts';
import { gridOf, type TableData } from './forms.ts';

export interface CompareOptions {
  /** Two numbers are equal if they differ by at most this, times the larger of 1 and their sizes. The default is 0. */
  readonly tolerance?: number;
  /** Sorts both tables by these columns first, so that the order of their rows does not matter. */
  readonly sortBy?: readonly string[];
}

function isClose(left: unknown, right: unknown, tolerance: number): boolean {
  if (Array.isArray(left) && Array.isArray(right)) {
    return (
      left.length === right.length && left.every((item, index) => isClose(item, right[index], tolerance))
    );
  }
  if (
    typeof left === 'number' &&
    typeof right === 'number' &&
    Number.isFinite(left) &&
    Number.isFinite(right)
  ) {
    return Math.abs(left - right) <= tolerance * Math.max(1, Math.abs(left), Math.abs(right));
  }
  return keyOf(left) === keyOf(right);
}

/** A total order: numbers by size, and then all else by its key. */
function compareCells(left: unknown, right: unknown): number {
  const size = (cell: unknown): number => (typeof cell === 'number' || isDate(cell) ? Number(cell) : NaN);
  const [leftSize, rightSize] = [size(left), size(right)];
  if (Number.isNaN(leftSize) !== Number.isNaN(rightSize)) return Number.isNaN(leftSize) ? 1 : -1;
  const [one, other] = Number.isNaN(leftSize) ? [keyOf(left), keyOf(right)] : [leftSize, rightSize];
  return Number(one > other) - Number(one < other);
}

function sorted({ names, rows }: Grid, sortBy: readonly string[]): Grid {
  if (sortBy.length === 0 || rows.length === 0) return { names, rows };
  const stranger = sortBy.find((name) => !names.includes(name));
  if (stranger !== undefined)
    throw failure('TableError', `Column ${stranger} is absent, so it cannot be sorted by`, []);
  // The other columns break ties, or rows with equal keys would still have to be in the same order.
  const order = [...sortBy, ...names.toSorted()];
  const compare = (left: AnyRow, right: AnyRow): number =>
    order.reduce((result, name) => result || compareCells(left[name], right[name]), 0);
  return { names, rows: rows.toSorted(compare) };
}

/** Part of the first line, so that a lost value and a wrong one are different failures. */
function describeDifference(cell: unknown): string {
  if (isMissing(cell)) return 'a missing value';
  if (typeof cell !== 'number' || Number.isFinite(cell)) return 'another value';
  return Number.isNaN(cell) ? 'a value that is not a number' : 'an infinite value';
}

/** Throws for the first cell that differs. The order of columns does not matter, and `NaN` equals itself. */
export function assertSameTable(
  actualData: TableData,
  expectedData: TableData,
  options: CompareOptions = {},
): void {
  const { tolerance = 0, sortBy = [] } = options;
  if (!(tolerance >= 0)) throw new RangeError('tolerance must be a number of at least 0.');
  const actual = sorted(gridOf(actualData), sortBy);
  const expected = sorted(gridOf(expectedData), sortBy);
  const refuse = (headline: string, row: number, ...details: string[]): never => {
    const tables = ['Actual:', ...drawAround(actual, row), 'Expected:', ...drawAround(expected, row)];
    throw failure('TableMismatch', headline, [...details, ...tables]);
  };
  if (actual.names.length > 0 && expected.names.length > 0) {
    const absent = expected.names.find((name) => !actual.names.includes(name));
    if (absent !== undefined) refuse(`Column ${absent} is absent`, 0);
    const extra = actual.names.find((name) => !expected.names.includes(name));
    if (extra !== undefined) refuse(`Column ${extra} is not expected`, 0);
  }
  const shared = Math.min(actual.rows.length, expected.rows.length);
  if (actual.rows.length !== expected.rows.length) {
    const counts = `It has ${actual.rows.length}, and should have ${expected.rows.length}.`;
    refuse(`The table has too ${actual.rows.length === shared ? 'few' : 'many'} rows`, shared, counts);
  }
  for (const [index, row] of actual.rows.entries()) {
    for (const name of new Set([...expected.names, ...actual.names])) {
      const [cell, wanted] = [row[name], expected.rows[index]?.[name]];
      if (isClose(cell, wanted, tolerance)) continue;
      const where = `In row ${index}: ${showCell(cell)}, where ${showCell(wanted)} is expected`;
      refuse(`Column ${name} differs, with ${describeDifference(cell)}`, index, where);
    }
  }
}
