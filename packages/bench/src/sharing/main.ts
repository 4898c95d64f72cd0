// The search time that the scheduler needs to find 3 deep bugs among 50 properties, against equal shares.
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import {
  type Access,
  addProject,
  type Campaign,
  follow,
  query,
  startWorker,
  UNLIMITED,
} from '../campaigns/service.ts';
import { DEEP_BUGS, writeSuite } from '../campaigns/suite.ts';
import { formatTable, median, positiveNumber, whole } from '../figures.ts';
import { call, type Host, startHost, upload } from '../hosting/host.ts';
import { npm, repositoryRoot } from '../repository.ts';

const SHARINGS = ['adaptive', 'equal'] as const;

const { values } = parseArgs({
  options: {
    seeds: { type: 'string', default: '5' },
    seconds: { type: 'string', default: '400' },
    'no-build': { type: 'boolean', default: false },
  },
});
const seeds = Array.from({ length: positiveNumber('seeds', values.seeds) }, (_, at) => at + 1);
const seconds = positiveNumber('seconds', values.seconds);

interface Trial {
  readonly sharing: (typeof SHARINGS)[number];
  readonly access: Access;
  readonly id: string;
}

/** The command has no flag for equal shares, so its campaign is replaced through the API. */
async function prepare(
  host: Host,
  folder: string,
  files: string[],
  sharing: Trial['sharing'],
  seed: number,
): Promise<Trial> {
  const access = await addProject(host, `${sharing}-${seed}`);
  const { campaign } = await upload(access, folder, ['--commit', 'one', '--branch', 'main']);
  const [row] = await query<{ snapshot: string }>(
    host,
    'select snapshot_id as snapshot from campaigns where id = $1',
    [campaign.id],
  );
  const request = { ...row, commit: { sha: 'one', branch: 'main' }, files, seconds, seed, sharing };
  return { sharing, access, id: (await call<Campaign>(access, '/campaigns', request)).id };
}

async function timeToFindAll({ sharing, access, id }: Trial): Promise<number> {
  const campaign = await follow(access, id, ({ failureCount }) => failureCount >= DEEP_BUGS);
  const { failureCount, searchedSeconds, runs } = campaign;
  console.error(`${sharing}: ${failureCount} found in ${whole(searchedSeconds)} s and ${whole(runs)} runs`);
  await call(access, `/campaigns/${id}/control`, { action: 'cancel' });
  return campaign.failureCount >= DEEP_BUGS ? campaign.searchedSeconds : Infinity;
}

if (!values['no-build']) {
  npm(['run', 'build'], repositoryRoot);
}
const host = await startHost(UNLIMITED);
try {
  const folder = join(host.folder, 'suite');
  const files = writeSuite(folder, { files: 5, propertiesInFile: 10, withDeepBugs: true, waits: true });
  const trials: Trial[] = [];
  for (const seed of seeds) {
    for (const sharing of SHARINGS) {
      trials.push(await prepare(host, folder, files, sharing, seed));
    }
  }
  // The trials run side by side, with one worker each.
  await query(host, 'update project_states set max_workers = 1');
  const worker = await startWorker(host, trials.length);
  const times = await Promise.all(trials.map(timeToFindAll)).finally(() => worker.kill('SIGTERM'));
  const timesOf = (sharing: string): number[] => times.filter((_, at) => trials[at]?.sharing === sharing);
  const show = (time: number): string => (Number.isFinite(time) ? whole(time) : `over ${seconds}`);
  const rows = SHARINGS.map((sharing) => [
    sharing,
    ...[...timesOf(sharing), median(timesOf(sharing))].map(show),
  ]);
  console.log(
    formatTable([['Seconds of search', ...seeds.map((seed) => `Seed ${seed}`), 'Median'], ...rows]),
  );
  const ratio = median(timesOf('adaptive')) / Math.min(median(timesOf('equal')), seconds);
  const share = Number.isFinite(median(timesOf('equal'))) ? ratio.toFixed(2) : `at most ${ratio.toFixed(2)}`;
  console.log(
    Number.isFinite(ratio)
      ? `\nThe scheduler needs ${share} of the time that equal shares need.`
      : '\nThe scheduler ran out of time. Raise --seconds, or run this on an idle machine.',
  );
} finally {
  await host.close();
}
