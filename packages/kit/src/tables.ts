// The public surface of `longcheck/tables`.
export { column } from './tables/column.ts';
export type { Column } from './tables/column.ts';
export { assertSameTable } from './tables/compare.ts';
export type { CompareOptions } from './tables/compare.ts';
export type { TableData } from './tables/forms.ts';
export type { TableOptions } from './tables/layout.ts';
export { related } from './tables/related.ts';
export type { Link, Related } from './tables/related.ts';
export { table } from './tables/table.ts';
export type { RowOf, Table } from './tables/table.ts';
