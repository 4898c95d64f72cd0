import { CamelCasePlugin, Kysely, PostgresDialect, type Selectable } from 'kysely';
import pg from 'pg';
import type { Tables } from './tables.ts';
import { anyTextPlugin } from './text.ts';

/** A connection pool or a transaction: every operation takes either. */
export type Database = Kysely<Tables>;

/** A row of each table, as it is read. */
export type Rows = { [Table in keyof Tables]: Selectable<Tables[Table]> };

/** For a statement's row type. `test/statements.test.ts` holds each against what Postgres returns. */
export type Columns<Table extends keyof Rows, Name extends keyof Rows[Table]> = Readonly<
  Pick<Rows[Table], Name>
>;

/** Long enough for a busy pool, short enough that a caller hears of a lost database. */
const CONNECT_TIMEOUT_MILLISECONDS = 15_000;

export function openDatabase(url: string, connections = 10): Database {
  const types = new pg.TypeOverrides();
  // Counts, sizes and serial ids all stay far below 2^53.
  types.setTypeParser(pg.types.builtins.INT8, Number);
  const pool = new pg.Pool({
    connectionString: url,
    max: connections,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MILLISECONDS,
    keepAlive: true,
    application_name: 'longcheck',
    types,
  });
  // A lost connection fails the query that uses it. Without these listeners it would also end the process.
  pool.on('error', () => {});
  pool.on('connect', (client) => client.on('error', () => {}));
  return new Kysely<Tables>({
    dialect: new PostgresDialect({ pool }),
    plugins: [new CamelCasePlugin({ maintainNestedObjectKeys: true }), anyTextPlugin],
  });
}

/** Runs `work` in a transaction: the caller's if there is one, otherwise a new one. */
export function inTransaction<Result>(
  database: Database,
  work: (transaction: Database) => Promise<Result>,
): Promise<Result> {
  return database.isTransaction ? work(database) : database.transaction().execute(work);
}

export async function pingDatabase(database: Database): Promise<void> {
  await database.selectNoFrom((select) => select.lit(1).as('one')).execute();
}
