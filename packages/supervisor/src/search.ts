import type { SessionTask } from '@longcheck/protocol/session/channel';
import type { Message } from '@longcheck/protocol/session/message';
import type { SliceEvent, SliceJob } from '@longcheck/protocol/slice';
import { confirmSuspects } from './confirm.ts';
import { loadError } from './load-error.ts';
import type { Slice } from './options.ts';
import { SupervisedSearch } from './supervised-search.ts';
import { WatchedSession } from './watched-session.ts';

type SearchJob = Extract<SliceJob, { mode: 'search' }>;
type Searches = ReadonlyMap<string, SupervisedSearch>;

/** Searches, confirms what was found, and searches again where a hang turns out to be set-up. */
export async function* searchSlice(slice: Slice, job: SearchJob): AsyncGenerator<SliceEvent> {
  const searches: Searches = new Map(
    job.assignments.map((assignment) => {
      const maxFailures = assignment.maxFailures ?? job.settings.maxFailures;
      return [assignment.propertyId, new SupervisedSearch(slice, { ...assignment, maxFailures }, job.seed)];
    }),
  );
  const unreported = new Set(searches.values());

  function* report(search: SupervisedSearch): Generator<SliceEvent> {
    const whole = search.totals.report();
    if (whole !== undefined && unreported.delete(search)) {
      yield { type: 'report', propertyId: search.id, report: whole };
    }
  }

  while (tasksOf(searches).size > 0 && !slice.isOver()) {
    yield* runSearches(slice, searches, report);
    for (const search of searches.values()) {
      yield* confirmSuspects(slice, search);
    }
  }
  for (const search of searches.values()) {
    yield* search.queue.announceOpen();
    yield* search.queue.variants();
    yield* report(search);
  }
}

/** Uses one process for as long as every run passes, and a new one after a death or a property that failed. */
async function* runSearches(
  slice: Slice,
  searches: Searches,
  report: (search: SupervisedSearch) => Generator<SliceEvent>,
): AsyncGenerator<SliceEvent> {
  for (let tasks = tasksOf(searches); tasks.size > 0 && !slice.isOver(); tasks = tasksOf(searches)) {
    const session = new WatchedSession(slice, { instrument: true, tasks });
    for await (const message of session.messages()) {
      const search = searches.get(propertyOf(message) ?? '');
      if (search !== undefined) {
        yield* search.take(message);
        // Confirming a suspect can change the report.
        if (message.type === 'ended' && search.queue.open.length === 0) {
          yield* report(search);
        }
      } else if (message.type === 'event' && ['property', 'sources'].includes(message.event.type)) {
        yield message.event;
      } else if (message.type === 'event' && message.event.type === 'unsearchable' && session.isInTask) {
        // Listing has told of those that are known without running the property.
        yield message.event;
      }
    }
    if (session.trouble !== undefined) {
      yield loadError(session.trouble);
    }
    const dead = searches.get(session.death?.propertyId ?? '');
    if (session.death !== undefined && dead?.task !== undefined) {
      dead.recover(session.death, session.output);
    } else if (!session.isSpent || tasksOf(searches).size === tasks.size) {
      break;
    }
  }
  // The file's tests do not come to these.
  for (const search of searches.values()) {
    search.task = undefined;
  }
}

function tasksOf(searches: Searches): Map<string, SessionTask> {
  return new Map([...searches].flatMap(([id, { task }]) => (task === undefined ? [] : [[id, task]])));
}

function propertyOf(message: Message): string | undefined {
  const about = message.type === 'event' ? message.event : message;
  return 'propertyId' in about ? about.propertyId : undefined;
}
