import { stringify, tuple, type Arbitrary } from 'fast-check';
import { printedAs } from '../property.ts';
import { isMissing, keyOf, type AnyRow } from './cells.ts';
import { requireChance, sometimes, type ColumnDomain } from './domain.ts';
import { asColumns, asRows } from './forms.ts';
import { buildRows, drafts, type Draft } from './generate.ts';
import type { Layout } from './layout.ts';
import { layouts, type ColumnsByName, type Table } from './table.ts';

type ColumnPath<Rows> = { [Name in keyof Rows & string]: `${Name}.${keyof Rows[Name] & string}` }[keyof Rows &
  string];

/** The values of column `from` are taken from column `to` of another table. */
export interface Link<Path extends string = string> {
  readonly from: Path;
  readonly to: Path;
  /** The chance that a row has a value of its own instead, which may match nothing. The default is 0. */
  readonly unmatched?: number;
}

export interface Related<Rows> {
  rows(): Arbitrary<{ [Name in keyof Rows]: Rows[Name][] }>;
  columns(): Arbitrary<{ [Name in keyof Rows]: ColumnsByName<Rows[Name]> }>;
}

interface End {
  readonly table: string;
  readonly column: string;
  readonly domain: ColumnDomain;
}

interface Edge {
  readonly from: End;
  readonly to: End;
  readonly unmatched: number;
}

function locate(tables: ReadonlyMap<string, Layout>, path: string): End {
  for (const [table, { domains }] of tables) {
    for (const [column, domain] of domains)
      if (path === `${table}.${column}`) return { table, column, domain };
  }
  throw new RangeError(`A link names ${path}, which is not a column. Write it as table.column.`);
}

function fits(domain: ColumnDomain, value: unknown): boolean {
  return !isMissing(value) && domain.fault(value) === undefined;
}

function edgesOf(tables: ReadonlyMap<string, Layout>, links: readonly Link[]): Edge[] {
  return links.map((link, index) => {
    const [from, to] = [locate(tables, link.from), locate(tables, link.to)];
    if (links.findIndex((other) => other.from === link.from) < index)
      throw new RangeError(`Column ${link.from} has two links.`);
    if (!sometimes(to.domain.cells, (value) => fits(from.domain, value))) {
      throw new RangeError(`Column ${link.from} is impossible: no value of ${link.to} passes its checks.`);
    }
    return { from, to, unmatched: requireChance(`unmatched of ${link.from}`, link.unmatched ?? 0) };
  });
}

/** Each table after those that it takes keys from. */
function buildOrder(names: readonly string[], edges: readonly Edge[]): string[] {
  const order: string[] = [];
  while (order.length < names.length) {
    const waiting = names.filter((name) => !order.includes(name));
    const ready = waiting.find((name) =>
      edges.every(({ from, to }) => from.table !== name || order.includes(to.table)),
    );
    if (ready === undefined) throw new RangeError(`The links of ${waiting.join(' and ')} form a cycle.`);
    order.push(ready);
  }
  return order;
}

/** Several tables that are generated together, sharing keys so that joins match. */
export function related<Rows extends Record<string, unknown>>(
  schemas: { readonly [Name in keyof Rows]: Table<Rows[Name]> },
  links: readonly Link<NoInfer<ColumnPath<Rows>>>[],
): Related<Rows> {
  const tables = new Map<string, Layout>();
  for (const [name, schema] of Object.entries<object>(schemas)) {
    const layout = layouts.get(schema);
    if (layout === undefined) throw new TypeError(`${name} was not made by table().`);
    tables.set(name, layout);
  }
  const edges = edgesOf(tables, links);
  const order = buildOrder([...tables.keys()], edges).map((name) => ({
    name,
    layout: tables.get(name) as Layout,
    own: edges.filter(({ from }) => from.table === name),
  }));

  const build = (drawn: Draft[][]): Map<string, AnyRow[]> => {
    const built = new Map<string, AnyRow[]>();
    for (const [index, { name, layout, own }] of order.entries()) {
      const offered = own.map(({ from, to }): [string, unknown[]] => {
        const values = (built.get(to.table) ?? [])
          .map((row) => row[to.column])
          .filter((value) => fits(from.domain, value));
        return [from.column, [...new Map(values.map((value) => [keyOf(value), value])).values()]];
      });
      built.set(name, buildRows(layout, drawn[index] ?? [], new Map(offered)));
    }
    return built;
  };
  const each = order.map(({ layout, own }) =>
    drafts(layout, new Map(own.map(({ from, unmatched }) => [from.column, unmatched]))),
  );
  const unchecked = tuple(...each).map(build);
  const isLongEnough = (built: Map<string, AnyRow[]>): boolean =>
    order.every(({ name, layout }) => (built.get(name)?.length ?? 0) >= layout.minRows);
  if (!sometimes(unchecked, isLongEnough)) {
    throw new RangeError(
      `Column ${links.map(({ from }) => from).join(' or ')} is impossible: it has too few keys to take for its minRows.`,
    );
  }

  const inForm = <Result>(form: (names: readonly string[], rows: AnyRow[]) => object): Arbitrary<Result> =>
    unchecked.filter(isLongEnough).map((built) => {
      const entries = [...tables].map(
        ([name, { names }]) => [name, form(names, built.get(name) ?? [])] as const,
      );
      const print = (): string => entries.map(([name, data]) => `\n${name}:${stringify(data)}`).join('');
      return printedAs(Object.fromEntries(entries), print) as Result;
    });
  return { rows: () => inForm(asRows), columns: () => inForm(asColumns) };
}
