import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openDatabase } from '@longcheck/store/database';
import { migrate } from '@longcheck/store/migrate';
import { sql } from 'kysely';
import { startPostgres } from '../src/postgres/embedded.ts';

/** Vitest's global set-up: one Postgres for the run, with a migrated database for test files to copy. */
export default async function setUp(project) {
  const folder = await mkdtemp(join(tmpdir(), 'longcheck-test-postgres-'));
  const postgres = await startPostgres(folder, { durable: false });
  async function tearDown() {
    await postgres.stop();
    await rm(folder, { recursive: true, force: true });
  }
  const main = openDatabase(postgres.url);
  const template = openDatabase(new URL('/migrated', postgres.url).href);
  try {
    await sql`create database migrated`.execute(main);
    await migrate(template);
  } catch (error) {
    await tearDown();
    throw error;
  } finally {
    await Promise.all([main.destroy(), template.destroy()]);
  }
  project.provide('postgresUrl', postgres.url);
  return tearDown;
}
