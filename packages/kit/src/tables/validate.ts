import { failure } from '../failure.ts';
import { drawAround, showCell, type Grid } from './cells.ts';
import { keyIn } from './generate.ts';
import type { Layout } from './layout.ts';

/** Throws for the first thing in the table that the schema does not allow. */
export function validateGrid(layout: Layout, grid: Grid): void {
  const { names, rows } = grid;
  const refuse = (headline: string, row: number, ...details: string[]): never => {
    throw failure('TableError', headline, [...details, ...drawAround(grid, row)]);
  };
  const absent = layout.names.find((name) => !names.includes(name));
  if (absent !== undefined && names.length + rows.length > 0) refuse(`Column ${absent} is absent`, 0);
  const extra = names.find((name) => !layout.domains.has(name));
  if (extra !== undefined) refuse(`Column ${extra} is not in the schema`, 0);
  if (rows.length < layout.minRows) refuse('The table has too few rows', 0, `It needs ${layout.minRows}.`);
  if (rows.length > (layout.maxRows ?? Infinity)) {
    refuse('The table has too many rows', rows.length, `It may have ${layout.maxRows}.`);
  }
  for (const [name, domain] of layout.domains) {
    for (const [index, row] of rows.entries()) {
      const fault = domain.fault(row[name]);
      if (fault !== undefined)
        refuse(`Column ${name} has ${fault}`, index, `In row ${index}: ${showCell(row[name])}`);
    }
  }
  for (const key of layout.keys) {
    const firstRows = new Map<string, number>();
    for (const [index, row] of rows.entries()) {
      const value = keyIn(row, key);
      if (value === undefined) continue;
      const first = firstRows.get(value);
      if (first !== undefined)
        refuse(`Column ${key.join(' with ')} has a duplicate`, index, `In rows ${first} and ${index}.`);
      firstRows.set(value, index);
    }
  }
}
