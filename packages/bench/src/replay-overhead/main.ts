// How much slower is an ordinary test run with replay on, when every property has stored examples?
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { formatTable, median, positiveNumber, whole } from '../figures.ts';
import { buildClient, clientCommand } from '../repository.ts';
import { BUGS_IN_A_PROPERTY, installTools, runners, writeSuite, type RunnerCase } from './suite.ts';

const MAX_OUTPUT_BYTES = 256 * 1024 * 1024;

/** Two runs, one straight after the other, in milliseconds. */
interface Pair {
  readonly plain: number;
  readonly replay: number;
}

interface Row {
  readonly name: string;
  readonly runner: RunnerCase;
  readonly root: string;
  readonly pairs: Pair[];
}

const { values } = parseArgs({
  options: {
    files: { type: 'string', default: '20' },
    rounds: { type: 'string', default: '7' },
    rows: { type: 'string', default: Object.keys(runners).join() },
  },
});
const files = positiveNumber('files', values.files);
const rounds = positiveNumber('rounds', values.rounds);
const folder = mkdtempSync(join(tmpdir(), 'longcheck-bench-'));
process.once('exit', () => rmSync(folder, { recursive: true, force: true }));

function run(
  root: string,
  args: readonly string[],
  bug = '',
): { passed: boolean; stdout: string; output: string; milliseconds: number } {
  const env = { ...process.env, BUG: bug, LONGCHECK_URL: '' };
  const began = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd: root,
    env,
    encoding: 'utf8',
    maxBuffer: MAX_OUTPUT_BYTES,
  });
  return { passed: status === 0, stdout, output: stdout + stderr, milliseconds: performance.now() - began };
}

function timePassingRun(root: string, args: readonly string[]): number {
  const { passed, output, milliseconds } = run(root, args);
  if (!passed) {
    throw new Error(`node ${args.join(' ')} failed:\n${output}`);
  }
  return milliseconds;
}

function createRow(name: string, root: string): Row {
  const runner = runners[name];
  if (runner === undefined) {
    throw new Error(`--rows takes some of ${Object.keys(runners).join(', ')}.`);
  }
  writeSuite(root, runner, files);
  installTools(root);
  return { name, runner, root, pairs: [] };
}

/** Ordinary runs find each bug and store it. With the bugs off again, every example is run and passes. */
function storeExamples({ root, runner }: Row): number {
  // Each bug's smallest example is above those of the bugs before it, so no stored example hides it.
  for (let bug = 0; bug < BUGS_IN_A_PROPERTY; bug++) {
    run(root, runner.withReplay, String(bug));
  }
  const { stdout } = run(root, [clientCommand, 'failures', '--all', '--json']);
  return (JSON.parse(stdout) as { failures: unknown[] }).failures.length;
}

function warmUp({ name, root, runner }: Row): void {
  const { passed, output } = run(root, runner.withReplay, '0');
  if (passed || !output.includes('stored example')) {
    throw new Error(`Under ${name}, no stored example was replayed:\n${output}`);
  }
  if (runner.cachesByConfiguration) {
    timePassingRun(root, runner.plain);
  }
}

/** The two sides take turns at going first. */
function addPair({ root, runner, pairs }: Row): void {
  const early = pairs.length % 2 === 0 ? undefined : timePassingRun(root, runner.withReplay);
  const plain = timePassingRun(root, runner.plain);
  pairs.push({ plain, replay: early ?? timePassingRun(root, runner.withReplay) });
}

function describeRow({ name, pairs }: Row): string[] {
  // The median of the pairs' differences, which a machine that drifts does not move.
  const differences = pairs.map(({ plain, replay }) => replay - plain);
  const added = median(differences);
  const squares = differences.reduce((sum, difference) => sum + (difference - added) ** 2, 0);
  const standardError = Math.sqrt(squares / Math.max(pairs.length - 1, 1) / pairs.length);
  const plain = median(pairs.map((pair) => pair.plain));
  return [
    name,
    whole(plain),
    `${whole(added)} ± ${whole(standardError)}`,
    `${((100 * added) / plain).toFixed(1)}%`,
    `${whole(added / files)} ± ${whole(standardError / files)}`,
  ];
}

buildClient();
const rows = values.rows.split(',').map((name, index) => createRow(name, join(folder, String(index))));
const source = createRow('mocha', join(folder, 'source'));
console.log(`${whole(storeExamples(source))} stored examples in ${files} test files.`);
for (const row of rows) {
  cpSync(join(source.root, '.longcheck'), join(row.root, '.longcheck'), { recursive: true });
  warmUp(row);
}
for (let round = 0; round < rounds; round++) {
  rows.forEach(addPair);
}
const heading = ['Runner', 'Without (ms)', 'Added (ms)', 'Added', 'Added to each file (ms)'];
console.log(formatTable([heading, ...rows.map(describeRow)]));
