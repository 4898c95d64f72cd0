import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { constants, createGzip } from 'node:zlib';
import type pg from 'pg';
import { to as copyTo } from 'pg-copy-streams';
import { describeTable, withConnection } from './connection.ts';
import { END_OF_TABLE, type Header } from './format.ts';

/** Writes the database as it is at one moment, while it stays in use. The queue is rebuilt from it, so is left out. */
export function writeBackup(url: string, output: Writable): Promise<void> {
  return withConnection(url, async (client) => {
    await client.query('begin isolation level repeatable read read only');
    await pipeline(readTables(client), createGzip({ level: constants.Z_BEST_SPEED }), output);
  });
}

async function* readTables(client: pg.Client): AsyncGenerator<string | Buffer> {
  const header = await readHeader(client);
  yield `${JSON.stringify(header)}\n`;
  for (const table of header.tables) {
    yield* client.query(copyTo(`copy ${describeTable(table)} to stdout`));
    yield `${END_OF_TABLE}\n`;
  }
}

async function readHeader(client: pg.Client): Promise<Header> {
  const migrations = await client.query<{ name: string }>('select name from migrations order by name');
  const tables = await client.query<Header['tables'][number]>(`
    select table_name as name, array_agg(column_name::text order by ordinal_position) as columns
    from information_schema.tables join information_schema.columns using (table_schema, table_name)
    where table_schema = current_schema() and table_type = 'BASE TABLE' and is_generated = 'NEVER'
    group by table_name order by table_name`);
  const sequences = await client.query<Header['sequences'][number]>(`
    select sequencename as name, last_value::text as value from pg_sequences
    where schemaname = current_schema() and last_value is not null order by name`);
  return {
    format: 'longcheck-backup',
    version: 1,
    migrations: migrations.rows.map(({ name }) => name),
    tables: tables.rows,
    sequences: sequences.rows,
  };
}
