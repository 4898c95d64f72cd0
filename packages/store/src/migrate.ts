import { sql } from 'kysely';
import type { Database } from './database.ts';
import { MIGRATIONS } from './migrations/list.ts';
import type { Migration } from './migrations/migration.ts';
import { run, value } from './statement.ts';

export const MIGRATIONS_TABLE = `create table if not exists migrations (
  name text primary key,
  applied_at timestamptz not null default now()
)`;

/** The database does not fit this release. The message says what to do. */
export class SchemaMismatchError extends Error {}

/** Applies what is missing, all or nothing, and returns the names. Any number of processes may call it at once. */
export function migrate(database: Database, migrations = MIGRATIONS): Promise<string[]> {
  return database.transaction().execute(async (transaction) => {
    await run(transaction)`select pg_advisory_xact_lock(hashtext('longcheck migrations'))`;
    await requireUnicode(transaction);
    await sql.raw(MIGRATIONS_TABLE).execute(transaction);
    const pending = await findPending(transaction, migrations);
    for (const { name, statements } of pending) {
      await sql.raw(statements).execute(transaction);
      await transaction.insertInto('migrations').values({ name }).execute();
    }
    return pending.map(({ name }) => name);
  });
}

/** For the processes that leave migrating to the operator. */
export async function assertMigrated(database: Database): Promise<void> {
  const hasTable = await value<boolean>(database)`select to_regclass('migrations') is not null`;
  if (!hasTable || (await findPending(database, MIGRATIONS)).length > 0) {
    throw new SchemaMismatchError('The database is not up to date. Run `longcheck-server migrate` first.');
  }
}

async function requireUnicode(database: Database): Promise<void> {
  const encoding = await value<string>(database)`select current_setting('server_encoding')`;
  if (encoding !== 'UTF8') {
    throw new SchemaMismatchError(
      `The database's encoding is ${encoding}. Create one with the encoding UTF8.`,
    );
  }
}

async function findPending(database: Database, migrations: readonly Migration[]): Promise<Migration[]> {
  const applied = await database.selectFrom('migrations').select('name').orderBy('name').execute();
  const unknown = applied.find((row) => !migrations.some(({ name }) => name === row.name));
  if (unknown !== undefined) {
    throw new SchemaMismatchError(
      `The database belongs to a newer release of Longcheck (it has the migration ${unknown.name}). ` +
        'Run that release, or restore a backup made before the upgrade.',
    );
  }
  return migrations.filter(({ name }) => !applied.some((row) => row.name === name));
}
