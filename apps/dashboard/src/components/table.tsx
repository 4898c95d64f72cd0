import type { ReactNode } from 'react';

export interface Column<Row> {
  title: string;
  cell: (row: Row) => ReactNode;
  /** Takes the width that the others leave. A table has one such column. */
  main?: boolean;
  align?: 'end';
  /** Left out at phone width. */
  wideOnly?: boolean;
  /** For a column of buttons, whose title only a screen reader needs. */
  untitled?: boolean;
}

interface TableProps<Row> {
  label: string;
  rows: readonly Row[];
  columns: readonly Column<Row>[];
  rowKey?: (row: Row) => string;
  empty?: ReactNode;
}

function cellAttributes<Row>(column: Column<Row>): object {
  return {
    className: column.wideOnly ? 'wide-only' : undefined,
    'data-main': column.main,
    'data-align': column.align,
  };
}

export function Table<Row>({ label, rows, columns, rowKey, empty }: TableProps<Row>): ReactNode {
  if (rows.length === 0) {
    return empty;
  }
  return (
    <table className="table" aria-label={label}>
      <thead>
        <tr>
          {columns.map((column) => (
            <th key={column.title} scope="col" {...cellAttributes(column)}>
              <span className={column.untitled ? 'offscreen' : undefined}>{column.title}</span>
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row, index) => (
          <tr key={rowKey?.(row) ?? index}>
            {columns.map((column) => (
              <td key={column.title} {...cellAttributes(column)}>
                {column.cell(row)}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
