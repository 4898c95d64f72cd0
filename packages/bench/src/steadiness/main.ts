// One property searched for ten minutes: do its memory and its speed stay as they were in the second?
import { cpSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { formatTable, median, whole } from '../figures.ts';
import { readFlagsAndBuild } from '../flags.ts';
import { Project } from '../project.ts';

const CASES = ['gen', 'parser'];
const PERIODS = 10;

interface Sample {
  readonly time: number;
  readonly runs: number;
  readonly bytes: number;
  /** The milliseconds that a fixed piece of work took. */
  readonly control: number;
  readonly process: number;
}

async function search(name: string, core: number, seconds: number): Promise<Sample[]> {
  const project = new Project(core);
  cpSync(join(project.root, 'steadiness', 'meter'), join(project.root, 'node_modules', 'meter'), {
    recursive: true,
  });
  const flags = [
    '--time',
    `${seconds}s`,
    '--seed',
    '1',
    '--include',
    'node_modules/yaml-tag-percent-fixed/**',
  ];
  await project.fuzz(`steadiness/test/${name}.test.js`, flags);
  const lines = readFileSync(join(project.root, 'samples.jsonl'), 'utf8').trim().split('\n');
  return lines.map((line) => JSON.parse(line) as Sample);
}

function rowsOf(name: string, samples: readonly Sample[], seconds: number): string[][] {
  const length = (seconds * 1000) / PERIODS;
  const periodOf = ({ time }: Sample): number => Math.floor((time - samples[0]!.time) / length);
  const periods = Array.from({ length: PERIODS }, (_, index) =>
    samples.filter((sample) => periodOf(sample) === index),
  );
  const row = (label: string, values: number[]): string[] => {
    const [, second = NaN, ...later] = values;
    const changes = later.map((value) => value / second - 1);
    const worst = changes.reduce((found, change) => (Math.abs(change) > Math.abs(found) ? change : found));
    return [`${name}: ${label}`, ...values.map(whole), `${worst > 0 ? '+' : ''}${(100 * worst).toFixed(0)}%`];
  };
  const rate = (period: Sample[]): number =>
    (1000 * period.reduce((sum, { runs }) => sum + runs, 0)) / length;
  // The fastest and slowest tenths are left out: a collection or a compilation can fall into any one sample.
  const machineSpeed = (period: Sample[]): number => {
    const speeds = period.map(({ control }) => 1 / control).sort((left, right) => left - right);
    const usual = speeds.slice(speeds.length * 0.1, speeds.length * 0.9);
    return usual.reduce((sum, speed) => sum + speed, 0) / usual.length;
  };
  const speedOf = (period: Sample[]): number => machineSpeed(period) / machineSpeed(periods[1]!);
  const megabytes = (period: Sample[]): number => median(period.map(({ bytes }) => bytes)) / 2 ** 20;
  const processes = new Set(samples.map((sample) => sample.process)).size;
  return [
    row('runs a second', periods.map(rate)),
    row(
      "the machine's speed, %",
      periods.map((period) => 100 * speedOf(period)),
    ),
    row(
      'runs a second at a speed of 100%',
      periods.map((period) => rate(period) / speedOf(period)),
    ),
    row(`resident MB (processes: ${processes})`, periods.map(megabytes)),
  ];
}

const { time: seconds, ...flags } = readFlagsAndBuild({ time: 600, rows: CASES.join() }, 'build:client');
const names = flags.rows.split(',');
if (!names.every((name) => CASES.includes(name))) throw new Error(`--rows takes ${CASES.join(' or ')}.`);

const cores = availableParallelism();
const rows = await Promise.all(
  names.map(async (name, index) =>
    rowsOf(name, await search(name, cores - 1 - (index % cores), seconds), seconds),
  ),
);
const heading = Array.from({ length: PERIODS }, (_, index) => String(index + 1));
console.log(
  formatTable([[`Periods of ${seconds / PERIODS} s`, ...heading, 'Furthest from 2'], ...rows.flat()]),
);
