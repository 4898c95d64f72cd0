import { tmpdir } from 'node:os';
import { assertMigrated } from '@longcheck/store/migrate';
import type { Address } from '../address.ts';
import { OperatorError } from '../errors.ts';
import { runApi, runWorker, share, type RunningServer } from '../parts.ts';
import { isLoopback } from '../settings.ts';
import {
  connectDatabase,
  type CommandContext,
  migrateAll,
  reachDatabase,
  requireDatabaseUrl,
} from '../storage.ts';

export async function api(context: CommandContext, address: Address): Promise<void> {
  if (!isLoopback(address.host) && context.settings.LONGCHECK_PUBLIC_URL === undefined) {
    throw new OperatorError(
      'LONGCHECK_PUBLIC_URL is not set. Set it to the address at which people reach this server.',
    );
  }
  const { localUrl, publicUrl } = await runApi(await join(context, 20), address, []);
  context.log.info({ url: localUrl, publicUrl }, 'the API is ready');
  await context.lifetime.untilStopping();
  context.log.info('draining');
}

export async function worker(context: CommandContext, { workers }: { workers: number }): Promise<void> {
  if (workers === 0) {
    throw new OperatorError('--workers must be at least 1.');
  }
  const shared = await join(context, workers + 2);
  const warning = await runWorker(shared, { capacity: workers, cacheParent: tmpdir(), local: false });
  if (warning !== undefined) {
    context.log.warn(warning);
  }
  context.log.info({ capacity: workers }, 'the worker is ready');
  await context.lifetime.untilStopping();
  context.log.info('draining');
}

export async function migrate(context: CommandContext, { data }: { data: string }): Promise<void> {
  const databaseUrl = await reachDatabase(context, data);
  const applied = await migrateAll(context, connectDatabase(context, databaseUrl), databaseUrl);
  console.log(applied.length === 0 ? 'The database is up to date.' : `Applied ${applied.join(', ')}.`);
}

async function join(context: CommandContext, connections: number): Promise<RunningServer> {
  context.lifetime.stopOnSignals(context.settings.LONGCHECK_DRAIN_SECONDS);
  const databaseUrl = requireDatabaseUrl(context.settings);
  const database = connectDatabase(context, databaseUrl, connections);
  await assertMigrated(database);
  return share(context, database, databaseUrl);
}
