import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Host, serverCommand, startHost } from '../hosting/host.ts';
import { Daemon, findFreePort, listDescendants } from '../hosting/processes.ts';
import { waitFor } from './wait.ts';

export const FAULTS = [
  'kill a worker',
  'kill an API and its scheduler',
  'kill the server that runs Postgres',
  'crash Postgres',
  'restart Redis',
  'wipe Redis',
] as const;
export type Fault = (typeof FAULTS)[number];

/** Two APIs with a scheduler each, two workers, Postgres and, unless the queue is in Postgres, Redis. */
export interface Cluster {
  readonly host: Host;
  readonly urls: readonly string[];
  readonly daemons: readonly Daemon[];
  /** Breaks one part and waits until it is back. `choice` picks among parts of one kind. */
  inflict(fault: Fault, choice: number): Promise<void>;
  close(): Promise<void>;
}

export async function startCluster(backEnd: 'redis' | 'postgres'): Promise<Cluster> {
  const scratch = mkdtempSync(join(tmpdir(), 'longcheck-faults-'));
  const redisFolder = join(scratch, 'redis');
  mkdirSync(redisFolder);
  const redisPort = String(await findFreePort());
  const redisFlags = [
    '--port',
    redisPort,
    '--bind',
    '127.0.0.1',
    '--dir',
    redisFolder,
    '--appendonly',
    'yes',
    '--save',
    '',
  ];
  const redis = new Daemon(['redis-server', ...redisFlags], {}, /Ready to accept/);
  const queue = backEnd === 'redis' ? { REDIS_URL: `redis://127.0.0.1:${redisPort}` } : {};
  await (backEnd === 'redis' ? redis.start() : undefined);

  const host = await startHost(queue);
  const env = { ...queue, DATABASE_URL: host.databaseUrl, TMPDIR: scratch, LONGCHECK_LOG_LEVEL: 'info' };
  const port = String(await findFreePort());
  const api = new Daemon([...serverCommand, 'api', '--port', port], env, /is ready/);
  const workers = [0, 1].map(
    () => new Daemon([...serverCommand, 'worker', '--workers', '1'], env, /is ready/),
  );

  async function restart(daemon: Daemon | undefined, meanwhile?: () => void): Promise<void> {
    await daemon?.kill('SIGKILL');
    meanwhile?.();
    await daemon?.start();
  }

  function findPostgres(): number | undefined {
    return listDescendants(host.server.pid).find(
      ({ parent, name }) => parent === host.server.pid && name === 'postgres',
    )?.pid;
  }

  async function crashPostgres(): Promise<void> {
    const pid = findPostgres();
    if (pid === undefined) {
      throw new Error('Postgres is not running');
    }
    // An immediate shutdown: no checkpoint, so the next start recovers from the log as after a crash.
    process.kill(pid, 'SIGQUIT');
    await waitFor(
      'Postgres to come back',
      async () => !host.server.running || (findPostgres() !== pid && (await fetch(`${host.url}/healthz`)).ok),
    );
  }

  const cluster: Cluster = {
    host,
    urls: [host.url, `http://127.0.0.1:${port}`],
    daemons: [host.server, api, ...workers, ...(backEnd === 'redis' ? [redis] : [])],
    inflict(fault, choice) {
      switch (fault) {
        case 'kill a worker':
          return restart(workers[choice % workers.length]);
        case 'kill an API and its scheduler':
          return restart(api);
        case 'kill the server that runs Postgres':
          return restart(host.server);
        case 'crash Postgres':
          return crashPostgres();
        case 'restart Redis':
          return restart(redis);
        case 'wipe Redis':
          return restart(redis, () => rmSync(join(redisFolder, 'appendonlydir'), { recursive: true }));
      }
    },
    async close() {
      await Promise.all([api, ...workers].map((daemon) => daemon.kill('SIGINT')));
      await host.close();
      await redis.kill('SIGKILL');
      rmSync(scratch, { recursive: true, force: true });
    },
  };
  try {
    await Promise.all([api, ...workers].map((daemon) => daemon.start()));
  } catch (error) {
    await cluster.close();
    throw error;
  }
  return cluster;
}
