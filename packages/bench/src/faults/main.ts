// Runs campaigns and triage while parts of the service are killed, and then checks that nothing was lost.
import { formatTable, whole } from '../figures.ts';
import { readFlagsAndBuild } from '../flags.ts';
import { runFaults } from './run.ts';

const { faults, seed, ...flags } = readFlagsAndBuild({ faults: 100, seed: 1, 'no-redis': false });
const backEnd = flags['no-redis'] ? 'postgres' : 'redis';

let count = 0;
const { uploads, reports, problems } = await runFaults({
  seed,
  faults,
  backEnd,
  searchTime: '3s',
  onFault: (fault) => console.error(`${++count}: ${fault}`),
});
const heading = ['Queue', 'Faults', 'Uploads', 'Failures reported, commented on and muted', 'Problems'];
console.log(formatTable([heading, [backEnd, ...[faults, uploads, reports, problems.length].map(whole)]]));
problems.forEach((problem) => console.log(problem));
process.exitCode = problems.length === 0 ? 0 : 1;
