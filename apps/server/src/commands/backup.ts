import { once } from 'node:events';
import { createWriteStream, existsSync } from 'node:fs';
import { open, rename, rm } from 'node:fs/promises';
import { restoreBackup } from '@longcheck/store/backup/restore';
import { writeBackup } from '@longcheck/store/backup/write';
import { OperatorError } from '../errors.ts';
import { connectDatabase, type CommandContext, migrateAll, reachDatabase } from '../storage.ts';

interface Options {
  readonly data: string;
  readonly file: string;
}

export async function backup(context: CommandContext, { data, file }: Options): Promise<void> {
  if (context.settings.DATABASE_URL === undefined && !existsSync(data)) {
    throw new OperatorError(`There is no data folder at ${data}. Give it with --data, or set DATABASE_URL.`);
  }
  const databaseUrl = await reachDatabase(context, data);
  // An earlier backup of that name stays until this one is whole.
  const draft = `${file}.${process.pid}.partial`;
  context.lifetime.atEnd(() => rm(draft, { force: true }));
  const output = createWriteStream(draft, { flags: 'wx', mode: 0o600, flush: true });
  await once(output, 'open');
  await writeBackup(databaseUrl, output);
  await rename(draft, file);
  console.log(`Wrote ${file}. It holds the projects' source, so keep it private.`);
}

export async function restore(context: CommandContext, { data, file }: Options): Promise<void> {
  const input = await open(file);
  context.lifetime.atEnd(() => input.close());
  const databaseUrl = await reachDatabase(context, data);
  await restoreBackup(databaseUrl, input.createReadStream());
  await migrateAll(context, connectDatabase(context, databaseUrl), databaseUrl);
  console.log(`Restored ${file}.`);
}
