import { array, constant, nat, type Arbitrary } from 'fast-check';
import { requireWhole } from '../failure.ts';
import { event } from '../feedback.ts';
import { printedAs } from '../property.ts';
import {
  anyFault,
  chooseKinds,
  describeFault,
  effectsOf,
  FaultDealer,
  InjectedFault,
  type Fault,
} from './fault-plan.ts';
import { intercept, type Asynchronous } from './intercept.ts';

/** With no virtual clock, a delay is counted in turns of the event loop. */
const MAX_TURNS = 16;
const DEFAULT_CALLS = 20;

// Taken now, before a test can install fake timers.
const nextTurn = globalThis.setImmediate ?? globalThis.setTimeout;

export interface Faults {
  /** The dependency with these faults in its calls. Each wrapper counts its own calls. */
  wrap<Dependency extends object>(dependency: Dependency): Asynchronous<Dependency>;
}

export interface FaultsOptions {
  /** The default is both. */
  readonly faults?: readonly ('fail' | 'delay')[];
  /** Faults begin among this many first calls, so a caller that retries gets through. The default is 20. */
  readonly calls?: number;
}

async function wait(turns: number): Promise<void> {
  for (let turn = 0; turn < turns; turn++) await new Promise((resume) => nextTurn(resume));
}

async function strike(fault: Fault | undefined, method: string, perform: () => unknown): Promise<unknown> {
  if (fault === undefined) return perform();
  event('fault', fault.effect);
  if (fault.effect === 'fail-before') throw new InjectedFault(`${method} failed before taking effect`);
  if (fault.effect === 'delay') await wait(fault.milliseconds);
  const result = await perform();
  if (fault.effect === 'fail-after') throw new InjectedFault(`${method} failed after taking effect`);
  if (fault.effect === 'delay-reply') await wait(fault.milliseconds);
  return result;
}

/** An arbitrary of the ways in which the calls to one dependency fail or are delayed. */
export function faults(options: FaultsOptions = {}): Arbitrary<Faults> {
  const effects = effectsOf(chooseKinds(options.faults, ['fail', 'delay']));
  const calls = requireWhole('calls', options.calls ?? DEFAULT_CALLS, 1);
  const lists: Arbitrary<readonly Fault[]> =
    effects.length === 0 ? constant([]) : array(anyFault(effects, MAX_TURNS, nat(calls - 1)));
  return lists.map((list) => {
    const plan: Faults = {
      wrap(dependency) {
        const dealer = new FaultDealer(list);
        return intercept(dependency, (method, perform) => strike(dealer.next(), method, perform));
      },
    };
    return printedAs(plan, () => `faults {${list.map(describeFault).join(', ')}}`);
  });
}
