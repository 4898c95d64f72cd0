import { constantFrom, integer, nat, oneof, record, constant, tuple, type Arbitrary } from 'fast-check';
import { growingArray } from './growing-array.ts';

/** What can happen to one call to a dependency, or to one message. */
const EFFECTS = {
  delay: ['delay', 'delay-reply'],
  fail: ['fail-before', 'fail-after'],
  drop: ['drop'],
  duplicate: ['duplicate'],
  crash: ['crash-before', 'crash-after'],
  partition: [],
} as const;

const MAX_BURST = 3;

export type FaultKind = keyof typeof EFFECTS;
export type Effect = (typeof EFFECTS)[FaultKind][number];

/** Faults are listed sparsely, so that removing one disturbs no other. */
export interface Fault {
  /** Which of the calls and messages it strikes, from 0. */
  readonly index: number;
  /** How many in a row. A burst can cut a broadcast short, which single faults seldom do. */
  readonly count: number;
  readonly effect: Effect;
  readonly milliseconds: number;
}

/** The error of a call that was made to fail. */
export class InjectedFault extends Error {
  override readonly name = 'InjectedFault';
}

export function chooseKinds<Kind extends FaultKind>(
  chosen: readonly Kind[] | undefined,
  defaults: readonly Kind[],
  optional: readonly Kind[] = [],
): readonly Kind[] {
  const known = [...defaults, ...optional];
  const stranger = chosen?.find((kind) => !known.includes(kind));
  if (stranger !== undefined)
    throw new TypeError(`${stranger} is not a fault here. Choose from ${known.join(', ')}.`);
  return chosen ?? defaults;
}

/** A few milliseconds, which reorders neighbours, or some dozens, or up to `longest`. */
export function durations(least: number, longest: number, shortWeight = 1): Arbitrary<number> {
  const upTo = (max: number): Arbitrary<number> => integer({ min: least, max: Math.min(max, longest) });
  return oneof(
    { withCrossShrink: true },
    { weight: shortWeight, arbitrary: upTo(8) },
    upTo(64),
    upTo(longest),
  );
}

export function anyFault(
  effects: readonly Effect[],
  longestDelay: number,
  index: Arbitrary<number>,
): Arbitrary<Fault> {
  const count = integer({ min: 1, max: MAX_BURST });
  return record({ index, count, effect: constantFrom(...effects), milliseconds: durations(1, longestDelay) });
}

/**
 * The faults of one step. Many steps have none and the rest one or two, or few runs would get far enough
 * to have anything to lose. A search adds more where that pays.
 */
export function stepFaults(effects: readonly Effect[], longestDelay: number): Arbitrary<readonly Fault[]> {
  if (effects.length === 0) return constant([]);
  const index = oneof(
    { withCrossShrink: true },
    { weight: 2, arbitrary: nat(3) },
    { weight: 3, arbitrary: nat(11) },
    nat(63),
  );
  // The smallest size gives at most one item, and the next at most ten.
  const atMostOne = growingArray(anyFault(effects, longestDelay, index), 'xsmall');
  return tuple(atMostOne, atMostOne).map((lists) => lists.flat());
}

export function effectsOf(kinds: readonly FaultKind[]): Effect[] {
  return kinds.flatMap((kind) => EFFECTS[kind]);
}

export function describeFault({ index, count, effect, milliseconds }: Fault): string {
  const takesTime = effect === 'delay' || effect === 'delay-reply' || effect === 'duplicate';
  return `${effect} #${index}${count === 1 ? '' : `-${index + count - 1}`}${takesTime ? ` by ${milliseconds}` : ''}`;
}

export function withFaults(text: string, faults: readonly Fault[]): string {
  return faults.length === 0 ? text : `${text} {${faults.map(describeFault).join(', ')}}`;
}

/** Deals a list of faults to the calls and messages that one step causes, in the order they happen. */
export class FaultDealer {
  readonly #faults: readonly Fault[];
  #count = 0;

  constructor(faults: readonly Fault[] = []) {
    this.#faults = faults;
  }

  next(): Fault | undefined {
    const index = this.#count++;
    return this.#faults.find((fault) => index >= fault.index && index < fault.index + fault.count);
  }
}
