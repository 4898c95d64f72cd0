// Runs campaigns and triage while parts of the service are killed, and then checks that nothing was lost.
import { parseArgs } from 'node:util';
import { formatTable, positiveNumber, whole } from '../figures.ts';
import { npm, repositoryRoot } from '../repository.ts';
import { runFaults } from './run.ts';

const { values } = parseArgs({
  options: {
    'no-build': { type: 'boolean', default: false },
    faults: { type: 'string', default: '100' },
    seed: { type: 'string', default: '1' },
    'no-redis': { type: 'boolean', default: false },
  },
});
const faults = positiveNumber('faults', values.faults);
const backEnd = values['no-redis'] ? 'postgres' : 'redis';

if (!values['no-build']) {
  npm(['run', 'build'], repositoryRoot);
}
let count = 0;
const { uploads, reports, problems } = await runFaults({
  seed: positiveNumber('seed', values.seed),
  faults,
  backEnd,
  onFault: (fault) => console.error(`${++count}: ${fault}`),
});
const heading = ['Queue', 'Faults', 'Uploads', 'Failures reported, commented on and muted', 'Problems'];
console.log(formatTable([heading, [backEnd, ...[faults, uploads, reports, problems.length].map(whole)]]));
problems.forEach((problem) => console.log(problem));
process.exitCode = problems.length === 0 ? 0 : 1;
