import { array, asyncProperty, constant, nat, oneof, record } from 'fast-check';
import { failure } from '../failure.ts';
import { event } from '../feedback.ts';
import type { AsyncProperty } from '../property.ts';
import { chooseKinds, effectsOf, FaultDealer, stepFaults, withFaults, type Fault } from './fault-plan.ts';
import { HandlePool } from './handles.ts';
import { describeSurvival, Machine, PATIENCE, survivals, type Environment } from './machine.ts';
import type { Methods, Specification } from './model.ts';
import { PossibleStates } from './possible-states.ts';
import {
  describeRequest,
  invoke,
  printedPlan,
  requests,
  resolve,
  stepList,
  type Request,
  type StepOptions,
} from './steps.ts';
import { describeCall, UNKNOWN, type CallOutcome } from './transition.ts';
import { disagreement, indented, isSlip } from './verdicts.ts';
import { inVirtualTime } from './virtual-time.ts';
import { REAL_IO_HINT, World } from './world.ts';

/** Long enough to set off a system's own time-outs, and short enough that all of a step's fit in `PATIENCE`. */
const LONGEST_DELAY = 5000;
const CALLS_PER_CRASH = 5;
/** Of these many generated calls, the last part of a run makes those that only read. */
const MAX_AUDIT = 30;

export interface RecoversOptions<Calls, Real> extends StepOptions {
  /** Opens the system on what the disk and the dependencies hold: at the start, and after each crash. */
  readonly create: (environment: Environment) => Real | PromiseLike<Real>;
  /** The default is all three. */
  readonly faults?: readonly ('crash' | 'fail' | 'delay')[];
  /**
   * The operations that make all earlier calls durable. A crash may then go back to any state since the
   * last of them. Without this, each call must be durable once it has returned.
   */
  readonly durableAfter?: readonly (keyof Calls & string)[];
}

interface Step {
  /** Undefined for a crash between calls, whose faults strike the restart. */
  readonly request: Request | undefined;
  readonly faults: readonly Fault[];
  readonly survival: readonly number[];
}

function describeStep({ request, faults, survival }: Step): string {
  const mayCrash = request === undefined || faults.some(({ effect }) => effect.startsWith('crash'));
  const text = withFaults(request === undefined ? 'crash' : describeRequest(request), faults);
  return mayCrash ? text + describeSurvival(survival) : text;
}

class Run {
  readonly #pool = new HandlePool();
  readonly #world: World;
  readonly #machine: Machine;
  readonly #states: PossibleStates;
  readonly #durableAfter: readonly string[] | undefined;
  /** A system may refuse all calls from a fault until its next start. */
  #troubleAtStart = 0;

  constructor(world: World, machine: Machine, states: PossibleStates, durableAfter?: readonly string[]) {
    this.#world = world;
    this.#machine = machine;
    this.#states = states;
    this.#durableAfter = durableAfter;
  }

  async take({ request, faults, survival }: Step): Promise<void> {
    const machine = this.#machine;
    machine.survival = survival;
    if (request === undefined) machine.crash();
    else await this.#call(request, faults);
    if (!machine.life.over) return;
    this.#troubleAtStart = this.#world.trouble;
    machine.start(request === undefined ? faults : []);
    await machine.awaitStart();
    this.#world.log(() => 'restarted');
    this.#states.restart();
  }

  /** Looks at what has survived, and changes none of it. Each read is made once. */
  async audit(requests: readonly Request[]): Promise<void> {
    for (const request of new Map(requests.map((each) => [describeRequest(each), each])).values()) {
      const pending = resolve(request, this.#pool);
      const isRead =
        pending !== undefined && request.operation.run !== undefined && this.#states.isRead(pending);
      if (isRead) await this.#call(request, []);
    }
  }

  async #call(request: Request, faults: readonly Fault[]): Promise<void> {
    const world = this.#world;
    const pending = resolve(request, this.#pool);
    const { name } = request.operation;
    if (pending === undefined || !this.#states.allow(pending)) return event('operation left out', name);
    const { system, life } = this.#machine;
    const call = { ...pending, outcome: UNKNOWN };
    let answer: CallOutcome | undefined;
    world.log(() => describeCall(call));
    world.enter({ life, dealer: new FaultDealer(faults) }, name, async () => {
      answer = await invoke(system, pending, this.#pool);
    });
    if (!(await world.run(PATIENCE, () => answer !== undefined || life.over))) {
      throw failure('NoProgress', `${name} never finished`, [REAL_IO_HINT, ...indented(world.trace())]);
    }
    const isExcused =
      answer?.status === 'threw' && !isSlip(answer.error) && world.trouble > this.#troubleAtStart;
    if (answer === undefined || isExcused) event('outcome unknown', isExcused ? 'error' : 'crash');
    else call.outcome = answer;
    const expected = this.#states.observe(call);
    if (expected !== undefined) throw disagreement(call, expected, world.trace());
    const isFlush = call.outcome.status === 'returned' && this.#durableAfter?.includes(name) === true;
    if (this.#durableAfter === undefined || isFlush) this.#states.flush();
  }
}

/** The property that whatever a system has acknowledged survives crashes and failing dependencies. */
export function recovers<Calls, Real extends Methods<Calls>>(
  model: Specification<unknown, Calls>,
  options: RecoversOptions<NoInfer<Calls>, Real>,
): AsyncProperty {
  const kinds = chooseKinds(options.faults, ['crash', 'fail', 'delay']);
  const stranger = options.durableAfter?.find(
    (name) => !model.operations.some((other) => other.name === name),
  );
  if (stranger !== undefined) throw new TypeError(`durableAfter names ${stranger}, which the model lacks.`);
  const request = oneof(
    { weight: CALLS_PER_CRASH, arbitrary: requests(model) },
    { weight: kinds.includes('crash') ? 1 : 0, arbitrary: constant(undefined) },
  );
  const step = record({
    request,
    faults: stepFaults(effectsOf(kinds), LONGEST_DELAY),
    survival: survivals(),
  });
  const last: Step[] = kinds.includes('crash') ? [{ request: undefined, faults: [], survival: [] }] : [];
  const audits = array(requests(model), { maxLength: MAX_AUDIT, size: 'max' });
  const plans = record({ steps: stepList(step, options, '='), audit: audits, seed: nat() }).map((plan) =>
    printedPlan(plan, () => [
      ...[...plan.steps, ...last].map(describeStep),
      plan.audit.length === 0 ? '' : `look with ${plan.audit.map(describeRequest).join(', ')}`,
      plan.seed === 0 ? '' : `seed ${plan.seed}`,
    ]),
  );
  return asyncProperty(plans, ({ steps, audit, seed }) =>
    inVirtualTime(seed, async (clock) => {
      const world = new World(clock);
      const create = (environment: Environment): unknown => options.create(environment);
      const machine = new Machine(world, model, { label: '', dependencies: new Map(), create });
      await machine.awaitStart();
      const run = new Run(world, machine, new PossibleStates(model), options.durableAfter);
      for (const each of steps) await run.take(each);
      world.calm = true;
      for (const each of last) await run.take(each);
      await run.audit(audit);
    }),
  ) as AsyncProperty;
}
