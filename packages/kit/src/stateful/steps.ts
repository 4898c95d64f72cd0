import { array, nat, oneof, stringify, tuple, type Arbitrary, type SizeForArbitrary } from 'fast-check';
import { requireWhole } from '../failure.ts';
import { event } from '../feedback.ts';
import { printedAs } from '../property.ts';
import { growingArray } from './growing-array.ts';
import { isHandle, mapHandles, type HandlePool } from './handles.ts';
import type { Operation, Specification } from './model.ts';
import { copy } from './plain-data.ts';
import type { Call, CallOutcome } from './transition.ts';

/** A handle is chosen among this many of the newest. */
const MAX_HANDLE_AGE = 255;

/** A generated call. In place of each handle it has that handle's age, as none exists before the run. */
export interface Request {
  readonly operation: Operation;
  readonly drawn: readonly unknown[];
}

export interface StepOptions {
  /** The most steps in one run. Without it, a search makes runs longer for as long as that pays. */
  readonly maxSteps?: number;
}

export function describeRequest({ operation, drawn }: Request): string {
  const args = operation.args.map((declared, index) =>
    isHandle(declared) ? `${declared.name}~${drawn[index] as number}` : stringify(drawn[index]),
  );
  return `${operation.name}(${args.join(', ')})`;
}

export function requests(model: Specification): Arbitrary<Request> {
  const choices = model.operations
    .filter((operation) => operation.weight > 0)
    .map((operation) => {
      const args = operation.args.map((declared) => (isHandle(declared) ? nat(MAX_HANDLE_AGE) : declared));
      return { weight: operation.weight, arbitrary: tuple(...args).map((drawn) => ({ operation, drawn })) };
    });
  if (choices.length === 0)
    throw new TypeError('The model has no operation to generate. Add one with .operation().');
  return oneof(...choices);
}

export function stepList<Step>(
  step: Arbitrary<Step>,
  options: StepOptions,
  size: SizeForArbitrary,
): Arbitrary<Step[]> {
  if (options.maxSteps === undefined) return growingArray(step, size);
  return array(step, { maxLength: requireWhole('maxSteps', options.maxSteps, 1), size: 'max' });
}

/** Makes a plan print as the list that `parts` gives, without its empty entries. */
export function printedPlan<Plan extends object>(plan: Plan, parts: () => string[]): Plan {
  return printedAs(plan, () => parts().filter(Boolean).join('; ') || 'no steps');
}

/** Fills in the handles. Undefined where one of them has never been returned. */
export function resolve({ operation, drawn }: Request, pool: HandlePool): Omit<Call, 'outcome'> | undefined {
  const args: unknown[] = [];
  for (const [index, declared] of operation.args.entries()) {
    const value = isHandle(declared) ? pool.pick(declared.name, drawn[index] as number) : drawn[index];
    if (isHandle(declared) && value === undefined) return undefined;
    args.push(value);
  }
  return { operation, args };
}

export function requireMethods(model: Specification, system: unknown): void {
  const methods = (system ?? {}) as Record<string, unknown>;
  const missing = model.operations.filter(({ name }) => typeof methods[name] !== 'function');
  if (missing.length > 0) {
    const names = missing.map(({ name }) => name).join(', ');
    throw new TypeError(
      `create() must return an object with a method for each operation, but it lacks ${names}.`,
    );
  }
}

/** Copies a result, which the system may go on to change, all but the handles in it. */
function snapshot(shape: unknown, result: unknown): unknown {
  return mapHandles(shape, copy(result), result, (_name, _copied, original) => original);
}

/** Calls the system. It never rejects. */
export async function invoke(
  system: unknown,
  call: Omit<Call, 'outcome'>,
  pool: HandlePool,
): Promise<CallOutcome> {
  const { operation } = call;
  event('operation', operation.name);
  const args = call.args.map((value, index) => (isHandle(operation.args[index]) ? value : copy(value)));
  try {
    const method = (system as Record<string, unknown>)[operation.name] as (...args: unknown[]) => unknown;
    const result = await method.apply(system, args);
    pool.collect(operation.returns, result);
    return { status: 'returned', value: snapshot(operation.returns, result) };
  } catch (error) {
    return { status: 'threw', error };
  }
}
