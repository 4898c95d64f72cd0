// Many simulated workers against the real scheduler, queue and database. Time is then sped up to find the limit.
import { loadavg } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { addProject, percent, query } from '../campaigns/service.ts';
import { writeSuite } from '../campaigns/suite.ts';
import { formatTable, median, whole } from '../figures.ts';
import { readFlagsAndBuild } from '../flags.ts';
import { startHost, upload } from '../hosting/host.ts';
import { watchBottleneck } from './bottleneck.ts';
import { PROPERTIES_IN_FILE, type Simulation, startMachine } from './machine.ts';

const FILES = 20;
const MACHINE_CAPACITY = 8;
const WARM_UP_SECONDS = 20;
const WAITS_SHOWN = 4;

const { projects, speeds, seconds, ...flags } = readFlagsAndBuild({
  workers: 200,
  projects: 1,
  speeds: [1, 2, 4, 8],
  seconds: 30,
});
const machines = Math.ceil(flags.workers / MACHINE_CAPACITY);
const workers = machines * MACHINE_CAPACITY;

const redisUrl = process.env.REDIS_URL;
const host = await startHost({ REDIS_URL: redisUrl });
try {
  const folder = join(host.folder, 'suite');
  writeSuite(folder, {
    files: FILES,
    propertiesInFile: PROPERTIES_IN_FILE,
    withDeepBugs: false,
    waits: false,
  });
  for (let project = 0; project < projects; project++) {
    await upload(await addProject(host, `project-${project}`), folder, [
      '--commit',
      'one',
      '--time',
      'forever',
    ]);
  }
  const simulation: Simulation = {
    speed: 1,
    stopped: false,
    searchingSeconds: 0,
    slices: 0,
    reportMilliseconds: [],
    errors: [],
  };
  const address = { databaseUrl: host.databaseUrl, redisUrl };
  const stops = await Promise.all(
    Array.from({ length: machines }, () => startMachine(address, MACHINE_CAPACITY, simulation)),
  );
  // A property's first report stores its corpus and its coverage, and more projects have more of those.
  const unsearched = `select from campaigns k
    where state = 'listing' or exists (select from campaign_properties where campaign_id = k.id and runs = 0)`;
  while (simulation.errors.length === 0 && (await query(host, unsearched)).length > 0) {
    await sleep(1000);
  }
  await sleep(WARM_UP_SECONDS * 1000);
  const rows = [
    [
      'Speed',
      'Like so many workers',
      'Time searching',
      'Slices a second',
      'Reports a second',
      'Median ms to record',
      'Locks held',
      'Postgres cores',
      'Server cores',
      'Worker cores',
      'Idle cores',
    ],
  ];
  const waitLines: string[] = [];
  for (const speed of speeds) {
    Object.assign(simulation, { speed, searchingSeconds: 0, slices: 0, reportMilliseconds: [] });
    const start = performance.now();
    const { cores, locksHeld, waits } = await watchBottleneck(host, seconds);
    const elapsed = (performance.now() - start) / 1000;
    const { searchingSeconds, slices, reportMilliseconds } = simulation;
    rows.push([
      `${speed}x`,
      whole(workers * speed),
      percent(searchingSeconds / elapsed / workers),
      (slices / elapsed).toFixed(1),
      ...[reportMilliseconds.length / elapsed, median(reportMilliseconds)].map(whole),
      ...[locksHeld, cores.postgres, cores.server, cores.workers, cores.idle].map((mean) => mean.toFixed(2)),
    ]);
    const commonest = waits.slice(0, WAITS_SHOWN).map(([state, count]) => `${count.toFixed(1)} ${state}`);
    waitLines.push(`${speed}x: ${commonest.join('; ')}`);
  }
  simulation.stopped = true;
  await Promise.all(stops.map((stop) => stop()));
  console.log(formatTable(rows));
  console.log(`\nPostgres's connections that were not idle, on average:\n${waitLines.join('\n')}`);
  console.log(
    `\nWorkers: ${workers}. Projects: ${projects}. Errors: ${simulation.errors.length}. Load average: ${loadavg()[0]?.toFixed(1)}.`,
    ...simulation.errors.slice(0, 1),
  );
  process.exitCode = simulation.errors.length === 0 ? 0 : 1;
} finally {
  await host.close();
}
