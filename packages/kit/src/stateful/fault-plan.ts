import { array, constantFrom, integer, nat, oneof, record, constant } from 'fast-check';
import type { Arbitrary } from 'fast-check';

/** What can happen to one call to a dependency, or to one message. */
const EFFECTS = {
  delay: ['delay', 'delay-reply'],
  fail: ['fail-before', 'fail-after'],
  drop: ['drop'],
  duplicate: ['duplicate'],
  crash: ['crash-before', 'crash-after'],
  partition: [],
} as const;

export type FaultKind = keyof typeof EFFECTS;
export type Effect = (typeof EFFECTS)[FaultKind][number];

/** Faults are listed sparsely, so that removing one disturbs no other. */
export interface Fault {
  /** Which of the calls and messages it strikes, from 0. */
  readonly index: number;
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

/** Mostly a few milliseconds, which reorders neighbours, and sometimes up to `longest`. */
export function durations(least: number, longest: number): Arbitrary<number> {
  const upTo = (max: number): Arbitrary<number> => integer({ min: least, max: Math.min(max, longest) });
  return oneof({ withCrossShrink: true }, upTo(8), upTo(64), upTo(longest));
}

export function faultLists(
  effects: readonly Effect[],
  longestDelay: number,
  indexes: Arbitrary<number> = oneof({ withCrossShrink: true }, nat(3), nat(15), nat(63)),
): Arbitrary<readonly Fault[]> {
  if (effects.length === 0) return constant([]);
  return array(
    record({ index: indexes, effect: constantFrom(...effects), milliseconds: durations(1, longestDelay) }),
  );
}

/** Half of the steps have no fault, or few runs would get far enough to have anything to lose. */
export function occasional(lists: Arbitrary<readonly Fault[]>): Arbitrary<readonly Fault[]> {
  return oneof({ withCrossShrink: true }, constant([]), lists);
}

export function effectsOf(kinds: readonly FaultKind[]): Effect[] {
  return kinds.flatMap((kind) => EFFECTS[kind]);
}

export function describeFault({ index, effect, milliseconds }: Fault): string {
  const takesTime = effect === 'delay' || effect === 'delay-reply' || effect === 'duplicate';
  return `${effect} #${index}${takesTime ? ` by ${milliseconds}` : ''}`;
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
    return this.#faults.find((fault) => fault.index === index);
  }
}
