import { type RawBuilder, sql } from 'kysely';
import type { Database } from './database.ts';
import { JsonParameter } from './text.ts';

/** A template tag that runs its statement. Values become parameters; `sql` fragments are spliced in. */
type Statement<Result> = (text: TemplateStringsArray, ...values: unknown[]) => Promise<Result>;

export type Fragment = RawBuilder<unknown>;

export function all<Row>(database: Database): Statement<Row[]> {
  return async (text, ...values) => (await sql<Row>(text, ...values).execute(database)).rows;
}

export function first<Row>(database: Database): Statement<Row | undefined> {
  return async (text, ...values) => (await all<Row>(database)(text, ...values))[0];
}

/** For a statement that always gives a row. */
export function one<Row>(database: Database): Statement<Row> {
  return async (text, ...values) => {
    const row = await first<Row>(database)(text, ...values);
    if (row === undefined) {
      throw new Error(`No row came from: ${text.join('?')}`);
    }
    return row;
  };
}

/** Gives the number of rows that it changed. */
export function run(database: Database): Statement<number> {
  return async (text, ...values) =>
    Number((await sql(text, ...values).execute(database)).numAffectedRows ?? 0);
}

/** Null and undefined become SQL's null. */
export function json(value: unknown): Fragment {
  return sql`${value === null || value === undefined ? null : new JsonParameter(value)}::jsonb`;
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
export function filter(value: unknown, condition: Fragment): Fragment {
  return value === undefined ? sql`` : sql`and ${condition}`;
}
