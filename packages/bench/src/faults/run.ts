import { createHash } from 'node:crypto';
import { setTimeout as delay } from 'node:timers/promises';
import { listDescendants, listProcesses } from '../hosting/processes.ts';
import { audit } from './audit.ts';
import { type Cluster, type Fault, FAULTS, startCluster } from './cluster.ts';
import { waitFor } from './wait.ts';
import { Workload } from './workload.ts';

const MAX_GAP_MILLISECONDS = 2000;
const FAREWELL_SECONDS = 30;

export interface FaultPlan {
  /** Decides the order of the faults and the gaps between them. What each one interrupts is up to the machine. */
  readonly seed: number;
  readonly faults: number;
  readonly backEnd: 'redis' | 'postgres';
  /** Of each upload. */
  readonly searchTime: string;
  readonly onFault?: (fault: Fault) => void;
}

export interface FaultReport {
  readonly uploads: number;
  readonly reports: number;
  /** What was lost, duplicated, unfinished or left running. */
  readonly problems: readonly string[];
}

export async function runFaults(plan: FaultPlan): Promise<FaultReport> {
  const cluster = await startCluster(plan.backEnd);
  const workload = new Workload(cluster, plan.searchTime);
  const seen = new Set<string>();
  const problems: string[] = [];
  function noteProcesses(): void {
    const all = listProcesses();
    cluster.daemons
      .flatMap(({ pid }) => listDescendants(pid, all))
      .forEach(({ identity }) => seen.add(identity));
  }

  const stop = new AbortController();
  const working = workload.run(stop.signal).catch((error: unknown) => void problems.push(String(error)));
  try {
    await waitFor('the first upload', async () => workload.uploads.size > 0 || problems.length > 0);
    for (const [index, fault] of orderFaults(plan).entries()) {
      await delay(draw(plan.seed, 'gap', index) % MAX_GAP_MILLISECONDS);
      requireRunning(cluster);
      noteProcesses();
      plan.onFault?.(fault);
      await cluster.inflict(fault, draw(plan.seed, 'part', index));
    }
    requireRunning(cluster);
    stop.abort();
    await working;
    await waitFor('every campaign to end', async () => (await workload.countActiveCampaigns()) === 0);
    requireRunning(cluster);
    problems.push(...workload.surprises, ...(await audit(cluster.host, workload)));
  } finally {
    stop.abort();
    noteProcesses();
    await cluster.close();
  }

  const findLeft = (): string[] =>
    listProcesses()
      .filter(({ identity }) => seen.has(identity))
      .map(({ name, pid }) => `${name} (${pid}) is still running`);
  await waitFor('processes to end', async () => findLeft().length === 0, FAREWELL_SECONDS).catch(() => {});
  return {
    uploads: workload.uploads.size,
    reports: workload.reports.size,
    problems: [...problems, ...findLeft()],
  };
}

/** Every kind comes once before any comes again, so that a short run has them all. */
function orderFaults({ seed, faults, backEnd }: FaultPlan): Fault[] {
  const kinds = FAULTS.filter((fault) => backEnd === 'redis' || !fault.includes('Redis'));
  const rounds = Array.from({ length: Math.ceil(faults / kinds.length) }, (_, round) =>
    kinds.toSorted((left, right) => draw(seed, left, round) - draw(seed, right, round)),
  );
  return rounds.flat().slice(0, faults);
}

function draw(...key: (string | number)[]): number {
  return createHash('sha256').update(key.join()).digest().readUInt32BE();
}

function requireRunning({ daemons }: Cluster): void {
  const dead = daemons.find(({ running }) => !running);
  if (dead !== undefined) {
    throw new Error(`A part ended though it was not the one killed:\n${dead.output}`);
  }
}
