// One long campaign on one worker, with the memory of every process and the size of the database over time.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Campaign, measureSearching, percent, query, startWorker } from '../campaigns/service.ts';
import { formatTable, median, whole } from '../figures.ts';
import { readFlagsAndBuild } from '../flags.ts';
import { call, type Host, startHost, upload } from '../hosting/host.ts';
import { listDescendants, listProcesses } from '../hosting/processes.ts';
import { installOnce } from '../project.ts';
import { casesFolder } from '../repository.ts';

/** Between them: records, text, recursion, commands, a scheduler, draws in the predicate, and failures. */
const CASES = [
  'domain',
  'frames',
  'markup',
  'paging',
  'reorder',
  'ringbuffer',
  'shipping',
  'simplify',
  'threebugs',
];
const WINDOWS = 6;
const SAMPLE_SECONDS = 5;
const MEGABYTE = 1024 ** 2;

const { minutes, nice } = readFlagsAndBuild({ minutes: 60, nice: 0 });
const seconds = 60 * minutes;

interface Sample {
  readonly server: number;
  readonly worker: number;
  readonly postgres: number;
  readonly suite: number;
}

/** Resident memory with each shared page divided among its users, as Postgres shares much. */
function megabytesOf(pids: readonly (number | undefined)[]): number {
  const read = (pid: number | undefined): number => {
    try {
      return Number(/^Pss:\s+(\d+)/m.exec(readFileSync(`/proc/${pid}/smaps_rollup`, 'utf8'))?.[1] ?? 0);
    } catch {
      // It ended after it was listed.
      return 0;
    }
  };
  return pids.reduce<number>((sum, pid) => sum + read(pid), 0) / 1024;
}

function sample(serverPid: number | undefined, workerPid: number | undefined): Sample {
  const all = listProcesses();
  const below = (pid: number | undefined): number[] => listDescendants(pid, all).map((entry) => entry.pid);
  return {
    server: megabytesOf([serverPid]),
    worker: megabytesOf([workerPid]),
    postgres: megabytesOf(below(serverPid)),
    suite: megabytesOf(below(workerPid)),
  };
}

async function measureTables(host: Host): Promise<Map<string, number>> {
  const rows = await query<{ name: string; bytes: number }>(
    host,
    'select relname as name, pg_total_relation_size(relid)::float8 as bytes from pg_stat_user_tables',
  );
  return new Map(rows.map(({ name, bytes }) => [name, bytes / MEGABYTE]));
}

installOnce(casesFolder);
const host = await startHost();
const worker = await startWorker(host, 1, nice);
try {
  const project = join(host.folder, 'cases');
  cpSync(casesFolder, project, { recursive: true, verbatimSymlinks: true });
  const files = CASES.map((name) => `zoo/test/${name}.test.js`);
  const { campaign } = await upload(host, project, [
    ...files,
    '--commit',
    'one',
    '--time',
    'forever',
    '--seed',
    '1',
  ]);
  const before = await measureTables(host);
  const start = performance.now();
  const rows = [
    ['Minute', 'Runs', 'API MB', 'Worker MB', 'Postgres MB', 'Suite MB', 'Suite peak MB', 'Tables MB'],
  ];
  for (let window = 1; window <= WINDOWS; window++) {
    const samples: Sample[] = [];
    do {
      await sleep(SAMPLE_SECONDS * 1000);
      samples.push(sample(host.server.pid, worker.pid));
    } while (performance.now() - start < (window * seconds * 1000) / WINDOWS);
    const { runs } = await call<Campaign>(host, `/campaigns/${campaign.id}`);
    const parts = ['server', 'worker', 'postgres', 'suite'] as const;
    const memory = parts.map((part) => median(samples.map((taken) => taken[part])));
    const peak = Math.max(...samples.map(({ suite }) => suite));
    const stored = [...(await measureTables(host)).values()].reduce((sum, size) => sum + size, 0);
    rows.push([...[(window * seconds) / WINDOWS / 60, runs, ...memory, peak].map(whole), stored.toFixed(1)]);
    console.error(rows.at(-1)?.join(' '));
  }
  const { state, failureCount } = await call<Campaign>(host, `/campaigns/${campaign.id}`);
  const { elapsed, searched, slices } = await measureSearching(host, campaign.id);
  const growth = [...(await measureTables(host))]
    .map(([name, size]) => ({ name, size: size - (before.get(name) ?? 0) }))
    .toSorted((left, right) => right.size - left.size)
    .slice(0, 5);
  console.log(formatTable(rows));
  console.log(
    `\n${slices} slices, ${failureCount} failures, ${percent(searched / elapsed)} of the time searching.`,
  );
  console.log(`Grew most: ${growth.map(({ name, size }) => `${name} ${size.toFixed(2)} MB`).join(', ')}.`);
  process.exitCode = state === 'searching' && worker.running ? 0 : 1;
} finally {
  await worker.kill('SIGTERM');
  await host.close();
}
