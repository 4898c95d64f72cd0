import { sql } from 'kysely';
import { expect, onTestFinished, test } from 'vitest';
import { openDatabase } from '../src/database.ts';
import { assertMigrated, migrate } from '../src/migrate.ts';
import { MIGRATIONS } from '../src/migrations/list.ts';
import { createTestDatabase } from './database.ts';

async function open(options = {}) {
  const { database, drop } = await createTestDatabase(options);
  onTestFinished(drop);
  return database;
}

const later = { name: '9999-later', statements: 'create table later ()' };

test('of several that migrate at once, one does the work', async () => {
  const database = await open({ empty: true });
  await expect(assertMigrated(database)).rejects.toThrow('Run `longcheck-server migrate`');
  const applied = await Promise.all([migrate(database), migrate(database), migrate(database)]);
  expect(applied.flat()).toEqual(MIGRATIONS.map(({ name }) => name));
  await assertMigrated(database);
});

test('a migration that fails changes nothing', async () => {
  const database = await open();
  const broken = { name: '9999-later-broken', statements: 'select 1 / 0' };
  await expect(migrate(database, [...MIGRATIONS, later, broken])).rejects.toThrow('division by zero');
  expect((await sql`select to_regclass('later') as found`.execute(database)).rows).toEqual([{ found: null }]);
  await assertMigrated(database);
});

test('a database from a newer release is refused', async () => {
  const database = await open();
  expect(await migrate(database, [...MIGRATIONS, later])).toEqual([later.name]);
  await expect(migrate(database)).rejects.toThrow(/newer release .*9999-later/);
  await expect(assertMigrated(database)).rejects.toThrow('newer release');
});

test('a user who may not add extensions gets everything but the index for searching', async () => {
  const { database: owner, url, drop } = await createTestDatabase({ empty: true });
  const limited = new URL(url);
  limited.username = `user_of_${limited.pathname.slice(1)}`;
  limited.password = 'for-this-test';
  const role = sql.id(limited.username);
  await sql`create role ${role} login password ${sql.lit(limited.password)}`.execute(owner);
  await sql`grant create on schema public to ${role}`.execute(owner);
  const database = openDatabase(limited.href);
  onTestFinished(() => database.destroy().then(drop));
  const findIndex = sql`select to_regclass('failures_search') is not null as found`;
  await migrate(database);
  await assertMigrated(database);
  expect((await findIndex.execute(database)).rows).toEqual([{ found: false }]);
  expect((await findIndex.execute(await open())).rows).toEqual([{ found: true }]);
});
