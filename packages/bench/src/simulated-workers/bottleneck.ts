import { cpus } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import type { Host } from '../hosting/host.ts';
import { listDescendants, listProcesses } from '../hosting/processes.ts';

const SAMPLE_MILLISECONDS = 200;

/** Where the time went. Every figure is a mean over the period. */
export interface Bottleneck {
  /** Cores in use, and idle. `workers` is this process. */
  readonly cores: {
    readonly postgres: number;
    readonly server: number;
    readonly workers: number;
    readonly idle: number;
  };
  /** How many projects' locks were held exclusively. */
  readonly locksHeld: number;
  /** How many connections were in each state, the most first. */
  readonly waits: readonly (readonly [state: string, connections: number])[];
}

/** A project's lock has one key, which Postgres marks with `objsubid` 1. The locks on its parts have two. */
const SAMPLE = `
  with locks as (select pid, mode, granted from pg_locks where locktype = 'advisory' and objsubid = 1)
  select case
      when pid in (select pid from locks where not granted) then 'waiting for a project''s lock'
      when wait_event_type = 'Lock' then 'waiting for a row, or a part of a project'
      when state = 'idle in transaction' then 'in a transaction, waiting for their client'
      else coalesce(wait_event_type || ' ' || wait_event, 'running')
    end as state,
    count(*)::integer as connections,
    count(*) filter (where application_name = 'longcheck'
      and pid in (select pid from locks where granted and mode = 'ExclusiveLock'))::integer as holders
  from pg_stat_activity where backend_type = 'client backend' and state <> 'idle' and pid <> pg_backend_pid() group by 1`;

function readProcessorSeconds({ server }: Host): Bottleneck['cores'] {
  const all = listProcesses();
  const secondsOf = (pid: number | undefined): number => all.find((entry) => entry.pid === pid)?.seconds ?? 0;
  return {
    postgres: listDescendants(server.pid, all).reduce((sum, { seconds }) => sum + seconds, 0),
    server: secondsOf(server.pid),
    workers: secondsOf(process.pid),
    idle: cpus().reduce((sum, { times }) => sum + times.idle / 1000, 0),
  };
}

/** Watches Postgres's wait events and the processor time of each part for so long. Linux only. */
export async function watchBottleneck(host: Host, seconds: number): Promise<Bottleneck> {
  const client = new pg.Client(host.databaseUrl);
  await client.connect();
  const start = performance.now();
  const before = readProcessorSeconds(host);
  const waits = new Map<string, number>();
  let samples = 0;
  let holders = 0;
  try {
    for (; performance.now() - start < seconds * 1000; samples++) {
      const { rows } = await client.query<{ state: string; connections: number; holders: number }>(SAMPLE);
      for (const row of rows) {
        waits.set(row.state, (waits.get(row.state) ?? 0) + row.connections);
        holders += row.holders;
      }
      await sleep(SAMPLE_MILLISECONDS);
    }
  } finally {
    await client.end();
  }
  const after = readProcessorSeconds(host);
  const elapsed = (performance.now() - start) / 1000;
  const coresOf = (part: keyof Bottleneck['cores']): number => (after[part] - before[part]) / elapsed;
  return {
    cores: {
      postgres: coresOf('postgres'),
      server: coresOf('server'),
      workers: coresOf('workers'),
      idle: coresOf('idle'),
    },
    locksHeld: holders / samples,
    waits: [...waits]
      .map(([state, count]) => [state, count / samples] as const)
      .toSorted((a, b) => b[1] - a[1]),
  };
}
