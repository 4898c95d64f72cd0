// The runs that two workers make against one, and how much of a worker's time goes to searching.
import { join } from 'node:path';
import { addProject, follow, measureSearching, percent, startWorker } from '../campaigns/service.ts';
import { writeSuite } from '../campaigns/suite.ts';
import { formatTable, whole } from '../figures.ts';
import { readFlagsAndBuild } from '../flags.ts';
import { type Host, startHost, upload } from '../hosting/host.ts';

const { seconds } = readFlagsAndBuild({ seconds: 90 });

interface Measured {
  readonly workers: number;
  readonly runs: number;
  readonly elapsed: number;
  readonly searching: number;
}

/** Each worker gets the same time, so both campaigns last about as long. */
async function measure(host: Host, folder: string, workers: number): Promise<Measured> {
  const access = await addProject(host, `workers-${workers}`);
  const started = await Promise.all(Array.from({ length: workers }, () => startWorker(host, 1)));
  try {
    const flags = ['--commit', 'one', '--seed', '1', '--time', `${seconds * workers}s`];
    const { campaign } = await upload(access, folder, flags);
    const { runs } = await follow(access, campaign.id);
    const { elapsed, searched } = await measureSearching(host, campaign.id);
    return { workers, runs, elapsed, searching: searched / elapsed / workers };
  } finally {
    await Promise.all(started.map((worker) => worker.kill('SIGTERM')));
  }
}

const host = await startHost();
try {
  const folder = join(host.folder, 'suite');
  writeSuite(folder, { files: 2, propertiesInFile: 6, withDeepBugs: false, waits: false });
  const one = await measure(host, folder, 1);
  const two = await measure(host, folder, 2);
  const rows = [one, two].map(({ workers, runs, elapsed, searching }) => [
    ...[workers, elapsed, runs, runs / elapsed].map(whole),
    percent(searching),
  ]);
  console.log(formatTable([['Workers', 'Seconds', 'Runs', 'Runs a second', 'Time searching'], ...rows]));
  const speedUp = two.runs / two.elapsed / (one.runs / one.elapsed);
  console.log(`\nTwo workers make ${speedUp.toFixed(2)} times the runs of one.`);
} finally {
  await host.close();
}
