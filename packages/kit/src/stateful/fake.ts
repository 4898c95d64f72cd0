import { stringify } from 'fast-check';
import { failure } from '../failure.ts';
import { event } from '../feedback.ts';
import type { Signature, Specification } from './model.ts';
import { copy } from './plain-data.ts';

type FakeMethods<Calls, Sync> = {
  [Name in keyof Calls]: Calls[Name] extends Signature
    ? (
        ...args: Calls[Name]['args']
      ) => Sync extends true ? Calls[Name]['result'] : Promise<Calls[Name]['result']>
    : never;
};

/**
 * A new in-memory implementation of the model, for the tests of whatever depends on the real thing.
 * Its methods return promises unless `sync` is set, and refuse a call whose precondition is false.
 */
export function fake<Calls, Sync extends boolean = false>(
  model: Specification<unknown, Calls>,
  options: { readonly sync?: Sync } = {},
): FakeMethods<Calls, NoInfer<Sync>> {
  const state = model.initial();
  const methods = model.operations.map(({ name, when, run }) => {
    const call = (...args: unknown[]): unknown => {
      event('fake operation', name);
      if (when?.(state, ...args) === false) {
        const details = [`  arguments: ${stringify(args)}`, `  state: ${stringify(state)}`];
        throw failure('ContractViolation', `${name} was called when its precondition is false`, details);
      }
      // Copies in both directions, so that the caller shares nothing with the state.
      return copy(run?.(state, ...copy(args)));
    };
    return [name, options.sync === true ? call : async (...args: unknown[]) => call(...args)];
  });
  return Object.fromEntries(methods) as FakeMethods<Calls, Sync>;
}
