import { stringify } from 'fast-check';
import { isError, summarize } from '../failure.ts';
import { isHandle, mapHandles, sameHandle, type Binding } from './handles.ts';
import type { Operation, Specification } from './model.ts';
import { copy, fingerprint, same } from './plain-data.ts';

export type CallOutcome<Result = unknown> =
  | { readonly status: 'returned'; readonly value: Result }
  | { readonly status: 'threw'; readonly error: unknown }
  /** It timed out or was cut short, so it may or may not have taken effect. */
  | { readonly status: 'unknown' };

export const UNKNOWN: CallOutcome = { status: 'unknown' };

/** A call as the system saw it. */
export interface Call {
  readonly operation: Operation;
  readonly args: readonly unknown[];
  readonly outcome: CallOutcome;
}

/** One state that the system may be in, with the handles that are paired in it. */
export interface Belief {
  readonly state: unknown;
  bindings: readonly Binding[];
}

export type Transition =
  | { readonly kind: 'agrees' }
  | { readonly kind: 'differs'; readonly expected: CallOutcome }
  /** The precondition is false. */
  | { readonly kind: 'forbidden' }
  /** It takes a handle that has not been returned yet. */
  | { readonly kind: 'too-early' };

export function initialBelief(model: Specification): Belief {
  return { state: model.initial(), bindings: [] };
}

export function copyBelief(belief: Belief): Belief {
  return { state: copy(belief.state), bindings: belief.bindings };
}

export function fingerprintBelief({ state, bindings }: Belief): string {
  return bindings.length === 0 ? fingerprint(state) : `${fingerprint(state)} ${fingerprint(bindings)}`;
}

function argumentsForModel(belief: Belief, call: Omit<Call, 'outcome'>): unknown[] | undefined {
  const args: unknown[] = [];
  for (const [index, value] of call.args.entries()) {
    const declared = call.operation.args[index];
    if (isHandle(declared)) {
      const bound = belief.bindings.find(
        ({ name, system }) => name === declared.name && sameHandle(system, value),
      );
      if (bound === undefined) return undefined;
      args.push(bound.model);
    } else {
      args.push(copy(value));
    }
  }
  return args;
}

export function allows(belief: Belief, call: Omit<Call, 'outcome'>): boolean {
  const args = argumentsForModel(belief, call);
  return args !== undefined && (call.operation.when?.(belief.state, ...args) ?? true);
}

/** The system's error must be of the model's class or a subclass, and have its `code` if it has one. */
function sameError(actual: unknown, expected: unknown): boolean {
  if (!isError(expected) || !isError(actual)) return same(actual, expected);
  if ('code' in expected && !('code' in actual && actual.code === expected.code)) return false;
  for (let link: object | null = actual; link !== null; link = Object.getPrototypeOf(link) as object | null) {
    if (link.constructor.name === expected.constructor.name) return true;
  }
  return false;
}

/** Restates the model's result in the system's handles, pairing those that both return for the first time. */
function inSystemTerms(belief: Belief, shape: unknown, expected: unknown, actual: unknown): unknown {
  return mapHandles(shape, expected, actual, (name, model, system) => {
    const ofName = belief.bindings.filter((binding) => binding.name === name);
    const bound = ofName.find((binding) => same(binding.model, model));
    if (bound !== undefined) return bound.system;
    const isTaken = ofName.some((binding) => sameHandle(binding.system, system));
    if (isTaken || system === undefined || system === null) return Symbol(`a new ${name}`);
    belief.bindings = [...belief.bindings, { name, model: copy(model), system }];
    return system;
  });
}

/** Runs a call on the model, changing `belief`, and says whether the model agrees with its outcome. */
export function advance(belief: Belief, call: Call): Transition {
  const { operation, outcome } = call;
  const args = argumentsForModel(belief, call);
  if (args === undefined) return { kind: 'too-early' };
  if (operation.when?.(belief.state, ...args) === false) return { kind: 'forbidden' };
  let result: unknown;
  try {
    result = operation.run?.(belief.state, ...args);
  } catch (error) {
    const agrees =
      outcome.status === 'unknown' || (outcome.status === 'threw' && sameError(outcome.error, error));
    return agrees ? { kind: 'agrees' } : { kind: 'differs', expected: { status: 'threw', error } };
  }
  if (outcome.status === 'unknown') return { kind: 'agrees' };
  if (outcome.status === 'threw') return { kind: 'differs', expected: { status: 'returned', value: result } };
  if (operation.run === undefined) return { kind: 'agrees' };
  const value = inSystemTerms(belief, operation.returns, result, outcome.value);
  const agrees = operation.equal?.(outcome.value, value) ?? same(outcome.value, value);
  return agrees ? { kind: 'agrees' } : { kind: 'differs', expected: { status: 'returned', value } };
}

export function describeOutcome(outcome: CallOutcome): string {
  switch (outcome.status) {
    case 'returned':
      return stringify(outcome.value);
    case 'threw':
      return `throws ${summarize(outcome.error)}`;
    case 'unknown':
      return 'unknown';
  }
}

export function describeCall({ operation, args, outcome }: Call): string {
  const text = `${operation.name}(${args.map((value) => stringify(value)).join(', ')})`;
  return outcome.status === 'returned' && operation.run === undefined
    ? text
    : `${text} -> ${describeOutcome(outcome)}`;
}
