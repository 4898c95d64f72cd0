import { requireWhole } from '../failure.ts';
import { isHandle } from './handles.ts';
import type { Signature, Specification } from './model.ts';
import { searchOrders, type OrderSearchLimit, type Refutation, type TimedCall } from './order-search.ts';
import { fingerprint } from './plain-data.ts';
import { drawTimeline } from './timeline.ts';
import type { CallOutcome } from './transition.ts';

/** About a second of search on a small state. */
const DEFAULT_BUDGET = 200_000;
/** A timeline shows only the end of a long history, so only this many of the last reads are worth dropping. */
const MAX_DROPPED = 64;
/** Each attempt to drop a read is a search of its own. Together they get this budget. */
const EXPLANATION_BUDGET = 20_000;

/** One call of a recorded history. Two calls overlap unless one ends strictly before the other starts. */
export type CallRecord<Calls> = {
  [Name in keyof Calls]: Calls[Name] extends Signature
    ? {
        readonly client: string | number;
        readonly operation: Name;
        readonly args: Readonly<Calls[Name]['args']>;
        readonly start: number;
        /** Not needed where the outcome is unknown: such a call may take effect at any later time. */
        readonly end?: number;
        readonly outcome: CallOutcome<Calls[Name]['result']>;
      }
    : never;
}[keyof Calls];

/** The calls of a model as they were recorded: `History<typeof store>`. */
export type History<Of> = Of extends Specification<unknown, infer Calls> ? CallRecord<Calls>[] : never;

export interface HistoryOptions {
  /** How many calls the checker may try on the model before it answers "unknown". The default is 200,000. */
  readonly budget?: number;
}

export type HistoryVerdict =
  | { readonly verdict: 'linearizable' }
  | { readonly verdict: 'not-linearizable'; readonly timeline: string }
  | { readonly verdict: 'unknown'; readonly reason: 'budget' | 'precondition' };

export function budgetOf(options: HistoryOptions): number {
  return requireWhole('budget', options.budget ?? DEFAULT_BUDGET, 1);
}

/** A history is linearizable if each key's calls are. Handles tie calls of different keys together. */
function splitByKey(calls: readonly TimedCall[]): (readonly TimedCall[])[] {
  const parts = new Map<string, TimedCall[]>();
  for (const call of calls) {
    const { key, returns, args } = call.operation;
    if (key === undefined || returns !== undefined || args.some(isHandle)) return [calls];
    const name = fingerprint(key(...call.args));
    const part = parts.get(name) ?? [];
    part.push(call);
    parts.set(name, part);
  }
  // Shortest first, so that a part which uses up the budget hides as little as it can.
  return [...parts.values()].sort((left, right) => left.length - right.length);
}

/**
 * Draws the least of the history that is wrong by itself. Calls that change the state stay, because
 * without them a read of their value would look wrong for another reason.
 */
function explain(
  model: Specification,
  part: readonly TimedCall[],
  found: Refutation,
  budget: OrderSearchLimit,
): string {
  let calls = part.filter((call) => call.start <= found.culprit.end);
  let refutation = found;
  const drop = (dropped: readonly TimedCall[]): boolean => {
    const fewer = calls.filter((call) => !dropped.includes(call));
    const answer = searchOrders(model, fewer, budget);
    if (answer.verdict !== 'not-linearizable' || answer.culprit !== found.culprit) return false;
    calls = fewer;
    refutation = answer;
    return true;
  };
  const reads = calls
    .filter((call) => call !== found.culprit && !found.writers.has(call))
    .slice(-MAX_DROPPED);
  if (!drop(reads)) for (const read of reads) drop([read]);
  return drawTimeline(calls, refutation).join('\n');
}

export function judge(model: Specification, history: readonly TimedCall[], limit: number): HistoryVerdict {
  const budget = { left: limit };
  let verdict: HistoryVerdict = { verdict: 'linearizable' };
  for (const part of splitByKey(history.filter(({ operation }) => operation.run !== undefined))) {
    const answer = searchOrders(model, part, budget);
    if (answer.verdict === 'not-linearizable') {
      return {
        verdict: answer.verdict,
        timeline: explain(model, part, answer, { left: EXPLANATION_BUDGET }),
      };
    }
    if (answer.verdict === 'unknown') verdict = answer;
  }
  return verdict;
}

/** Says whether some order of the calls, which keeps each between its start and its end, fits the model. */
export function checkHistory<Calls>(
  model: Specification<unknown, Calls>,
  history: readonly NoInfer<CallRecord<Calls>>[],
  options: HistoryOptions = {},
): HistoryVerdict {
  const entries = history as readonly CallRecord<Record<string, Signature>>[];
  const calls = entries.map(({ client, operation: name, args, start, end, outcome }, index): TimedCall => {
    const operation = model.operations.find((candidate) => candidate.name === name);
    if (operation === undefined) throw new TypeError(`Call ${index} is to ${name}, which the model lacks.`);
    if (!['returned', 'threw', 'unknown'].includes(outcome?.status)) {
      throw new TypeError(`Call ${index} needs an outcome whose status is returned, threw or unknown.`);
    }
    const isOpen = outcome.status === 'unknown';
    if (!Number.isFinite(start) || !(isOpen || (Number.isFinite(end) && Number(end) >= start))) {
      throw new RangeError(
        `Call ${index} needs a start, and an end that is no earlier or an unknown outcome.`,
      );
    }
    const label = typeof client === 'number' ? `client ${client}` : client;
    return { client: label, operation, args, outcome, start, end: isOpen ? Infinity : Number(end) };
  });
  return judge(model, calls, budgetOf(options));
}
