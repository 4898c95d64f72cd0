import { type RawBuilder, sql } from 'kysely';
import type { Database } from './database.ts';
import { JsonParameter } from './text.ts';

/** A template tag that runs its statement. Values become parameters; `sql` fragments are spliced in. */
type Statement<Result> = (text: TemplateStringsArray, ...parameters: unknown[]) => Promise<Result>;

export type Fragment = RawBuilder<unknown>;

export function all<Row>(database: Database): Statement<Row[]> {
  return async (text, ...parameters) => (await sql<Row>(text, ...parameters).execute(database)).rows;
}

export function first<Row>(database: Database): Statement<Row | undefined> {
  return async (text, ...parameters) => (await all<Row>(database)(text, ...parameters))[0];
}

/** For a statement that always gives a row. */
export function one<Row>(database: Database): Statement<Row> {
  return async (text, ...parameters) => {
    const row = await first<Row>(database)(text, ...parameters);
    if (row === undefined) {
      throw new Error(`No row came from: ${text.join('?')}`);
    }
    return row;
  };
}

/** For a statement that gives one column. */
export function values<Value>(database: Database): Statement<Value[]> {
  return async (...statement) =>
    (await all<Record<string, Value>>(database)(...statement)).flatMap(Object.values);
}

/** For a statement that always gives one row, of one column. */
export function value<Value>(database: Database): Statement<Value> {
  return async (...statement) => Object.values(await one<object>(database)(...statement))[0];
}

/** Gives the number of rows that it changed. */
export function run(database: Database): Statement<number> {
  return async (text, ...parameters) =>
    Number((await sql(text, ...parameters).execute(database)).numAffectedRows ?? 0);
}

/** Null and undefined become SQL's null. */
export function json(data: unknown): Fragment {
  return sql`${data === null || data === undefined ? null : new JsonParameter(data)}::jsonb`;
}

export function idsOf<Id>(rows: readonly { readonly id: Id }[]): Id[] {
  return rows.map(({ id }) => id);
}

export interface Page {
  readonly limit: number;
  readonly offset: number;
}

export function page({ limit, offset }: Page): Fragment {
  return sql`limit ${limit} offset ${offset}`;
}

/** A pattern for `like` that matches whatever holds `text`, in which no character is special. */
export function containing(text: string): string {
  return `%${text.replaceAll(/[\\%_]/g, '\\$&')}%`;
}

/** `and condition`, or nothing where a filter was not asked for. */
export function filter(wanted: unknown, condition: Fragment): Fragment {
  return wanted === undefined ? sql`` : sql`and ${condition}`;
}
