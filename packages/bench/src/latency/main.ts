// How long every list and detail route takes in a large project, and in one with ten times the commits and failures.
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { query, UNLIMITED } from '../campaigns/service.ts';
import { writeSuite } from '../campaigns/suite.ts';
import { formatTable, percentile, whole } from '../figures.ts';
import { readFlagsAndBuild } from '../flags.ts';
import { startHost, upload } from '../hosting/host.ts';
import { type Client, signIn } from './client.ts';
import { findUnmeasured, type Ids, pathsOf } from './routes.ts';
import { seedStatements, type Size, SOURCE_FILES } from './seed.ts';

const WARM_UP_REQUESTS = 3;

const { scales, requests } = readFlagsAndBuild({ scales: [1, 10], requests: 40 });

interface Measured {
  /** The 95th percentile of each route. */
  readonly times: Map<string, number>;
  /** The server builds that answer once after each change to a failure, and the warm-up would hide it. */
  readonly firstExamples: number;
}

async function findIds(client: Client): Promise<Ids> {
  const { projects } = await client.read<{ projects: [{ id: string; team: { id: string } }] }>('/projects');
  return { project: projects[0].id, team: projects[0].team.id };
}

async function measure(size: Size): Promise<Measured> {
  const host = await startHost(UNLIMITED);
  try {
    const folder = join(host.folder, 'suite');
    writeSuite(folder, { files: SOURCE_FILES, propertiesInFile: 6, withDeepBugs: false, waits: false });
    await upload(host, folder, ['part0.test.js', '--commit', 'one', '--branch', 'main']);
    // A scheduler that came late would link the seeded commits too, and judge every failure during the timing.
    while (
      (await query(host, 'select from project_states where linked_version <> history_version')).length > 0
    ) {
      await sleep(100);
    }
    await query(host, seedStatements(size));
    await query(host, 'vacuum analyze');
    await query(host, 'checkpoint');
    const client = await signIn(host);
    const ids = await findIds(client);
    const unmeasured = findUnmeasured(
      await client.read('/openapi.json'),
      Object.values(pathsOf(size, ids, 0)),
    );
    if (unmeasured.length > 0) {
      throw new Error(`Add these routes to packages/bench/src/latency/routes.ts: ${unmeasured.join(', ')}`);
    }
    const times = new Map<string, number[]>();
    for (let round = 0; round < WARM_UP_REQUESTS + requests; round++) {
      for (const [name, path] of Object.entries(pathsOf(size, ids, round))) {
        times.set(name, [...(times.get(name) ?? []), await client.time(path)]);
      }
    }
    return {
      times: new Map(
        [...times].map(([name, taken]) => [name, percentile(taken.slice(WARM_UP_REQUESTS), 0.95)]),
      ),
      firstExamples: times.get('Examples')?.[0] ?? NaN,
    };
  } finally {
    await host.close();
  }
}

const columns: (Size & Measured)[] = [];
for (const scale of scales) {
  const size = { commits: 1000 * scale, failures: 10_000 * scale };
  columns.push({ ...size, ...(await measure(size)) });
}
const heading = columns.map(
  ({ commits, failures }) => `${whole(commits)} commits, ${whole(failures)} failures`,
);
const rows = [['95th percentile, ms', ...heading]];
for (const name of columns[0]?.times.keys() ?? []) {
  rows.push([name, ...columns.map(({ times }) => whole(times.get(name) ?? NaN))]);
}
console.log(formatTable(rows));
const firstTimes = columns.map(({ firstExamples }) => `${whole(firstExamples)} ms`).join(' and ');
console.log(
  `\nThe first request for the examples after a change, which builds the answer, took ${firstTimes}.`,
);
