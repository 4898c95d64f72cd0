// Programs with known causes: does each cause come out as one group, with no other in it?
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { runInThisContext } from 'node:vm';
import { formatTable } from '../figures.ts';
import { readFlagsAndBuild } from '../flags.ts';
import { Project } from '../project.ts';
import { scoreOf, type Labelled, type Score } from './score.ts';

const SECONDS = 3;
const MEASURES = ['right', 'split', 'merged', 'missed', 'other'] as const;
const PUBLISHED = 'published';

interface Program {
  readonly file?: string;
  readonly seconds?: number;
  /** The installed package to instrument. */
  readonly library?: string;
  readonly causes?: Readonly<Record<string, (...args: unknown[]) => boolean>>;
}

type Trial = Score & { readonly causes: number; readonly failures: number; readonly groups: number };

async function causesIn(project: Project, program: Program, counterexample: string): Promise<string[]> {
  if (program.causes === undefined) {
    const { file = '', library = '' } = program;
    return (await project.passesWhenFixed(file, library, counterexample)) ? [PUBLISHED] : [];
  }
  const args = runInThisContext(counterexample) as unknown[];
  return Object.entries(program.causes).flatMap(([cause, holds]) => (holds(...args) ? [cause] : []));
}

async function runTrial(project: Project, name: string, program: Program, seed: number): Promise<Trial> {
  const { file = `causes/test/${name}.test.js`, seconds = SECONDS, library } = program;
  const include = library === undefined ? [] : ['--include', `node_modules/${library}/**`];
  const [property] = await project.fuzz(file, ['--time', `${seconds}s`, '--seed', String(seed), ...include]);
  const failures: Labelled[] = [];
  for (const { group, counterexample } of property?.failures ?? []) {
    const causes = await causesIn(project, program, counterexample);
    failures.push({ group, causes });
    console.error(`${name}, seed ${seed}: ${group} ${counterexample.slice(0, 100)} ${causes.join(', ')}`);
  }
  const causes = program.causes === undefined ? [PUBLISHED] : Object.keys(program.causes);
  const groups = new Set(failures.map(({ group }) => group)).size;
  return { ...scoreOf(causes, failures), causes: causes.length, failures: failures.length, groups };
}

function totals(trials: readonly Trial[]): string[] {
  return (['causes', ...MEASURES] as const).map((key) =>
    String(trials.reduce((sum, trial) => sum + trial[key], 0)),
  );
}

const { seeds, ...flags } = readFlagsAndBuild(
  { seeds: 2, rows: 'tuning,held-out', core: '0' },
  'build:client',
);
const project = new Project(Number(flags.core));
const { tuning, heldOut } = (await import(
  pathToFileURL(join(project.root, 'causes', 'programs.js')).href
)) as Record<'tuning' | 'heldOut', Record<string, Program>>;
const sets = Object.entries({ tuning, 'held-out': heldOut });
const wanted = flags.rows.split(',');
const known = sets.flatMap(([set, programs]) => [set, ...Object.keys(programs)]);
if (wanted.some((row) => !known.includes(row))) {
  throw new Error(`--rows takes some of these, joined by commas: ${known.join(', ')}.`);
}

const rows = [['Program', 'Failures', 'Groups', 'Causes', 'Right', 'Split', 'Merged', 'Missed', 'Other']];
for (const [set, programs] of sets) {
  const all: Trial[] = [];
  for (const [name, program] of Object.entries(programs)) {
    if (!wanted.includes(set) && !wanted.includes(name)) continue;
    const trials: Trial[] = [];
    for (let seed = 1; seed <= seeds; seed++) trials.push(await runTrial(project, name, program, seed));
    const bySeed = (key: keyof Trial): string => trials.map((trial) => trial[key]).join(', ');
    rows.push([name, bySeed('failures'), bySeed('groups'), ...totals(trials)]);
    all.push(...trials);
  }
  if (all.length > 0) rows.push([`**${set}**`, '', '', ...totals(all).map((total) => `**${total}**`)]);
}
console.log(formatTable(rows));
