import { realpathSync } from 'node:fs';
import type { SliceEvent, SliceJob } from '@longcheck/protocol/slice';
import { TestProblems } from '@longcheck/protocol/test-problems';
import { SuiteError } from '@longcheck/runners/suite-error';
import { workSeconds } from './limits.ts';
import { listSlice } from './list.ts';
import { loadError } from './load-error.ts';
import type { Slice, SliceOptions } from './options.ts';
import { replaySlice } from './replay.ts';
import { searchSlice } from './search.ts';

/**
 * Does one job in the suite's own test runner. Nothing that the suite does makes it throw, and ending the
 * iteration early kills the suite's processes.
 */
export async function* runSlice(job: SliceJob, options: SliceOptions): AsyncGenerator<SliceEvent> {
  const seconds = workSeconds(job);
  const deadline = performance.now() + seconds * 1000;
  const slice: Slice = {
    root: realpathSync(options.root),
    runtime: options.runtime,
    file: job.file,
    settings: job.settings,
    problems: new TestProblems(),
    isOver: () => options.signal?.aborted === true || performance.now() > deadline,
  };
  // Each new process meets the file's properties, and its faults, again.
  const said = new Set<string>();
  try {
    for await (const event of eventsOf(slice, job)) {
      slice.problems.note(event);
      const key = onceKey(event);
      if (key === undefined || !said.has(key)) {
        said.add(key ?? '');
        yield event;
      }
    }
  } catch (error) {
    if (!(error instanceof SuiteError)) {
      throw error;
    }
    yield loadError({ message: `${error.message} ${error.nextStep}`, output: '' });
  }
  if (performance.now() > deadline) {
    const message = `The file was stopped after ${Math.round(seconds)} s, with its work unfinished.`;
    yield loadError({ message, output: '' });
  }
}

function eventsOf(slice: Slice, job: SliceJob): AsyncGenerator<SliceEvent> {
  switch (job.mode) {
    case 'list':
      return listSlice(slice);
    case 'search':
      return searchSlice(slice, job);
    case 'replay':
      return replaySlice(slice, job);
  }
}

function onceKey(event: SliceEvent): string | undefined {
  if (event.type === 'property') {
    return event.property.id;
  }
  if (event.type === 'unsearchable') {
    return JSON.stringify(event);
  }
  return event.type === 'load-error' ? event.message : undefined;
}
