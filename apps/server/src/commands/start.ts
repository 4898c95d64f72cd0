import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Address } from '../address.ts';
import { claimDataFolder } from '../data-folder.ts';
import { needsDemo, uploadDemo } from '../demo.ts';
import { OperatorError } from '../errors.ts';
import { runApi, runWorker, share, type RunningServer } from '../parts.ts';
import { isLoopback } from '../settings.ts';
import { connectDatabase, type CommandContext, migrateAll, runEmbeddedPostgres } from '../storage.ts';
import { createLoginLink, LAST_URL_FILE } from './login-link.ts';

interface StartOptions extends Address {
  readonly data: string;
  readonly workers: number;
  readonly demo: boolean;
}

export async function start(context: CommandContext, options: StartOptions): Promise<void> {
  const { lifetime, settings } = context;
  const { data, host, workers } = options;
  // Slices are given back at once: they go on at the next start, and nobody else would run them meanwhile.
  lifetime.stopOnSignals(0);
  const claim = await claimDataFolder(data);
  if ('holder' in claim) {
    const { pid, publicUrl } = claim.holder;
    throw new OperatorError(
      `Another server (process ${pid}, at ${publicUrl}) is using ${data}. Stop it, or give another folder with --data.`,
    );
  }
  lifetime.atEnd(() => claim.hold.release());
  const databaseUrl = settings.DATABASE_URL ?? (await runEmbeddedPostgres(context, data));
  const database = connectDatabase(context, databaseUrl, 20);
  await migrateAll(context, database, databaseUrl);
  const shared = await share(context, database, databaseUrl);

  // Behind a proxy, a server on loopback is open to others all the same.
  const local =
    isLoopback(host) && isLoopback(new URL(settings.LONGCHECK_PUBLIC_URL ?? 'http://localhost').hostname);
  const cacheParent = join(data, 'cache');
  const warning =
    workers === 0 ? undefined : await runWorker(shared, { capacity: workers, cacheParent, local });
  const { localUrl, publicUrl } = await runApi(shared, options, warning === undefined ? [] : [warning]);
  await writeFile(join(data, LAST_URL_FILE), publicUrl);
  const link = await createLoginLink(database, publicUrl);
  claim.hold.announce({ pid: process.pid, publicUrl, databaseUrl });

  console.log(`Longcheck is ready at ${publicUrl}, with its data in ${data}. Ctrl-C stops it.`);
  console.log(`Sign in with this link, which works once:\n\n  ${link}\n`);
  if (warning !== undefined) {
    console.error(`Warning: ${warning}`);
  }
  if (!isLoopback(host) && settings.LONGCHECK_PUBLIC_URL === undefined) {
    console.error(
      `Warning: links will start with ${publicUrl}. Set LONGCHECK_PUBLIC_URL if others use another address.`,
    );
  }
  if (options.demo && needsDemo(data)) {
    await showDemo(shared, data, localUrl);
  }
  await lifetime.untilStopping();
}

async function showDemo(shared: RunningServer, data: string, url: string): Promise<void> {
  console.log('Uploading the quickstart project. Its tests pass under plain fast-check, and it has a bug.');
  try {
    await uploadDemo(shared, data, url);
    console.log('The search has started. The dashboard shows what it finds.');
  } catch (error) {
    if (!shared.lifetime.stopping.aborted) {
      const cause = error instanceof Error ? error.message.trim() : String(error);
      console.error(
        `Warning: the quickstart was not uploaded. The next start tries again, unless given --no-demo.\n${cause}`,
      );
    }
  }
}
