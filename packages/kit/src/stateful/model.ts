import type { Arbitrary } from 'fast-check';
import { requireWhole } from '../failure.ts';
import { isHandle, type Handle, type HandlesIn } from './handles.ts';
import { copy, isObject } from './plain-data.ts';

export type Argument = Arbitrary<unknown> | Handle<unknown>;

type Values<Args extends readonly Argument[]> = {
  -readonly [Index in keyof Args]: Args[Index] extends Arbitrary<infer Value>
    ? Value
    : Args[Index] extends Handle<infer Value>
      ? Value
      : never;
};

export interface BackgroundOptions<Args extends readonly Argument[]> {
  /** An arbitrary or a handle for each argument. */
  readonly args?: Args;
  /** How often it is generated, relative to the others. The default is 1. */
  readonly weight?: number;
}

export interface OperationOptions<
  State,
  Args extends readonly Argument[],
  Result,
> extends BackgroundOptions<Args> {
  /** The precondition. A step for which it is false is left out. */
  readonly when?: (state: State, ...args: Values<Args>) => boolean;
  /** Changes the state in place, and returns or throws what the system should. */
  readonly run: (state: State, ...args: Values<Args>) => Result;
  /** Where the result holds handles. */
  readonly returns?: NoInfer<unknown extends Result ? object : HandlesIn<Result>>;
  /** Replaces deep equality, for a result that the system has some freedom in. */
  readonly equal?: (actual: NoInfer<Result>, expected: NoInfer<Result>) => boolean;
  /** Names the only part of the state that a call touches, so that a history is checked part by part. */
  readonly key?: (...args: Values<Args>) => unknown;
}

export interface Signature {
  readonly args: unknown[];
  readonly result: unknown;
}

/** An operation with its types erased. Background work has no `run`. */
export interface Operation {
  readonly name: string;
  readonly args: readonly Argument[];
  readonly weight: number;
  readonly when?: (state: unknown, ...args: unknown[]) => boolean;
  readonly run?: (state: unknown, ...args: unknown[]) => unknown;
  readonly returns?: unknown;
  readonly equal?: (actual: unknown, expected: unknown) => boolean;
  readonly key?: (...args: unknown[]) => unknown;
}

declare const signatures: unique symbol;

/** All that the checks need of a model. */
export interface Specification<State = unknown, Calls = unknown> {
  readonly initial: () => State;
  readonly operations: readonly Operation[];
  readonly [signatures]?: Calls;
}

export interface Model<State, Calls> extends Specification<State, Calls> {
  /** A new model with one more operation. */
  operation<Name extends string, const Args extends readonly Argument[] = [], Result = unknown>(
    name: Name,
    options: OperationOptions<State, Args, Result>,
  ): Model<
    State,
    Calls & Record<Name, { args: Values<Args>; result: [Result] extends [undefined] ? void : Result }>
  >;
  /** A new model with work, such as compaction, that must make no difference to any result. */
  background<Name extends string, const Args extends readonly Argument[] = []>(
    name: Name,
    options?: BackgroundOptions<Args>,
  ): Model<State, Calls & Record<Name, { args: Values<Args>; result: unknown }>>;
}

// Declared as a method so that a system may take a narrower type for a handle that the model leaves unknown.
type Method<Args extends unknown[], Result> = { method(...args: Args): Result }['method'];

/** A method for each operation, synchronous or not. */
export type Methods<Calls> = {
  [Name in keyof Calls]: Calls[Name] extends Signature
    ? Method<Calls[Name]['args'], Calls[Name]['result'] | PromiseLike<Calls[Name]['result']>>
    : never;
};

/** What a system must offer to be checked against a model: `System<typeof store>`. */
export type System<Of> = Of extends Specification<unknown, infer Calls> ? Methods<Calls> : never;

function declare(name: string, options: Partial<Operation>, earlier: readonly Operation[]): Operation {
  if (earlier.some((operation) => operation.name === name)) {
    throw new TypeError(`The model already has an operation named ${name}.`);
  }
  const args = options.args ?? [];
  const isArgument = (item: unknown): boolean => isHandle(item) || (isObject(item) && 'generate' in item);
  if (!Array.isArray(args) || !args.every(isArgument)) {
    throw new TypeError(`The args of ${name} must be an array of arbitraries and handles.`);
  }
  return { ...options, name, args, weight: requireWhole(`The weight of ${name}`, options.weight ?? 1, 0) };
}

function build<State, Calls>(initial: () => State, operations: readonly Operation[]): Model<State, Calls> {
  const add = <More>(name: string, options: object): Model<State, More> =>
    build(initial, [...operations, declare(name, options, operations)]);
  return {
    initial,
    operations,
    operation(name, options) {
      if (typeof options.run !== 'function' || options.run.constructor.name === 'AsyncFunction') {
        throw new TypeError(`The operation ${name} needs a synchronous run function.`);
      }
      return add(name, options);
    },
    background: (name, options) => add(name, { args: options?.args, weight: options?.weight }),
  };
}

/**
 * Starts a reference model. The state is plain data that operations change in place: an object, array,
 * map or set, holding more of those, dates, typed arrays and primitives.
 */
export function model<State extends object>(initial: () => State): Model<State, Record<never, never>> {
  const state: unknown = typeof initial === 'function' ? initial() : undefined;
  if (!isObject(state) || state === initial()) {
    throw new TypeError(
      'model() takes a function that returns a new object each time: () => ({ count: 0 }).',
    );
  }
  copy(state, (instance) => {
    throw new TypeError(
      `The state of a model gets copied, so it must be plain data, but it holds a ${instance.constructor.name}.`,
    );
  });
  return build(initial, []);
}
