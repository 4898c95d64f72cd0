// Tells invented git histories to the real client, server and sandboxed workers, and checks every verdict.
import { addProject, startWorker, UNLIMITED } from '../campaigns/service.ts';
import { formatTable } from '../figures.ts';
import { readFlagsAndBuild } from '../flags.ts';
import { startHost } from '../hosting/host.ts';
import { repositoryRoot } from '../repository.ts';
import { inventStory } from './invent.ts';
import { describeStory } from './story.ts';
import { tellService } from './tell.ts';
import { findUntruths } from './truth.ts';

const STEPS = 10;
const WORKERS = 2;

const flags = readFlagsAndBuild({ stories: 20, seed: 1 });
const stories = Array.from({ length: flags.stories }, (_, at) =>
  inventStory(flags.seed + at, { steps: STEPS, hasHiddenBugs: false, hasFlakyBugs: true }),
);

const host = await startHost(UNLIMITED);
const worker = await startWorker(host, WORKERS);
const totals = { uploads: 0, bugs: 0, failures: 0, wrong: 0 };
const waiting = [...stories];

async function tellWaiting(): Promise<void> {
  for (let story = waiting.shift(); story !== undefined; story = waiting.shift()) {
    const access = await addProject(host, `story-${story.seed}`);
    const told = await tellService(story, { longcheck: repositoryRoot, ...access });
    const untruths = findUntruths(story, told);
    console.error(
      untruths.length === 0 ? `Story ${story.seed} is true.` : [describeStory(story), ...untruths].join('\n'),
    );
    totals.uploads += story.uploads.length;
    totals.bugs += story.bugs.length;
    totals.failures += told.failures.length;
    totals.wrong += Number(untruths.length > 0);
  }
}

try {
  await Promise.all(Array.from({ length: WORKERS }, tellWaiting));
} finally {
  await worker.kill('SIGTERM');
  await host.close();
}
console.log(
  formatTable([
    ['Histories', 'Uploads', 'Bugs planted', 'Failures listed', 'Histories with a wrong verdict'],
    [stories.length, totals.uploads, totals.bugs, totals.failures, totals.wrong].map(String),
  ]),
);
process.exitCode = Number(totals.wrong > 0);
