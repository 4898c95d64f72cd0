import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { propertyOf } from './examples.ts';
import type { installProject } from './project.ts';

type Project = ReturnType<typeof installProject>;

const SUPERVISOR = 'node_modules/longcheck/dist/runtime/supervisor.mjs';

/** The events of one job, from the program that a worker runs. It is stopped at the first that `isLast` takes. */
export async function runJob(project: Project, job: object, isLast = (_event) => false) {
  const supervisor = spawn('env', ['node', SUPERVISOR], {
    cwd: project.root,
    env: project.environment,
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const ended = once(supervisor, 'close');
  supervisor.stdin.end(JSON.stringify({ settings: {}, ...job }));
  const events = [];
  for await (const line of createInterface(supervisor.stdout)) {
    if (!supervisor.killed) {
      events.push(JSON.parse(line));
      if (isLast(events.at(-1))) supervisor.kill();
    }
  }
  await ended;
  return events;
}

export async function list(project: Project, file: string) {
  const events = await runJob(project, { mode: 'list', file });
  return {
    properties: events.filter(({ type }) => type === 'property').map(({ property }) => property),
    problems: events.filter(({ type }) => type !== 'property'),
  };
}

/** Searches the properties of the named tests, each for its number of runs or to its first failure. */
export async function search(
  project: Project,
  file: string,
  runs: Record<string, number>,
  { settings, isLast }: { settings?: object; isLast?: (event) => boolean } = {},
) {
  const names = new Map(Object.keys(runs).map((name) => [propertyOf(file, name).id, name]));
  const assignments = [...names].map(([propertyId, name]) => ({
    propertyId,
    seconds: 60,
    maxRuns: runs[name],
    corpus: [],
    known: [],
  }));
  const job = { mode: 'search', file, seed: 1, assignments, settings: { maxFailures: 1, ...settings } };
  const events = await runJob(project, job, isLast);
  const of = (type: string) =>
    events
      .filter((event) => event.type === type)
      .map((event) => ({ ...event, name: names.get(event.propertyId) }));
  /** The input of each confirmed failure, by the name of its test. */
  const found = Object.fromEntries(
    of('failure')
      .filter(({ stage }) => stage === 'final')
      .map(({ name, finding }) => [name, finding.reproducible && finding.example.printed]),
  );
  return { of, found };
}

export const each = (names: string[], runs: number) => Object.fromEntries(names.map((name) => [name, runs]));
