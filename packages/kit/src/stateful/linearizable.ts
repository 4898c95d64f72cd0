import { asyncProperty, nat, record } from 'fast-check';
import { failure, requireWhole } from '../failure.ts';
import type { AsyncProperty } from '../property.ts';
import { chooseKinds, effectsOf, FaultDealer, stepFaults, withFaults, type Fault } from './fault-plan.ts';
import { budgetOf } from './history.ts';
import { Machine, PATIENCE, type Environment } from './machine.ts';
import type { Methods, Specification } from './model.ts';
import { Recorder, timeoutOf, type ConcurrentOptions } from './recorder.ts';
import { describeRequest, printedPlan, requests, stepList, type Request } from './steps.ts';
import { indented } from './verdicts.ts';
import { inVirtualTime } from './virtual-time.ts';
import { REAL_IO_HINT, World } from './world.ts';

const DEFAULT_CLIENTS = 3;
/** A client pauses for up to this many milliseconds: enough to start at any point of another's call. */
const MAX_PAUSE = 12;

export interface LinearizableOptions<Real> extends ConcurrentOptions {
  /** Makes the one system that all clients call. */
  readonly create: (environment: Environment) => Real | PromiseLike<Real>;
  /** The default is 3. */
  readonly clients?: number;
  /** What happens to calls to dependencies. The default is `['delay']`. */
  readonly faults?: readonly ('delay' | 'fail')[];
}

interface Step {
  readonly client: number;
  readonly pause: number;
  readonly request: Request;
  readonly faults: readonly Fault[];
}

function describeStep({ client, pause, request, faults }: Step): string {
  return withFaults(
    `client ${client}${pause === 0 ? '' : ` after ${pause}`}: ${describeRequest(request)}`,
    faults,
  );
}

/** Starts each client on its steps. Returns a function that says whether all have been through them. */
function startClients(
  world: World,
  recorder: Recorder,
  machine: Machine,
  steps: readonly Step[],
): () => boolean {
  let left = steps.length;
  // Calls that are due together start in one event, so that they also race at awaits of their own.
  const due = new Map<number, (() => void)[]>();
  const startAfter = (pause: number, start: () => void): void => {
    const time = world.now + pause;
    const batch = due.get(time) ?? [];
    due.set(time, batch);
    if (batch.push(start) > 1) return;
    world.after(pause, { dealer: new FaultDealer() }, () => {
      due.delete(time);
      for (const each of batch) each();
    });
  };
  const proceed = ([step, ...rest]: readonly Step[]): void => {
    if (step === undefined) return;
    const onEnd = (): void => {
      left--;
      proceed(rest);
    };
    const isExcused = (): boolean => world.trouble > 0;
    startAfter(step.pause, () =>
      recorder.begin({ ...step, client: `client ${step.client}`, machine, isExcused, onEnd }),
    );
  };
  for (const client of new Set(steps.map((step) => step.client))) {
    proceed(steps.filter((step) => step.client === client));
  }
  return () => left === 0;
}

/** The property that calls from several clients at once behave as if each took effect at one instant. */
export function linearizable<Calls, Real extends Methods<Calls>>(
  model: Specification<unknown, Calls>,
  options: LinearizableOptions<Real>,
): AsyncProperty {
  const timeout = timeoutOf(options);
  const budget = budgetOf(options);
  const effects = effectsOf(chooseKinds(options.faults, ['delay'], ['fail']));
  const step = record({
    client: nat(requireWhole('clients', options.clients ?? DEFAULT_CLIENTS, 1) - 1),
    pause: nat(MAX_PAUSE),
    request: requests(model),
    faults: stepFaults(effects, 2 * timeout),
  });
  const plans = record({ steps: stepList(step, options, '='), seed: nat() }).map((plan) =>
    printedPlan(plan, () => [...plan.steps.map(describeStep), plan.seed === 0 ? '' : `seed ${plan.seed}`]),
  );
  return asyncProperty(plans, ({ steps, seed }) =>
    inVirtualTime(seed, async (clock) => {
      const world = new World(clock);
      const create = (environment: Environment): unknown => options.create(environment);
      const machine = new Machine(world, model, { label: '', dependencies: new Map(), create });
      await machine.awaitStart();
      const recorder = new Recorder(world, model, timeout);
      await world.run(
        steps.length * (timeout + MAX_PAUSE + 1),
        startClients(world, recorder, machine, steps),
      );
      // A call with a precondition may rightly block, where another client has made it false.
      const stuck = (): string[] =>
        [...recorder.unanswered].flatMap(({ operation }) =>
          operation.when === undefined ? [operation.name] : [],
        );
      world.calm = true;
      await world.run(PATIENCE, () => stuck().length === 0);
      recorder.requireLinearizable(budget);
      if (stuck().length > 0) {
        const details = [`Still waiting: ${stuck().join(', ')}. ${REAL_IO_HINT}`, ...indented(world.trace())];
        throw failure('NoProgress', 'A call never finished', details);
      }
    }),
  ) as AsyncProperty;
}
