import type { installProject } from './project.ts';

type Project = ReturnType<typeof installProject>;

/** The events of one job, from the program that a worker runs. */
export async function runJob(project: Project, job: object, include: string[] = []) {
  project.write({ 'job.json': { settings: { include }, ...job } });
  const { stdout } = await project.run([
    'sh',
    '-c',
    'node node_modules/longcheck/dist/runtime/supervisor.mjs < job.json',
  ]);
  return stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
}

export async function search(project: Project, file: string, maxRuns: number, include: string[] = []) {
  const listed = await runJob(project, { mode: 'list', file });
  const properties = listed.filter(({ type }) => type === 'property').map(({ property }) => property);
  const assignments = properties.map(({ id }) => ({
    propertyId: id,
    seconds: 60,
    maxRuns,
    maxFailures: 1,
    corpus: [],
    known: [],
  }));
  const events = await runJob(project, { mode: 'search', file, seed: 1, assignments }, include);
  const of = (type: string) =>
    events
      .filter((event) => event.type === type)
      .map((event) => ({ ...event, name: properties.find(({ id }) => id === event.propertyId)?.name }));
  return { listed, properties, of };
}
