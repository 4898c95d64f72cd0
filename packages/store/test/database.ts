import { randomBytes } from 'node:crypto';
import { sql } from 'kysely';
import pg from 'pg';
import { afterAll, inject } from 'vitest';
import { createProject } from '../src/access/projects.ts';
import { addMember, createTeam } from '../src/access/teams.ts';
import { createUser } from '../src/access/users.ts';
import { openDatabase } from '../src/database.ts';

const unique = (prefix) => `${prefix}_${randomBytes(6).toString('hex')}`;

/** A database of its own, migrated unless `empty`, on the Postgres of this test run. Call `drop` in `afterAll`. */
export async function createTestDatabase({ empty = false } = {}) {
  const name = unique('test');
  await administer(`create database ${name} template ${empty ? 'template0' : 'migrated'}`);
  const url = new URL(`/${name}`, inject('postgresUrl')).href;
  const database = openDatabase(url);
  async function drop() {
    await database.destroy();
    await administer(`drop database ${name} with (force)`);
  }
  return { database, url, drop };
}

/** A plain connection to a migrated database, until the file's tests end. */
export async function useClient() {
  const { url, drop } = await createTestDatabase();
  const client = new pg.Client(url);
  await client.connect();
  afterAll(() => client.end().then(drop));
  return client;
}

/** A new team with an administrator and one project. */
export async function seedProject(database) {
  const user = await createUser(database, { name: 'Ada', email: `${unique('ada')}@example.test` });
  const team = await createTeam(database, unique('team'), user.id);
  return { userId: user.id, teamId: team.id, projectId: await createProject(database, team.id, 'shop') };
}

export async function seedMember(database, teamId, role) {
  const user = await createUser(database, { name: role, email: `${unique(role)}@example.test` });
  await addMember(database, teamId, user.id, role);
  return user;
}

async function administer(statement) {
  const database = openDatabase(inject('postgresUrl'), 1);
  try {
    await sql.raw(statement).execute(database);
  } finally {
    await database.destroy();
  }
}
