import { asyncProperty } from 'fast-check';
import { event } from '../feedback.ts';
import type { AsyncProperty } from '../property.ts';
import { HandlePool } from './handles.ts';
import type { Methods, Specification } from './model.ts';
import {
  describeRequest,
  invoke,
  printedPlan,
  requests,
  requireMethods,
  resolve,
  stepList,
  type Request,
  type StepOptions,
} from './steps.ts';
import { advance, allows, describeCall, initialBelief, type Call } from './transition.ts';
import { checkInvariant, disagreement } from './verdicts.ts';

export interface ConformsOptions<State, Real> extends StepOptions {
  /** Makes a new, empty system for each run. It may use real files, sockets and timers. */
  readonly create: () => Real | PromiseLike<Real>;
  /** Called at the end of each run, whether it passed or not. */
  readonly destroy?: (system: Real) => unknown;
  /** Checked at the start and after each step. It fails by returning false or by throwing. */
  readonly invariant?: (system: Real, state: State) => boolean | void | PromiseLike<boolean | void>;
}

async function compare(
  model: Specification,
  system: unknown,
  plan: readonly Request[],
  invariant: (state: unknown) => unknown,
): Promise<void> {
  const belief = initialBelief(model);
  const pool = new HandlePool();
  const calls: Call[] = [];
  const trace = (): string[] => calls.map(describeCall);
  await checkInvariant(() => invariant(belief.state), trace);
  for (const request of plan) {
    const pending = resolve(request, pool);
    if (pending === undefined || !allows(belief, pending)) {
      event('operation left out', request.operation.name);
      continue;
    }
    const call = { ...pending, outcome: await invoke(system, pending, pool) };
    calls.push(call);
    const transition = advance(belief, call);
    if (transition.kind === 'differs') throw disagreement(call, [transition.expected], trace());
    await checkInvariant(() => invariant(belief.state), trace);
  }
}

/** The property that a system, called one operation at a time, does what the model and its fake do. */
export function conforms<State, Calls, Real extends Methods<Calls>>(
  model: Specification<State, Calls>,
  options: ConformsOptions<NoInfer<State>, Real>,
): AsyncProperty {
  const plans = stepList(requests(model), options, '+1').map((steps) =>
    printedPlan({ steps }, () => steps.map(describeRequest)),
  );
  return asyncProperty(plans, async ({ steps }) => {
    const system = await options.create();
    try {
      requireMethods(model, system);
      await compare(model, system, steps, (state) => options.invariant?.(system, state as State));
    } catch (error) {
      // A broken system often fails to close too, which must not hide what broke it.
      await Promise.allSettled([(async () => options.destroy?.(system))()]);
      throw error;
    }
    await options.destroy?.(system);
  }) as AsyncProperty;
}
