// How long every list and detail route takes in a large project, and in one with ten times the commits and failures.
import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { query, UNLIMITED } from '../campaigns/service.ts';
import { writeSuite } from '../campaigns/suite.ts';
import { formatTable, positiveNumber, whole } from '../figures.ts';
import { type Host, startHost, upload } from '../hosting/host.ts';
import { npm, repositoryRoot } from '../repository.ts';
import { PROPERTIES, seedStatements, type Size, SOURCE_FILES } from './seed.ts';

const BOUND_MILLISECONDS = 100;
const WARM_UP_REQUESTS = 3;

const { values } = parseArgs({
  options: {
    scales: { type: 'string', default: '1,10' },
    requests: { type: 'string', default: '40' },
    'no-build': { type: 'boolean', default: false },
  },
});
const scales = values.scales.split(',').map((scale) => positiveNumber('scales', scale));
const requests = positiveNumber('requests', values.requests);

const idOf = (kind: string, number: number): string =>
  createHash('md5').update(`${kind}${number}`).digest('hex').slice(0, 16);

/** The paths of one round. Commits are among the latest, which have the most rows. */
function pathsOf({ commits, failures }: Size, round: number): Record<string, string> {
  const recent = commits - (round % 10);
  const property = idOf('p', (round * 37) % PROPERTIES);
  const source = `path=src/part${(round * 7) % SOURCE_FILES}.js`;
  return {
    Overview: '/overview',
    'Overview of a branch': '/overview?branch=main',
    Failures: '/failures',
    'Failures, all': '/failures?status=all',
    'Failures, last page': `/failures?status=all&offset=${failures - 50}`,
    'Failures, search': `/failures?status=all&q=expected+${round + 1}7`,
    'Failures, filtered': '/failures?status=fixed&kind=hang&branch=main&assignee=none&sort=last-seen',
    'Failures by property': '/failures?status=all&sort=property',
    'Failures of a property': `/failures?status=all&property=${property}`,
    'One failure': `/failures/${idOf('f', 1 + ((round * 7919) % failures))}`,
    Commits: '/commits',
    'Commits of a branch': `/commits?branch=main&offset=${round * 10}`,
    'One commit': `/commits/c${recent}`,
    Comparison: `/comparison?base=c${commits - 100}&head=c${recent}`,
    Coverage: `/commits/c${recent}/coverage`,
    Source: `/commits/c${recent}/source?${source}`,
    'One line': `/commits/c${recent}/line?${source}&line=5`,
    Properties: '/properties',
    'One property': `/properties/${property}`,
    Campaigns: '/campaigns',
    'One campaign': `/campaigns/k${recent}`,
    'Campaign report': `/campaigns/k${recent}/report`,
    Slices: `/campaigns/k${recent}/slices`,
    Workers: '/workers',
    Settings: '/settings',
  };
}

async function time({ url, token }: Host, path: string): Promise<number> {
  const start = performance.now();
  const response = await fetch(`${url}/api/v1/projects/-${path}`, {
    headers: { authorization: `Bearer ${token}` },
  });
  const body = await response.text();
  if (!response.ok) {
    throw new Error(`${path} gave ${response.status}: ${body}`);
  }
  return performance.now() - start;
}

/** The 95th percentile of each route. */
async function measure(size: Size): Promise<Map<string, number>> {
  const host = await startHost(UNLIMITED);
  try {
    const folder = join(host.folder, 'suite');
    writeSuite(folder, { files: SOURCE_FILES, propertiesInFile: 6, withDeepBugs: false, waits: false });
    await upload(host, folder, ['part0.test.js', '--commit', 'one', '--branch', 'main']);
    await query(host, seedStatements(size));
    await query(host, 'vacuum analyze');
    await query(host, 'checkpoint');
    const times = new Map<string, number[]>();
    for (let round = 0; round < WARM_UP_REQUESTS + requests; round++) {
      for (const [name, path] of Object.entries(pathsOf(size, round))) {
        times.set(name, [...(times.get(name) ?? []), await time(host, path)]);
      }
    }
    const percentile = (taken: number[]): number =>
      taken.slice(WARM_UP_REQUESTS).toSorted((left, right) => left - right)[Math.ceil(0.95 * requests) - 1] ??
      NaN;
    return new Map([...times].map(([name, taken]) => [name, percentile(taken)]));
  } finally {
    await host.close();
  }
}

if (!values['no-build']) {
  npm(['run', 'build'], repositoryRoot);
}
const columns: (Size & { bound: number; times: Map<string, number> })[] = [];
for (const scale of scales) {
  const size = { commits: 1000 * scale, failures: 10_000 * scale };
  columns.push({ ...size, bound: BOUND_MILLISECONDS * (scale > 1 ? 2 : 1), times: await measure(size) });
}
const heading = columns.map(
  ({ commits, failures }) => `${whole(commits)} commits, ${whole(failures)} failures`,
);
const rows = [['95th percentile, ms', ...heading]];
for (const name of columns[0]?.times.keys() ?? []) {
  rows.push([name, ...columns.map(({ times }) => whole(times.get(name) ?? NaN))]);
}
console.log(formatTable(rows));
process.exitCode = columns.every(({ bound, times }) => Math.max(...times.values()) <= bound) ? 0 : 1;
