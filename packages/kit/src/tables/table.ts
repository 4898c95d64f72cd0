import type { Arbitrary } from 'fast-check';
import { toArrow, type ArrowLibrary } from './arrow.ts';
import type { Column } from './column.ts';
import { asColumns, asRows, gridOf, type TableData } from './forms.ts';
import { buildRows, drafts } from './generate.ts';
import { layoutOf, type Layout, type TableOptions } from './layout.ts';
import { validateGrid } from './validate.ts';

export type ColumnsByName<Row> = { [Name in keyof Row]: Row[Name][] };

export interface Table<Row> {
  /** Tables as arrays of rows, as `aq.from` and `tableFromJSON` take them. */
  rows(): Arbitrary<Row[]>;
  /** Tables as objects of columns, as `aq.table` and `tableFromArrays` take them. */
  columns(): Arbitrary<ColumnsByName<Row>>;
  /** Throws for the first thing that the schema does not allow. Returns the rows. */
  validate(data: TableData): Row[];
  /** An Apache Arrow table with this schema's types: `toArrow(arrow, rows)` after `import * as arrow`. */
  toArrow<ArrowTable>(arrow: ArrowLibrary<ArrowTable>, data: TableData): ArrowTable;
}

/** The type of a table's rows: `RowOf<typeof orders>`. */
export type RowOf<Of> = Of extends Table<infer Row> ? Row : never;

export const layouts = new WeakMap<object, Layout>();

/** Declares a table. Throws, with the column's name, where checks contradict each other. */
export function table<Row extends Record<string, unknown>>(
  columns: { readonly [Name in keyof Row]: Column<Row[Name]> },
  options: TableOptions<NoInfer<keyof Row & string>> = {},
): Table<Row> {
  const layout = layoutOf(columns, options);
  const schema: Table<Row> = {
    rows: () => drafts(layout).map((drawn) => asRows(layout.names, buildRows(layout, drawn)) as Row[]),
    columns: () =>
      drafts(layout).map((drawn) => asColumns(layout.names, buildRows(layout, drawn)) as ColumnsByName<Row>),
    validate(data) {
      const grid = gridOf(data);
      validateGrid(layout, grid);
      return grid.rows as Row[];
    },
    toArrow: (arrow, data) => toArrow(arrow, layout, gridOf(data)),
  };
  layouts.set(schema, layout);
  return schema;
}
