import type { SliceEvent, SliceJob } from '@longcheck/protocol/slice';
import type { Task } from '../session/channel.ts';
import type { Message } from '../session/message.ts';
import { confirmSuspects } from './confirm.ts';
import { loadError } from './load-error.ts';
import type { Slice } from './options.ts';
import { PropertySearch } from './property-search.ts';
import { Visit } from './visit.ts';

type SearchJob = Extract<SliceJob, { mode: 'search' }>;
type Searches = ReadonlyMap<string, PropertySearch>;

/** Searches in one process, or in another after each death, and then confirms what was found. */
export async function* searchSlice(slice: Slice, job: SearchJob): AsyncGenerator<SliceEvent> {
  const searches: Searches = new Map(
    job.assignments.map((assignment) => [
      assignment.propertyId,
      new PropertySearch(
        { ...assignment, maxFailures: assignment.maxFailures ?? job.settings.maxFailures },
        job.seed,
        job.settings.grow,
      ),
    ]),
  );
  const unreported = new Set(searches.values());

  function* report(search: PropertySearch): Generator<SliceEvent> {
    const whole = search.tally.report();
    if (whole !== undefined && unreported.delete(search)) {
      yield { type: 'report', propertyId: search.id, report: whole };
    }
  }

  for (let tasks = tasksOf(searches); tasks.size > 0 && !slice.isOver(); tasks = tasksOf(searches)) {
    const visit = new Visit(slice, { instrument: true, tasks });
    for await (const message of visit.messages()) {
      const search = searches.get(propertyOf(message) ?? '');
      if (search !== undefined) {
        yield* search.take(message);
        // Confirming a suspect can add a warning to the report.
        if (message.type === 'ended' && search.suspects.all.length === 0) {
          yield* report(search);
        }
      } else if (message.type === 'event' && ['property', 'sources'].includes(message.event.type)) {
        yield message.event;
      }
    }
    if (visit.trouble !== undefined) {
      yield loadError(visit.trouble);
    }
    const dead = searches.get(visit.death?.propertyId ?? '');
    if (visit.death === undefined || dead?.task === undefined) {
      break;
    }
    dead.recover(visit.death, visit.output);
  }
  yield* confirmSuspects(slice, [...searches.values()]);
  for (const search of searches.values()) {
    yield* search.variants.events(search.id);
    yield* report(search);
  }
}

function tasksOf(searches: Searches): Map<string, Task> {
  return new Map([...searches].flatMap(([id, { task }]) => (task === undefined ? [] : [[id, task]])));
}

function propertyOf(message: Message): string | undefined {
  const about = message.type === 'event' ? message.event : message;
  return 'propertyId' in about ? about.propertyId : undefined;
}
