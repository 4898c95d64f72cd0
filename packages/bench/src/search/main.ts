// Longcheck beside plain fast-check and Jazzer.js: finding, shrinking and speed, in one table.
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { formatTable } from '../figures.ts';
import { Project } from '../project.ts';
import { buildClient } from '../repository.ts';
import { type Case, type Measure, type Tool, writeSpeedCases } from './cases.ts';
import { type Settings, settingsOrExit } from './settings.ts';
import { type MinimumTest, tableRows } from './table.ts';
import { runFastCheck, runJazzer, runLongcheck, whyNoJazzer } from './tools.ts';
import { abridged, idOf, type PropertyResult, Trials } from './trials.ts';

interface Task {
  readonly item: Case;
  readonly tool: Tool;
  readonly seed: number;
}

const MEASURES: Readonly<Record<Tool, readonly Measure[]>> = {
  'fast-check': ['find', 'shrink', 'speed'],
  jazzer: ['find'],
  longcheck: ['find', 'report', 'shrink', 'speed'],
};

/** Seed by seed, so that a run which is stopped early has covered every row. */
function planTasks({ cases, tools, again, jazzerNode }: Settings, trials: Trials): Task[] {
  const tasks = cases
    .flatMap((item) => Array.from({ length: item.seeds }, (_, index) => ({ item, seed: index + 1 })))
    .flatMap((task) => tools.map((tool) => ({ ...task, tool })))
    .filter(({ item, tool }) => MEASURES[tool].includes(item.measure))
    .filter(({ item, tool, seed }) => again || !trials.of(item, tool).some((trial) => trial.seed === seed))
    .sort((left, right) => left.seed - right.seed);
  const obstacle = tasks.some(({ tool }) => tool === 'jazzer') ? whyNoJazzer(jazzerNode) : undefined;
  if (obstacle === undefined) return tasks;
  console.error(`Jazzer.js is left out, because it does not load here. See --jazzer-node.\n${obstacle}`);
  return tasks.filter(({ tool }) => tool !== 'jazzer');
}

function runTool(
  project: Project,
  { item, tool, seed }: Task,
  settings: Settings,
): Promise<PropertyResult[]> {
  if (tool === 'jazzer') return runJazzer(project, item, seed, settings.jazzerNode);
  return tool === 'longcheck' ? runLongcheck(project, item, seed) : runFastCheck(project, item, seed);
}

/** Of a real bug's failures, only the first counts whose example passes on the release that fixed it. */
async function runTask(project: Project, task: Task, settings: Settings): Promise<PropertyResult[]> {
  const { item, tool, seed } = task;
  const results = await runTool(project, task, settings);
  if (item.measure !== 'find' || item.library === undefined) return results;
  const confirm = async (result: PropertyResult, library: string): Promise<PropertyResult | undefined> => {
    for (const failure of result.failures.toSorted((left, right) => left.runsToFind - right.runsToFind)) {
      if (await project.passesWhenFixed(item.file, library, failure.counterexample))
        return { ...result, failures: [failure] };
    }
    return undefined;
  };
  const first = results[0]!;
  let confirmed = await confirm(first, item.library);
  // Longcheck stopped at another bug of the release. Unlike the peers, it can search on.
  if (confirmed === undefined && first.failures.length > 0 && tool === 'longcheck') {
    confirmed = await confirm((await runLongcheck(project, item, seed, false))[0]!, item.library);
  }
  return [confirmed ?? { ...first, failures: [] }];
}

async function loadMinimumTest({ root }: Project): Promise<MinimumTest> {
  const { challenges } = (await import(pathToFileURL(join(root, 'shrinking', 'challenges.js')).href)) as {
    challenges: Record<string, { isMinimal(args: unknown): boolean }>;
  };
  return (name, args) => args !== undefined && challenges[name]!.isMinimal(args);
}

async function benchmark(settings: Settings): Promise<void> {
  const trials = new Trials(settings.results);
  const tasks = planTasks(settings, trials);
  if (tasks.some(({ tool }) => tool === 'longcheck')) buildClient();
  const cores = availableParallelism();
  const projects = Array.from({ length: settings.jobs }, (_, job) => new Project(cores - 1 - (job % cores)));
  const work = async (project: Project): Promise<void> => {
    writeSpeedCases(project.root);
    for (let task = tasks.shift(); task !== undefined; task = tasks.shift()) {
      const { item, tool, seed } = task;
      try {
        const results = (await runTask(project, task, settings)).map(abridged);
        trials.add({ case: idOf(item), tool, seed, seconds: item.seconds, results });
        const failures = results.flatMap((result) => result.failures).length;
        console.error(`${idOf(item)}, ${tool}, seed ${seed}: ${failures} found (${tasks.length} to go)`);
      } catch (error) {
        console.error(error instanceof Error ? error.message : error);
        process.exitCode = 2;
      }
    }
  };
  await Promise.all(projects.map(work));
  console.log(formatTable(tableRows(settings.cases, trials, await loadMinimumTest(projects[0]!))));
}

// Leaving by `exit` lets the projects remove their copies.
process.once('SIGINT', () => process.exit(130));
await benchmark(settingsOrExit());
