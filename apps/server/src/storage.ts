import { once } from 'node:events';
import { setTimeout as delay } from 'node:timers/promises';
import type { Logger } from 'pino';
import { type Database, openDatabase } from '@longcheck/store/database';
import { assertMigrated, migrate } from '@longcheck/store/migrate';
import { claimDataFolder } from './data-folder.ts';
import { explainFailure, OperatorError } from './errors.ts';
import type { Lifetime } from './lifetime.ts';
import { startPostgres } from './postgres/embedded.ts';
import type { ServerSettings } from './settings.ts';

/** What every command is given. */
export interface CommandContext {
  readonly lifetime: Lifetime;
  readonly settings: ServerSettings;
  readonly log: Logger;
}

const RESTART_PAUSE_MILLISECONDS = 2000;

/** Runs the data folder's Postgres for as long as the command runs, and starts it again if it ends. */
export async function runEmbeddedPostgres(
  { lifetime, log }: CommandContext,
  folder: string,
): Promise<string> {
  let postgres = await startPostgres(folder);
  const { url } = postgres;
  const ending = new AbortController();
  const ended = once(ending.signal, 'abort').then(() => undefined);

  async function keepRunning(): Promise<void> {
    let output;
    while ((output = await Promise.race([ended, postgres.lost])) !== undefined) {
      log.error({ output }, 'embedded Postgres has ended, and is being started again');
      // On a full disk this fails until there is room again, and the API says meanwhile that it is not ready.
      postgres = await startPostgres(folder).catch(async (error: unknown) => {
        await delay(RESTART_PAUSE_MILLISECONDS);
        return { ...postgres, lost: Promise.resolve(explainFailure(error)) };
      });
      if (postgres.url !== url) {
        lifetime.fail(
          new OperatorError("Another program took embedded Postgres's port. Start the server again."),
        );
      }
    }
  }

  const keeping = keepRunning();
  lifetime.atEnd(async () => {
    ending.abort();
    await keeping;
    await postgres.stop();
  });
  return url;
}

/** For a short command: DATABASE_URL, or the database of the data folder, whether or not a server is running it. */
export async function reachDatabase(context: CommandContext, folder: string): Promise<string> {
  if (context.settings.DATABASE_URL !== undefined) {
    return context.settings.DATABASE_URL;
  }
  const claim = await claimDataFolder(folder);
  if ('holder' in claim) {
    return claim.holder.databaseUrl;
  }
  context.lifetime.atEnd(() => claim.hold.release());
  return runEmbeddedPostgres(context, folder);
}

export function requireDatabaseUrl({ DATABASE_URL }: ServerSettings): string {
  if (DATABASE_URL === undefined) {
    throw new OperatorError(
      'DATABASE_URL is not set. Set it, or use `longcheck-server start`, which embeds Postgres.',
    );
  }
  return DATABASE_URL;
}

export function connectDatabase({ lifetime }: CommandContext, url: string, connections?: number): Database {
  const database = openDatabase(url, connections);
  lifetime.atEnd(() => database.destroy());
  return database;
}

/** Returns the names of the migrations that it applied. */
export async function migrateAll(
  { settings }: CommandContext,
  database: Database,
  databaseUrl: string,
): Promise<string[]> {
  const applied = await migrate(database);
  // The queue's libraries are large, and the short commands that share this file need none of them.
  const { migrateQueue } = await import('@longcheck/queue/slice-queue');
  await migrateQueue({ databaseUrl, redisUrl: settings.REDIS_URL });
  return applied;
}

/** A data folder migrates by itself. An external database does not, since other releases may be using it. */
export async function openForCommand(context: CommandContext, folder: string): Promise<Database> {
  const databaseUrl = await reachDatabase(context, folder);
  const database = connectDatabase(context, databaseUrl);
  await (context.settings.DATABASE_URL === undefined ? migrate(database) : assertMigrated(database));
  return database;
}
