// How much slower is an ordinary test run with replay on, when every property has stored examples?
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { formatTable, median, positiveNumber, whole } from '../figures.ts';
import { buildClient, clientCommand } from '../repository.ts';
import { BUGS_IN_A_PROPERTY, installTools, runners, writeSuite } from './suite.ts';

const ALLOWED_SHARE = 0.1;
const ALLOWED_MILLISECONDS = 300;
const MAX_OUTPUT_BYTES = 256 * 1024 * 1024;

const { values } = parseArgs({
  options: {
    files: { type: 'string', default: '20' },
    rounds: { type: 'string', default: '3' },
    rows: { type: 'string', default: Object.keys(runners).join() },
  },
});
const files = positiveNumber('files', values.files);
const rounds = positiveNumber('rounds', values.rounds);
const root = mkdtempSync(join(tmpdir(), 'longcheck-bench-'));
process.once('exit', () => rmSync(root, { recursive: true, force: true }));

function run(
  args: readonly string[],
  expectedToPass: boolean,
  bug = '',
): { stdout: string; milliseconds: number } {
  const env = { ...process.env, BUG: bug, LONGCHECK_URL: '' };
  const began = performance.now();
  const result = spawnSync(process.execPath, args, {
    cwd: root,
    env,
    encoding: 'utf8',
    maxBuffer: MAX_OUTPUT_BYTES,
  });
  if ((result.status === 0) !== expectedToPass) {
    throw new Error(`node ${args.join(' ')} ended with ${result.status}:\n${result.stdout}${result.stderr}`);
  }
  return { stdout: result.stdout + result.stderr, milliseconds: performance.now() - began };
}

/** Ordinary runs find each bug and store it. With the bugs off again, every example is run and passes. */
function storeExamples(): number {
  const { mocha } = runners;
  writeSuite(root, mocha!, files);
  // Each bug's smallest example is above those of the bugs before it, so no stored example hides it.
  for (let bug = 0; bug < BUGS_IN_A_PROPERTY; bug++) {
    run(mocha!.withReplay, false, String(bug));
  }
  const { stdout } = spawnSync(process.execPath, [clientCommand, 'failures', '--all', '--json'], {
    cwd: root,
    env: { ...process.env, LONGCHECK_URL: '' },
    encoding: 'utf8',
    maxBuffer: MAX_OUTPUT_BYTES,
  });
  return (JSON.parse(stdout) as { failures: unknown[] }).failures.length;
}

function measure(name: string): string[] {
  const runner = runners[name];
  if (runner === undefined) {
    throw new Error(`--rows takes some of ${Object.keys(runners).join(', ')}.`);
  }
  writeSuite(root, runner, files);
  // This warms the runner's caches, and shows that replay is really on.
  if (!run(runner.withReplay, false, '0').stdout.includes('stored example')) {
    throw new Error(`Under ${name}, no stored example was replayed.`);
  }
  const pairs = Array.from({ length: rounds }, () =>
    [runner.plain, runner.withReplay].map((args) => run(args, true).milliseconds),
  );
  const [plain = NaN, replay = NaN] = [0, 1].map((side) => median(pairs.map((pair) => pair[side] ?? NaN)));
  const added = replay - plain;
  const isWithin = added <= Math.max(plain * ALLOWED_SHARE, ALLOWED_MILLISECONDS);
  return [
    name,
    whole(plain),
    whole(replay),
    whole(added),
    `${((100 * added) / plain).toFixed(1)}%`,
    isWithin ? 'yes' : 'no',
  ];
}

buildClient();
installTools(root);
console.log(`${whole(storeExamples())} stored examples in ${files} test files.`);
const heading = ['Runner', 'Without (ms)', 'With replay (ms)', 'Added (ms)', 'Added', 'Within 10% or 300 ms'];
console.log(formatTable([heading, ...values.rows.split(',').map(measure)]));
