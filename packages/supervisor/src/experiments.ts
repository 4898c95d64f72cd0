import type {
  Control,
  Experiment,
  Inquiry,
  ExperimentResult,
  Run,
} from '@longcheck/judge/confirmation/experiments';
import type { Symptom } from '@longcheck/protocol/finding';
import type { ReplayTask } from '@longcheck/protocol/session/channel';
import type { Message, RunNeeds } from '@longcheck/protocol/session/message';
import type { SliceEvent } from '@longcheck/protocol/slice';
import { unsetVariableOf } from './code-evidence.ts';
import { loadError } from './load-error.ts';
import type { Slice } from './options.ts';
import { WatchedSession } from './watched-session.ts';

const NO_NEEDS: RunNeeds = { reached: [], unreached: [] };

type Began = Extract<Message, { type: 'began' }>;

/**
 * Makes each experiment that the judge asks for, and gives its conclusion: undefined if the slice ended first.
 * Yields the `property` and `load-error` events.
 */
export async function* conduct<Conclusion>(
  slice: Slice,
  inquiry: Inquiry<Conclusion>,
): AsyncGenerator<SliceEvent, Conclusion | undefined> {
  let step = inquiry.next();
  while (step.done !== true) {
    const observation = slice.isOver() ? undefined : yield* observe(slice, step.value);
    if (observation === undefined || slice.isOver()) {
      return undefined;
    }
    step = inquiry.next(observation);
  }
  return step.value;
}

async function* observe(slice: Slice, experiment: Experiment): AsyncGenerator<SliceEvent, ExperimentResult> {
  const record = new ExperimentRecord(slice, experiment);
  const session = new WatchedSession(slice, { instrument: false, tasks: record.tasks() });
  for await (const message of session.messages()) {
    if (message.type === 'event' && message.event.type === 'property') {
      yield message.event;
    } else if (message.type === 'ended' && message.error !== undefined) {
      yield loadError({ message: 'Longcheck could not replay a property.', output: message.error });
    }
    record.take(message);
  }
  if (session.trouble !== undefined) {
    yield loadError(session.trouble);
  }
  const { death, isSpent } = session;
  const isBlamed = death?.symptom !== undefined && record.blame(death.symptom);
  return {
    runs: record.runs,
    controls: record.controls,
    isCutShort: isSpent || death !== undefined,
    abandoned: isBlamed ? undefined : death?.propertyId,
  };
}

/** What one process said of an experiment's trials. */
class ExperimentRecord {
  readonly runs: (Run | undefined)[];
  readonly controls: Control[] = [];
  readonly #slice: Slice;
  readonly #experiment: Experiment;
  /** Each property's trials, as places in the experiment. */
  readonly #places = new Map<string, number[]>();
  readonly #began = new Map<string, Began>();
  #running: ({ readonly place: number } & Pick<Run, 'printed' | 'structure' | 'notes'>) | undefined;
  #position = 0;

  constructor(slice: Slice, experiment: Experiment) {
    this.#slice = slice;
    this.#experiment = experiment;
    this.runs = experiment.trials.map(() => undefined);
    for (const [place, { propertyId }] of experiment.trials.entries()) {
      const places = this.#places.get(propertyId) ?? [];
      places.push(place);
      this.#places.set(propertyId, places);
    }
  }

  tasks(): Map<string, ReplayTask> {
    const { trials, withControls = false, throughFailures = false } = this.#experiment;
    const tasks = new Map<string, ReplayTask>();
    for (const [propertyId, places] of this.#places) {
      const inputs = places.flatMap((place) => trials[place]?.input ?? []);
      tasks.set(propertyId, { type: 'replay', inputs, withControls, throughFailures });
    }
    return tasks;
  }

  take(message: Message): void {
    if (message.type === 'began') {
      this.#began.set(message.propertyId, message);
    } else if (message.type === 'control') {
      this.controls.push(message);
    }
    const place = 'index' in message ? this.#places.get(message.propertyId)?.[message.index] : undefined;
    if (place === undefined) {
      return;
    }
    const run = this.runs[place];
    if (message.type === 'replaying') {
      this.#running = {
        place,
        printed: message.printed ?? this.#experiment.trials[place]?.input.printed ?? '',
        structure: message.structure,
        notes: message.notes,
      };
    } else if (message.type === 'replayed') {
      const { verdict, wasSlowOnce, needs, failure } = message;
      const { printed = '', structure, notes } = this.#running ?? {};
      this.#record(place, { verdict, wasSlowOnce, needs, printed, structure, notes, ...failure });
      this.#running = undefined;
    } else if (message.type === 'late' && run?.verdict === 'passes') {
      const needs = { ...run.needs, lack: message.lack };
      this.#record(place, { ...run, verdict: 'fails', symptom: message.symptom, needs });
    }
  }

  /** Fails the trial that was running when the process died. False if there is none to blame. */
  blame(symptom: Symptom): boolean {
    if (this.#running === undefined) {
      return false;
    }
    const { place, ...input } = this.#running;
    this.#record(place, { verdict: 'fails', wasSlowOnce: false, needs: NO_NEEDS, ...input, symptom });
    return true;
  }

  #record(place: number, run: Omit<Run, 'position' | 'environment'>): void {
    const began = this.#began.get(this.#experiment.trials[place]?.propertyId ?? '');
    const { symptom, printed } = run;
    const variable =
      symptom && began && unsetVariableOf(this.#slice, symptom, { printed, setNames: began.variables });
    const position = this.runs[place]?.position ?? this.#position++;
    this.runs[place] = {
      ...run,
      needs: { ...run.needs, variable },
      position,
      environment: began?.environment,
    };
  }
}
