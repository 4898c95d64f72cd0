import type { Specification } from './model.ts';
import {
  advance,
  copyBelief,
  fingerprintBelief,
  initialBelief,
  type Belief,
  type Call,
  type CallOutcome,
} from './transition.ts';

/** A call in a history. One whose outcome is unknown never ends. */
export interface TimedCall extends Call {
  readonly client: string;
  readonly start: number;
  readonly end: number;
}

/** How many more calls may be tried on the model. */
export interface OrderSearchLimit {
  left: number;
}

export interface Refutation {
  readonly verdict: 'not-linearizable';
  /** No order gets past the end of this call. */
  readonly culprit: TimedCall;
  /** What the model gave for the culprit where the search was stuck on it. */
  readonly allowed: readonly CallOutcome[];
  /** The calls that changed the state at some place where they were tried. */
  readonly writers: ReadonlySet<TimedCall>;
}

export type Answer =
  | { readonly verdict: 'linearizable' }
  | { readonly verdict: 'unknown'; readonly reason: 'budget' | 'precondition' }
  | Refutation;

/** A report lists no more than this many of the results that the model would have accepted. */
const MAX_ALLOWED = 32;

/** Some calls have been put in order. The rest are `open`, and all from `admitted` on. */
interface Position {
  readonly belief: Belief;
  readonly state: string;
  /** The calls that may come next, since they start no later than every remaining call ends. */
  readonly open: readonly number[];
  readonly admitted: number;
  tried: number;
}

/**
 * Wing and Gong's search for an order of the calls, with Lowe's memoisation: a set of ordered calls
 * is explored once for each state that it leads to. The open calls stand for that set, so that the
 * cost of a look-up follows the concurrency of the history and not its length.
 */
export function searchOrders(
  model: Specification,
  history: readonly TimedCall[],
  budget: OrderSearchLimit,
): Answer {
  const calls = history.toSorted((left, right) => left.start - right.start);
  const at = (index: number): TimedCall => calls[index] as TimedCall;

  const position = (belief: Belief, state: string, open: number[], from: number): Position => {
    let horizon = Math.min(...open.map((index) => at(index).end));
    let admitted = from;
    for (; admitted < calls.length && at(admitted).start <= horizon; admitted++) {
      open.push(admitted);
      horizon = Math.min(horizon, at(admitted).end);
    }
    // The call that ends first is the likeliest to be next, and those that never end may not be needed.
    open.sort((left, right) =>
      at(left).end === at(right).end ? left - right : at(left).end - at(right).end,
    );
    return { belief, state, open, admitted, tried: 0 };
  };

  const first = initialBelief(model);
  const path = [position(first, fingerprintBelief(first), [], 0)];
  const explored = new Set<string>();
  const writers = new Set<TimedCall>();
  let culprit: TimedCall | undefined;
  let allowed: CallOutcome[] = [];
  let metForbiddenCall = false;

  for (let here = path.at(-1); here !== undefined; here = path.at(-1)) {
    const due = here.open[0] === undefined ? undefined : at(here.open[0]);
    if (due === undefined || due.end === Infinity) return { verdict: 'linearizable' };
    if (culprit === undefined || due.end > culprit.end) {
      culprit = due;
      allowed = [];
    }
    const index = here.open[here.tried++];
    if (index === undefined) {
      path.pop();
      continue;
    }
    if (budget.left-- <= 0) return { verdict: 'unknown', reason: 'budget' };
    const call = at(index);
    const belief = copyBelief(here.belief);
    const transition = advance(belief, call);
    const state = fingerprintBelief(belief);
    if (state !== here.state) writers.add(call);
    if (transition.kind === 'forbidden') metForbiddenCall = true;
    if (transition.kind === 'differs' && call === culprit && allowed.length < MAX_ALLOWED) {
      allowed.push(transition.expected);
    }
    if (transition.kind !== 'agrees') continue;
    // Leaving such a call open keeps every choice that placing it here would.
    if (call.outcome.status === 'unknown' && state === here.state) continue;
    const rest = here.open.filter((other) => other !== index);
    const next = position(belief, state, rest, here.admitted);
    const key = `${next.admitted} ${next.open.join()} ${state}`;
    if (explored.has(key)) continue;
    explored.add(key);
    path.push(next);
  }
  // In an order that breaks a precondition the system may do anything, so nothing has been refuted.
  if (metForbiddenCall) return { verdict: 'unknown', reason: 'precondition' };
  return { verdict: 'not-linearizable', culprit: culprit as TimedCall, allowed, writers };
}
