import { pipeline as connect, type Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import pg from 'pg';
import { from as copyFrom } from 'pg-copy-streams';
import { MIGRATIONS_TABLE } from '../migrate.ts';
import { MIGRATIONS } from '../migrations/list.ts';
import { describeTable, withConnection } from './connection.ts';
import { BackupError, END_OF_TABLE, type Header, headerSchema } from './format.ts';

const DAMAGED = 'The file is not a whole Longcheck backup. Nothing was restored.';

/** Fills an empty database, all or nothing. It is left as of the backup's release, so migrate it afterwards. */
export function restoreBackup(url: string, input: Readable): Promise<void> {
  const lines = readLines(connect(input, createGunzip(), () => {}));
  return withConnection(url, async (client) => {
    const header = parseHeader((await lines.next()).value);
    await client.query('begin');
    await createTables(client, header);
    // Tables may refer to each other in a circle, so the references are checked once all rows are there.
    const references = await client.query<{ drop: string; add: string }>(`
      select format('alter table %s drop constraint %I', conrelid::regclass, conname) as drop,
        format('alter table %s add constraint %I %s', conrelid::regclass, conname, pg_get_constraintdef(oid)) as add
      from pg_constraint where contype = 'f' and connamespace = current_schema()::regnamespace`);
    await client.query(references.rows.map(({ drop }) => drop).join(';'));
    for (const table of header.tables) {
      // What a trigger derives is in the backup too.
      const name = pg.escapeIdentifier(table.name);
      await client.query(`truncate ${name}; alter table ${name} disable trigger user`);
      await pipeline(readRows(lines), client.query(copyFrom(`copy ${describeTable(table)} from stdin`)));
      await client.query(`alter table ${name} enable trigger user`);
    }
    // Reading to the end is what checks the gzip's checksum.
    if (!(await lines.next()).done) {
      throw new BackupError(DAMAGED);
    }
    await client.query(references.rows.map(({ add }) => add).join(';'));
    for (const { name, value } of header.sequences) {
      await client.query('select setval(quote_ident($1), $2)', [name, value]);
    }
    await client.query('commit');
    await client.query('analyze');
  });
}

function parseHeader(line: Buffer | undefined): Header {
  try {
    return headerSchema.parse(JSON.parse(String(line)));
  } catch {
    throw new BackupError(DAMAGED);
  }
}

async function createTables(client: pg.Client, header: Header): Promise<void> {
  if (header.migrations.some((name, index) => name !== MIGRATIONS[index]?.name)) {
    throw new BackupError('The backup is from a newer release of Longcheck. Restore it with that release.');
  }
  await client.query(MIGRATIONS_TABLE);
  const applied = (await client.query('select from migrations')).rows.length;
  if (
    applied > header.migrations.length ||
    (applied > 0 && (await client.query('select from teams')).rows.length > 0)
  ) {
    throw new BackupError(
      'The database is in use already. Restore into an empty database or a new data folder.',
    );
  }
  for (const { statements } of MIGRATIONS.slice(applied, header.migrations.length)) {
    await client.query(statements);
  }
}

async function* readRows(lines: AsyncIterator<Buffer, undefined>): AsyncGenerator<Buffer> {
  const end = Buffer.from(`${END_OF_TABLE}\n`);
  for (let line = await lines.next(); !line.value?.equals(end); line = await lines.next()) {
    if (line.done) {
      throw new BackupError(DAMAGED);
    }
    yield line.value;
  }
}

/** Each with its line feed. */
async function* readLines(pieces: AsyncIterable<Buffer>): AsyncGenerator<Buffer, undefined> {
  let held: Buffer[] = [];
  try {
    for await (const piece of pieces) {
      let start = 0;
      for (let end = piece.indexOf('\n'); end !== -1; end = piece.indexOf('\n', start)) {
        yield Buffer.concat([...held, piece.subarray(start, end + 1)]);
        held = [];
        start = end + 1;
      }
      held.push(piece.subarray(start));
    }
  } catch (error) {
    throw new BackupError(DAMAGED, { cause: error });
  }
}
