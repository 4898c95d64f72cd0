import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { askServer, call, type Host, serverCommand } from '../hosting/host.ts';
import { Daemon } from '../hosting/processes.ts';

export type Access = Pick<Host, 'url' | 'token'>;

export interface Campaign {
  readonly id: string;
  readonly state: string;
  readonly searchedSeconds: number;
  readonly runs: number;
  readonly failureCount: number;
  readonly endedAt: string | null;
}

/** Polling a campaign must not run into the limit that is meant for people. */
export const UNLIMITED = { LONGCHECK_REQUESTS_PER_MINUTE: '1000000' };

/** A worker in a process of its own. */
export async function startWorker({ databaseUrl }: Host, capacity: number, niceness = 0): Promise<Daemon> {
  const command = ['nice', '-n', String(niceness), ...serverCommand, 'worker', '--workers', String(capacity)];
  const env = { DATABASE_URL: databaseUrl, LONGCHECK_DRAIN_SECONDS: '1' };
  const worker = new Daemon(command, env, /is ready/);
  await worker.start();
  return worker;
}

/** A project of its own, and so a corpus of its own. */
export async function addProject({ url, data }: Host, name: string): Promise<Access> {
  return { url, token: await askServer(data, 'token', '--project', name) };
}

/** The campaign, once it has ended or `isEnough` says so. */
export async function follow(
  access: Access,
  id: string,
  isEnough: (campaign: Campaign) => boolean = () => false,
): Promise<Campaign> {
  for (;;) {
    const campaign = await call<Campaign>(access, `/campaigns/${id}`);
    if (campaign.endedAt !== null || isEnough(campaign)) {
      return campaign;
    }
    await sleep(500);
  }
}

export async function query<Row extends object>(
  host: Host,
  text: string,
  values: unknown[] = [],
): Promise<Row[]> {
  const client = new pg.Client(host.databaseUrl);
  await client.connect();
  try {
    return (await client.query<Row>(text, values)).rows;
  } finally {
    await client.end();
  }
}

/** The seconds from a campaign's first slice to its last, and those that went to searching. */
export async function measureSearching(
  host: Host,
  campaignId: string,
): Promise<{ elapsed: number; searched: number; slices: number }> {
  const [row] = await query<{ elapsed: number; searched: number; slices: number }>(
    host,
    `select extract(epoch from max(ended_at) - min(started_at))::float8 as elapsed,
      sum(searched_seconds) as searched, count(*)::integer as slices
    from slices where campaign_id = $1 and state = 'done'`,
    [campaignId],
  );
  return row ?? { elapsed: NaN, searched: NaN, slices: 0 };
}

export function percent(share: number): string {
  return `${(100 * share).toFixed(1)}%`;
}
