import { stringify } from 'fast-check';

export type AnyRow = Record<string, unknown>;

export function isDate(value: unknown): value is Date {
  return Object.prototype.toString.call(value) === '[object Date]';
}

export function isMissing(value: unknown): value is null | undefined {
  return value === null || value === undefined;
}

/** Equal for equal cells. As in a `Map`, `NaN` equals itself and the two zeros are one. */
export function keyOf(value: unknown): string {
  if (isMissing(value)) return 'null';
  if (typeof value === 'number') return String(value);
  if (isDate(value)) return `date ${value.getTime()}`;
  return Array.isArray(value) ? `[${value.map(keyOf).join()}]` : stringify(value);
}

/** So that no two rows, and no two runs, share a date or a list. */
export function copyCell(value: unknown): unknown {
  if (isDate(value)) return new Date(value.getTime());
  return Array.isArray(value) ? value.map(copyCell) : value;
}

export function showCell(value: unknown): string {
  if (typeof value === 'number') return Object.is(value, -0) ? '-0' : String(value);
  if (isDate(value) && !Number.isNaN(value.getTime())) return value.toISOString();
  return Array.isArray(value) ? `[${value.map(showCell).join(', ')}]` : stringify(value);
}

export interface Grid {
  readonly names: readonly string[];
  readonly rows: readonly AnyRow[];
}

/** Rows are numbered from `first`. */
export function drawTable({ names, rows }: Grid, first = 0): string[] {
  const body = rows.map((row, index) => [String(first + index), ...names.map((name) => showCell(row[name]))]);
  const lines = [['', ...names], ...body];
  const widths = ['', ...names].map((_, index) =>
    lines.reduce((widest, cells) => Math.max(widest, cells[index]?.length ?? 0), 1),
  );
  const drawn = lines.map((cells) =>
    cells
      .map((cell, index) => cell.padEnd(widths[index] ?? 0))
      .join(' | ')
      .trimEnd(),
  );
  return rows.length === 0 ? [...drawn, '(no rows)'] : drawn;
}

/** A report shows this many rows on each side of the one at fault. */
const CONTEXT_ROWS = 5;

export function drawAround({ names, rows }: Grid, row: number): string[] {
  const first = Math.max(0, Math.min(row, rows.length) - CONTEXT_ROWS);
  return drawTable({ names, rows: rows.slice(first, row + CONTEXT_ROWS + 1) }, first).map(
    (line) => `  ${line}`,
  );
}
