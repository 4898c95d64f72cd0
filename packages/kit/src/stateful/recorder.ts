import { failure, requireWhole, summarize } from '../failure.ts';
import { event } from '../feedback.ts';
import { FaultDealer, type Fault } from './fault-plan.ts';
import { HandlePool } from './handles.ts';
import { judge, type HistoryOptions } from './history.ts';
import { PATIENCE, type Machine } from './machine.ts';
import type { Specification } from './model.ts';
import type { TimedCall } from './order-search.ts';
import { invoke, resolve, type Request, type StepOptions } from './steps.ts';
import {
  advance,
  allows,
  describeCall,
  initialBelief,
  UNKNOWN,
  type Belief,
  type CallOutcome,
} from './transition.ts';
import { indented, isSlip, undecided } from './verdicts.ts';
import type { World } from './world.ts';

const DEFAULT_TIMEOUT = 1000;
/** A delay lasts up to two time-outs, and must end well before a late call counts as stuck. */
const MAX_TIMEOUT = PATIENCE / 5;

export interface ConcurrentOptions extends StepOptions, HistoryOptions {
  /** The virtual milliseconds after which a client gives a call up. The default is 1,000. */
  readonly timeout?: number;
}

export function timeoutOf(options: ConcurrentOptions): number {
  const timeout = requireWhole('timeout', options.timeout ?? DEFAULT_TIMEOUT, 1);
  if (timeout > MAX_TIMEOUT)
    throw new RangeError(`timeout must be at most ${MAX_TIMEOUT} virtual milliseconds.`);
  return timeout;
}

export interface CallStart {
  readonly client: string;
  readonly machine: Machine;
  readonly request: Request;
  readonly faults: readonly Fault[];
  /** Whether faults so far may be why the call threw. If so, it may or may not have taken effect. */
  readonly isExcused: () => boolean;
  /** Called once, when the client has its answer or gives up. */
  readonly onEnd: () => void;
}

type Entry = { -readonly [Field in keyof TimedCall]: TimedCall[Field] };

/** Makes the calls of concurrent clients, and keeps their history. */
export class Recorder {
  /** The calls that the system has not answered, even late. */
  readonly unanswered = new Set<TimedCall>();
  readonly #history: Entry[] = [];
  readonly #pool = new HandlePool();
  readonly #world: World;
  readonly #model: Specification;
  readonly #timeout: number;
  /** The state if calls took effect as they ended. It only steers calls towards their preconditions. */
  readonly #guess: Belief | undefined;
  #moment = 0;

  constructor(world: World, model: Specification, timeout: number) {
    this.#world = world;
    this.#model = model;
    this.#timeout = timeout;
    this.#guess = model.operations.some(({ when }) => when !== undefined) ? initialBelief(model) : undefined;
  }

  /** Returns the call as it is in the history, or undefined if it had to be left out. */
  begin({ client, machine, request, faults, isExcused, onEnd }: CallStart): TimedCall | undefined {
    const world = this.#world;
    const pending = resolve(request, this.#pool);
    const { system, life } = machine;
    if (pending === undefined || system === undefined || (this.#guess && !allows(this.#guess, pending))) {
      event('operation left out', request.operation.name);
      onEnd();
      return undefined;
    }
    const entry: Entry = { ...pending, client, start: this.#moment++, end: Infinity, outcome: UNKNOWN };
    this.#history.push(entry);
    this.unanswered.add(entry);
    world.log(() => `${client}: ${describeCall(entry)}`);
    let isWaiting = true;
    const cancelTimeout = world.after(this.#timeout, { dealer: new FaultDealer() }, () => {
      isWaiting = false;
      event('outcome unknown', 'timeout');
      onEnd();
    });
    world.enter({ life, dealer: new FaultDealer(faults) }, request.operation.name, async () => {
      const outcome = await invoke(system, pending, this.#pool);
      this.unanswered.delete(entry);
      if (!isWaiting) return;
      cancelTimeout();
      if (outcome.status === 'threw' && !isSlip(outcome.error) && isExcused())
        event('outcome unknown', 'error');
      else this.#end(entry, outcome);
      onEnd();
    });
    return entry;
  }

  #end(entry: Entry, outcome: CallOutcome): void {
    entry.outcome = outcome;
    entry.end = this.#moment++;
    if (this.#guess !== undefined) advance(this.#guess, entry);
    if (outcome.status === 'threw' && entry.operation.run === undefined)
      this.#world.fail(this.#threw(entry, outcome.error));
  }

  #threw({ operation }: TimedCall, error: unknown): Error {
    const headline = `${operation.name} threw ${summarize(error)}`;
    return failure('ModelMismatch', headline, indented(this.#world.trace()), error);
  }

  /** Where the history is not checked, a slip in the code must still fail the run. */
  requireNoSlip(): void {
    for (const entry of this.#history) {
      if (entry.outcome.status === 'threw' && isSlip(entry.outcome.error))
        throw this.#threw(entry, entry.outcome.error);
    }
  }

  requireLinearizable(budget: number): void {
    const answer = judge(this.#model, this.#history, budget);
    if (answer.verdict === 'unknown') undecided(answer.reason);
    if (answer.verdict === 'linearizable') return;
    this.requireNoSlip();
    const details = [
      ...indented(answer.timeline.split('\n')),
      'What happened:',
      ...indented(this.#world.trace()),
    ];
    throw failure('NotLinearizable', 'No order of the calls explains their results', details);
  }
}
