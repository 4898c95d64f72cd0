import { array, boolean, constant, nat, oneof, record, tuple, type Arbitrary } from 'fast-check';
import { durations, effectsOf, stepFaults, withFaults, type Fault, type FaultKind } from './fault-plan.ts';
import { describeSurvival, survivals } from './machine.ts';
import type { Specification } from './model.ts';
import { describeRequest, printedPlan, requests, stepList, type Request, type StepOptions } from './steps.ts';

/** Calls are most of a scenario, since only they can show that a fault did harm. */
const CALL_WEIGHT = 8;
/** Most steps follow while the last call is still under way. */
const SHORT_PAUSE_WEIGHT = 3;
/** In milliseconds. */
const MAX_LAG = 3;
const TIMEOUT_PER_LAG = 100;

export type Action =
  | {
      readonly kind: 'call';
      readonly node: number;
      readonly request: Request;
      readonly faults: readonly Fault[];
    }
  | {
      readonly kind: 'crash';
      readonly node: number;
      readonly downtime: number;
      readonly survival: readonly number[];
    }
  /** `side` is cut off from the other nodes. If `oneWay`, it still hears them. */
  | { readonly kind: 'partition'; readonly side: readonly number[]; readonly oneWay: boolean }
  | { readonly kind: 'heal' }
  | { readonly kind: 'weather'; readonly faults: readonly Fault[] };

/** All that decides a simulation. */
export interface Scenario {
  readonly steps: readonly { readonly pause: number; readonly action: Action }[];
  /** What the link from node `a` to node `b` adds to each message, at `a * nodes + b`. */
  readonly lags: readonly number[];
  /** Made at each node in turn, once the faults have stopped. */
  readonly lastCall: Request;
  readonly seed: number;
}

export function describeAction(action: Action): string {
  switch (action.kind) {
    case 'call':
      return withFaults(`node ${action.node}: ${describeRequest(action.request)}`, action.faults);
    case 'crash':
      return `crash node ${action.node} for ${action.downtime}${describeSurvival(action.survival)}`;
    case 'partition':
      return `${action.oneWay ? 'mute' : 'cut off'} node ${[...new Set(action.side)].join(' and ')}`;
    case 'heal':
      return 'heal the network';
    case 'weather':
      return withFaults('next messages', action.faults);
  }
}

export function scenarios(
  model: Specification,
  options: StepOptions & {
    readonly nodes: number;
    readonly timeout: number;
    readonly kinds: readonly FaultKind[];
  },
): Arbitrary<Scenario> {
  const { nodes, timeout, kinds } = options;
  const node = nat(nodes - 1);
  // A crash is a step of its own here, which says for how long the node is down.
  const effects = effectsOf(kinds.filter((kind) => kind !== 'crash'));
  const faults = stepFaults(effects, 2 * timeout);
  const weighted = (
    weight: number | boolean,
    arbitrary: Arbitrary<Action>,
  ): { weight: number; arbitrary: Arbitrary<Action> } => ({
    weight: Number(weight),
    arbitrary,
  });
  const side = array(node, { minLength: 1, maxLength: Math.max(1, nodes - 1) });
  const action = oneof(
    weighted(
      CALL_WEIGHT,
      record({ kind: constant('call' as const), node, request: requests(model), faults: faults }),
    ),
    weighted(
      kinds.includes('partition'),
      record({ kind: constant('partition' as const), side, oneWay: boolean() }),
    ),
    weighted(kinds.includes('partition'), record({ kind: constant('heal' as const) })),
    weighted(
      kinds.includes('crash'),
      record({
        kind: constant('crash' as const),
        node,
        downtime: durations(0, 2 * timeout),
        survival: survivals(),
      }),
    ),
    weighted(effects.length > 0, record({ kind: constant('weather' as const), faults })),
  );
  const steps = stepList(record({ pause: durations(0, timeout, SHORT_PAUSE_WEIGHT), action }), options, '=');
  // So that a majority is not always the same nodes. It outlasts the faults, so it is far below the time-out.
  const lag = nat(kinds.includes('delay') ? Math.min(MAX_LAG, Math.floor(timeout / TIMEOUT_PER_LAG)) : 0);
  const links = Array.from({ length: nodes ** 2 }, (_, link) => [Math.floor(link / nodes), link % nodes]);
  const lags = tuple(...links.map(([from, to]) => (from === to ? constant(0) : lag)));
  return record({ steps, lags, lastCall: requests(model), seed: nat() }).map((scenario) =>
    printedPlan(scenario, () => [
      ...scenario.lags.map((each, link) =>
        each === 0 ? '' : `link ${links[link]?.join(' to ')} lags ${each}`,
      ),
      ...scenario.steps.map(
        (step) => `${step.pause === 0 ? '' : `after ${step.pause}, `}${describeAction(step.action)}`,
      ),
      `at last ${describeRequest(scenario.lastCall)}`,
      scenario.seed === 0 ? '' : `seed ${scenario.seed}`,
    ]),
  );
}
