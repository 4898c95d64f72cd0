import type { Environment } from '@longcheck/protocol/environment';
import type { Symptom } from '@longcheck/protocol/finding';
import type { SliceEvent } from '@longcheck/protocol/slice';
import type { Input, ReplayTask } from '../session/channel.ts';
import type { Message } from '../session/message.ts';
import { loadError } from './load-error.ts';
import type { Slice } from './options.ts';
import { Visit } from './visit.ts';

/** One run of one input, without instrumentation. */
export interface Trial {
  readonly propertyId: string;
  readonly input: Input;
  /** Stays undefined if its property did not run. */
  outcome?: Outcome;
  /** Of the process that gave the outcome. */
  environment?: Environment;
}

export type Outcome =
  | { readonly verdict: 'passes'; readonly printed: string }
  | { readonly verdict: 'stale' }
  | { readonly verdict: 'fails'; readonly printed: string; readonly symptom: Symptom };

/**
 * Gives each trial its outcome, in one process unless one of them kills it: that one fails, and another
 * process takes the rest. Yields the `property` and `load-error` events.
 */
export async function* runTrials(slice: Slice, trials: readonly Trial[]): AsyncGenerator<SliceEvent> {
  let left = trials;
  while (left.length > 0 && !slice.isOver()) {
    const round = new Round(left);
    const visit = new Visit(slice, { instrument: false, tasks: round.tasks() });
    for await (const message of visit.messages()) {
      if (message.type === 'event' && message.event.type === 'property') {
        yield message.event;
      } else if (message.type === 'ended' && message.error !== undefined) {
        yield loadError({ message: 'Longcheck could not replay a property.', output: message.error });
      }
      round.take(message);
    }
    if (visit.trouble !== undefined) {
      yield loadError(visit.trouble);
    }
    const { death } = visit;
    if (death === undefined) {
      return;
    }
    const settled = round.blame(death.symptom);
    left = left.filter(
      (trial) => trial.outcome === undefined && (settled || trial.propertyId !== death.propertyId),
    );
  }
}

/** The trials of one process. */
class Round {
  readonly #byProperty = new Map<string, Trial[]>();
  readonly #printed = new Map<Trial, string>();
  #running: Trial | undefined;

  constructor(trials: readonly Trial[]) {
    for (const trial of trials) {
      const siblings = this.#byProperty.get(trial.propertyId) ?? [];
      siblings.push(trial);
      this.#byProperty.set(trial.propertyId, siblings);
    }
  }

  tasks(): Map<string, ReplayTask> {
    const tasks = new Map<string, ReplayTask>();
    for (const [propertyId, trials] of this.#byProperty) {
      tasks.set(propertyId, { type: 'replay', inputs: trials.map(({ input }) => input) });
    }
    return tasks;
  }

  take(message: Message): void {
    if (message.type === 'began') {
      for (const trial of this.#byProperty.get(message.propertyId) ?? []) {
        trial.environment = message.environment;
      }
    }
    const trial = 'index' in message ? this.#byProperty.get(message.propertyId)?.[message.index] : undefined;
    if (trial === undefined) {
      return;
    }
    if (message.type === 'replaying') {
      this.#running = trial;
      this.#printed.set(trial, message.printed ?? trial.input.printed ?? '');
    } else if (message.type === 'replayed') {
      this.#running = undefined;
      if (message.failure !== undefined) {
        trial.outcome = { verdict: 'fails', ...message.failure };
      } else {
        const verdict = message.verdict === 'passes' ? 'passes' : 'stale';
        trial.outcome = { verdict, printed: this.#printedOf(trial) };
      }
    } else if (message.type === 'late' && trial.outcome?.verdict === 'passes') {
      trial.outcome = { verdict: 'fails', printed: this.#printedOf(trial), symptom: message.symptom };
    }
  }

  /** Fails the trial that was running when the process died. False if there is none to blame. */
  blame(symptom: Symptom | undefined): boolean {
    if (this.#running === undefined || symptom === undefined) {
      return false;
    }
    this.#running.outcome = { verdict: 'fails', printed: this.#printedOf(this.#running), symptom };
    return true;
  }

  #printedOf(trial: Trial): string {
    return this.#printed.get(trial) ?? '';
  }
}
