import type { AddressInfo } from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';
import { createApp } from '@longcheck/api/app';
import type { OidcSettings } from '@longcheck/api/frame/services';
import { DEFAULT_CAPS, MEGABYTE } from '@longcheck/fuzzer/sandbox/caps';
import { startWorker } from '@longcheck/fuzzer/worker';
import { openSliceQueue, type SliceQueue } from '@longcheck/queue/slice-queue';
import { startScheduler } from '@longcheck/scheduler/scheduler';
import type { Database } from '@longcheck/store/database';
import { type Address, describeUrl } from './address.ts';
import { OperatorError } from './errors.ts';
import { FILES, VERSION } from './files.ts';
import { type Metrics, startMetrics } from './metrics.ts';
import type { ServerSettings } from './settings.ts';
import type { CommandContext } from './storage.ts';

/** What the API, the scheduler and the workers of one process share. */
export interface RunningServer extends CommandContext {
  readonly database: Database;
  readonly queue: SliceQueue;
  readonly metrics: Metrics;
}

/** A queue whose back end is away reports it many times a second, and never finishes closing. */
const QUEUE_PATIENCE_MILLISECONDS = 3000;
/** Requests in progress always get this long. A client sends again what is cut off. */
const LEAST_DRAIN_MILLISECONDS = 2000;

export async function share(
  context: CommandContext,
  database: Database,
  databaseUrl: string,
): Promise<RunningServer> {
  let lastWarned = 0;
  const queue = openSliceQueue({
    databaseUrl,
    redisUrl: context.settings.REDIS_URL,
    onError(error) {
      if (Date.now() - lastWarned > QUEUE_PATIENCE_MILLISECONDS) {
        lastWarned = Date.now();
        context.log.warn({ err: error }, 'the queue failed');
      }
    },
  });
  context.lifetime.atEnd(() => Promise.race([queue.close(), delay(QUEUE_PATIENCE_MILLISECONDS)]));
  return { ...context, database, queue, metrics: await startMetrics(context, database) };
}

/** Starts the API and a scheduler. Returns where it listens, and where people reach it. */
export async function runApi(
  { settings, lifetime, log, database, queue, metrics }: RunningServer,
  { host, port }: Address,
  warnings: readonly string[],
): Promise<{ localUrl: string; publicUrl: string }> {
  const services = {
    database,
    publicUrl: settings.LONGCHECK_PUBLIC_URL ?? describeUrl({ host, port }),
    version: VERSION,
    warnings,
    oidc: readOidc(settings),
    limits: {
      requestsPerMinute: settings.LONGCHECK_REQUESTS_PER_MINUTE,
      projectStorageBytes: settings.LONGCHECK_PROJECT_STORAGE_MB * MEGABYTE,
    },
  };
  const trustProxy = settings.LONGCHECK_TRUST_PROXY;
  const app = await createApp(services, { log, trustProxy, observe: metrics.observeRequest, site: FILES });
  await app.listen({ host, port });
  const localUrl = describeUrl({ host, port: (app.server.address() as AddressInfo).port });
  const publicUrl = settings.LONGCHECK_PUBLIC_URL ?? localUrl;
  services.publicUrl = publicUrl;

  const allowPrivateWebhooks = settings.LONGCHECK_ALLOW_PRIVATE_WEBHOOKS;
  const scheduler = startScheduler({ database, queue, log, publicUrl, allowPrivateWebhooks });
  lifetime.atEnd(async () => {
    const cutOff = setInterval(() => {
      app.server[lifetime.hurry.aborted ? 'closeAllConnections' : 'closeIdleConnections']();
    }, LEAST_DRAIN_MILLISECONDS);
    await Promise.all([app.close(), scheduler.stop()]).finally(() => clearInterval(cutOff));
  });
  return { localUrl, publicUrl };
}

/** Returns a warning for people to see, if suites run with no sandbox. */
export async function runWorker(
  { settings, lifetime, log, database, queue, metrics }: RunningServer,
  { capacity, cacheParent, local }: { capacity: number; cacheParent: string; local: boolean },
): Promise<string | undefined> {
  let warning: string | undefined;
  const worker = await startWorker({
    database,
    queue,
    log,
    capacity,
    cacheParent,
    runtime: FILES.runtime,
    cacheBytes: settings.LONGCHECK_CACHE_MB * MEGABYTE,
    caps: {
      ...DEFAULT_CAPS,
      memoryMegabytes: settings.LONGCHECK_SLICE_MEMORY_MB,
      diskMegabytes: settings.LONGCHECK_SLICE_DISK_MB,
      processes: settings.LONGCHECK_SLICE_PROCESSES,
    },
    onSliceEnd: metrics.countSliceEnd,
    withoutSandbox(reason) {
      if (!local && !settings.LONGCHECK_TRUSTED_SUITES) {
        throw new OperatorError(
          `There is no sandbox to run suites in: ${reason}.\n` +
            'Mend that, or set LONGCHECK_TRUSTED_SUITES=true if everyone who can upload may run code as this user.',
        );
      }
      warning = `Suites run with no sandbox, so upload only code that you trust: ${reason}.`;
    },
  });
  lifetime.atEnd(() => worker.stop(lifetime.hurry));
  return warning;
}

function readOidc(settings: ServerSettings): OidcSettings | undefined {
  const { LONGCHECK_OIDC_ISSUER: issuer, LONGCHECK_OIDC_LABEL: label } = settings;
  const { LONGCHECK_OIDC_CLIENT_ID: clientId, LONGCHECK_OIDC_CLIENT_SECRET: clientSecret } = settings;
  return issuer && clientId && clientSecret ? { issuer, clientId, clientSecret, label } : undefined;
}
