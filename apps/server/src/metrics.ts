import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { collectDefaultMetrics, Counter, Gauge, Histogram, register } from 'prom-client';
import type { RequestObserver } from '@longcheck/api/frame/observe';
import { type Database, pingDatabase } from '@longcheck/store/database';
import type { SliceEnd } from '@longcheck/store/slices/finish';
import { countSlices } from '@longcheck/store/workers/presence';
import type { CommandContext } from './storage.ts';

export interface Metrics {
  readonly observeRequest: RequestObserver;
  readonly countSliceEnd: (end: SliceEnd) => void;
}

/** On a port of its own, which need not be open to whoever can reach the API, and which a worker has too. */
export async function startMetrics(
  { settings, lifetime, log }: CommandContext,
  database: Database,
): Promise<Metrics> {
  const requests = new Histogram({
    name: 'longcheck_http_request_duration_seconds',
    help: 'How long the API took to answer.',
    labelNames: ['method', 'route', 'status'],
  });
  const ends = new Counter({
    name: 'longcheck_slices_ended_total',
    help: 'Slices that this process ran, by how they ended.',
    labelNames: ['end'],
  });
  const slices = new Gauge({
    name: 'longcheck_slices',
    help: 'Slices that are waiting or running, on all workers.',
    labelNames: ['state'],
  });
  const databaseUp = new Gauge({
    name: 'longcheck_database_up',
    help: 'Whether this process reaches Postgres.',
  });

  async function answer(path: string | undefined): Promise<[status: number, body: string]> {
    if (path === '/metrics') {
      const counts = await countSlices(database).catch(() => undefined);
      databaseUp.set(Number(counts !== undefined));
      Object.entries(counts ?? {}).forEach(([state, count]) => slices.set({ state }, count));
      return [200, await register.metrics()];
    }
    if (path === '/healthz') {
      await pingDatabase(database);
    }
    return path === '/healthz' || path === '/livez' ? [200, 'ok\n'] : [404, 'not found\n'];
  }

  if (settings.LONGCHECK_METRICS_PORT !== undefined) {
    collectDefaultMetrics();
    const server = createServer((request, response) => {
      answer(request.url).then(
        ([status, body]) => response.writeHead(status, { 'content-type': register.contentType }).end(body),
        () => response.writeHead(503).end('not ready\n'),
      );
    });
    await once(server.listen(settings.LONGCHECK_METRICS_PORT, settings.LONGCHECK_METRICS_HOST), 'listening');
    log.info({ port: (server.address() as AddressInfo).port }, 'metrics are served');
    lifetime.atEnd(() => server.close());
  }
  return {
    observeRequest: ({ seconds, ...labels }) => requests.observe(labels, seconds),
    countSliceEnd: ({ type }) => ends.inc({ end: type }),
  };
}
