import { isMissing, type Grid } from './cells.ts';
import type { Definition } from './column.ts';
import type { Layout } from './layout.ts';

/** The part of `apache-arrow` that is used. It is the project's own copy, so it is passed in. */
export interface ArrowLibrary<Table> {
  readonly Table: new () => Table;
  readonly Bool: new () => object;
  readonly Float64: new () => object;
  readonly Utf8: new () => object;
  readonly TimestampMillisecond: new () => object;
  readonly List: new (item: never) => object;
  readonly Field: new (name: string, type: never, nullable: boolean) => object;
  vectorFromArray(values: never, type: never): unknown;
}

interface ArrowType {
  readonly typeId: number;
  readonly children?: readonly { readonly type: ArrowType }[] | null;
}

interface ArrowTable {
  readonly numRows: number;
  readonly schema: { readonly fields: readonly { readonly name: string; readonly type: ArrowType }[] };
  getChild(name: string): Iterable<unknown>;
}

/** `Type.Date` and `Type.Timestamp`, which Arrow reads as milliseconds. */
const DATE_TYPES = [8, 10];
/** `Type.List`, `Type.FixedSizeList` and `Type.LargeList`. */
const LIST_TYPES = [12, 16, 21];

export function isArrowTable(data: object): data is ArrowTable {
  return typeof (data as Partial<ArrowTable>).getChild === 'function' && 'schema' in data;
}

function readCell(cell: unknown, type: ArrowType): unknown {
  if (isMissing(cell)) return null;
  if (DATE_TYPES.includes(type.typeId)) return new Date(Number(cell));
  const item = LIST_TYPES.includes(type.typeId) ? type.children?.[0] : undefined;
  if (item !== undefined) return Array.from(cell as Iterable<unknown>, (each) => readCell(each, item.type));
  return typeof cell === 'bigint' && Number.isSafeInteger(Number(cell)) ? Number(cell) : cell;
}

export function fromArrow(table: ArrowTable): Grid {
  const { fields } = table.schema;
  const columns = fields.map(({ name, type }) =>
    Array.from(table.getChild(name), (cell) => readCell(cell, type)),
  );
  const rows = Array.from({ length: table.numRows }, (_, row) =>
    Object.fromEntries(fields.map(({ name }, index) => [name, columns[index]?.[row]])),
  );
  return { names: fields.map(({ name }) => name), rows };
}

function typeOf(arrow: ArrowLibrary<unknown>, definition: Definition): object {
  switch (definition.type) {
    case 'integer':
    case 'float':
      return new arrow.Float64();
    case 'string':
      return new arrow.Utf8();
    case 'boolean':
      return new arrow.Bool();
    case 'date':
      return new arrow.TimestampMillisecond();
    case 'category':
      return definition.values.every((value) => typeof value === 'number')
        ? new arrow.Float64()
        : new arrow.Utf8();
    case 'list':
      return new arrow.List(new arrow.Field('item', typeOf(arrow, definition.item) as never, true) as never);
  }
}

/** Arrow cannot infer the type of an empty column, nor of most lists, so the schema supplies each. */
export function toArrow<Table>(arrow: ArrowLibrary<Table>, layout: Layout, { rows }: Grid): Table {
  const vectors = [...layout.domains].map(([name, { definition }]) => {
    const cells = rows.map((row) => row[name]);
    return [name, arrow.vectorFromArray(cells as never, typeOf(arrow, definition) as never)];
  });
  return Reflect.construct(arrow.Table, [Object.fromEntries(vectors)]) as Table;
}
