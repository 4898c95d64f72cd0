import { fileURLToPath } from 'node:url';
import { propertyId } from '@longcheck/protocol/ids';
import { sliceEventSchema, type Assignment, type SliceEvent, type SliceJob } from '@longcheck/protocol/slice';
import { suiteSettingsSchema } from '@longcheck/protocol/suite-settings';
import { runSlice } from '../src/run-slice.ts';

export const root = fileURLToPath(new URL('fixtures/fatal', import.meta.url));
export const runtime = fileURLToPath(new URL('../../longcheck/dist/runtime', import.meta.url));
/** No machine is so slow that a run which is not meant to hang comes near this limit. */
export const settings = suiteSettingsSchema.parse({ hangSeconds: 60, memoryMegabytes: 128 });

/** For a job whose properties are meant to hang. */
export const hasty = (job: SliceJob): SliceJob => ({
  ...job,
  settings: { ...job.settings, hangSeconds: 0.2 },
});

export const idOf = (file: string, name: string) => propertyId({ file, name, position: 0 });

export function searchJob(file: string, names: string[], limits: Partial<Assignment> = {}): SliceJob {
  const assignments = names.map((name) => ({
    propertyId: idOf(file, name),
    seconds: 120,
    maxRuns: 2000,
    corpus: [],
    known: [],
    ...limits,
  }));
  return { mode: 'search', file, settings, seed: 1, assignments };
}

export async function eventsOf(job: SliceJob, projectRoot = root): Promise<SliceEvent[]> {
  const events = [];
  for await (const event of runSlice(job, { root: projectRoot, runtime })) {
    events.push(sliceEventSchema.parse(event));
  }
  return events;
}

/** What a job said about one test's property. */
export function about(events: SliceEvent[], file: string, name: string) {
  const own = events.filter((event) => 'propertyId' in event && event.propertyId === idOf(file, name));
  const failures = own.filter((event) => event.type === 'failure');
  const findings = failures.filter(({ stage }) => stage === 'final').map(({ finding }) => finding);
  return {
    stages: failures.map(({ stage }) => stage),
    findings,
    summary: findings.map(({ kind, example, reproducible }) => [kind, example.printed, reproducible]),
    reports: own.filter((event) => event.type === 'report').map(({ report }) => report),
    verdicts: own.filter((event) => event.type === 'verdict'),
  };
}

/** Replays inputs of `fc.nat()`, each given with the name of its test. */
export function replayJob(file: string, inputs: [name: string, value: number][], attempts = 2): SliceJob {
  const examples = inputs.map(([name, value]) => ({
    propertyId: idOf(file, name),
    example: { version: 1 as const, tree: `[0,["g",null,[${value}]]]`, printed: `[${value}]` },
  }));
  return { mode: 'replay', file, settings, attempts, examples };
}
