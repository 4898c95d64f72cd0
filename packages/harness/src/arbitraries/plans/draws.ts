// Any other arbitrary runs its own code on a Random that records what it is asked for. The recording stays
// open during the run, because `fc.gen`, `fc.scheduler` and streams go on drawing from a clone.

import type { Node, Range, SequenceShape } from '@longcheck/engine/tree/node';
import type { Choice } from '@longcheck/protocol/tree';
import type { Builder, Recording } from '../builder.ts';
import { RandomLike } from '../entropy.ts';
import { mirror, type Arbitrary, type Bias, type Known, type Value } from '../insides.ts';
import type { Plan, PlanContext } from '../plan.ts';
import { fitted } from './integers.ts';

/** Each draw is a node in memory. More than this is a loop that never ends. */
const MAX_RECORDED_DRAWS = 200_000;

/** `fc.gen` keeps every arbitrary that it has built and scans them in turn, so its cache is renewed. */
const MAX_CACHED_ARBITRARIES = 24;

/** A clone starts at the same slot as its original, and so draws the same values. */
class Cursor extends RandomLike {
  readonly #recording: Recording;
  readonly #builder: Builder;
  #position: number;

  constructor(recording: Recording, builder: Builder, position: number) {
    super();
    this.#recording = recording;
    this.#builder = builder;
    this.#position = position;
  }

  clone(): Cursor {
    return new Cursor(this.#recording, this.#builder.fork(), this.#position);
  }

  generate(plan: Plan, bias: Bias): Value {
    const builder = this.#builder;
    // A `map` of the user's may draw in the middle of another plan's work.
    const outer = builder.node;
    const value = plan.build(builder, this.#draft(), bias);
    if (builder.mode === 'late') {
      builder.state.witness?.drew(this.#recording, this.#position, value.value_);
    }
    this.#record(builder.node);
    builder.node = outer;
    return value;
  }

  protected drawInteger(min: number, max: number): number {
    if (min === max) {
      return this.#builder.nextInt(min, max);
    }
    const shape = { min, max };
    const draft = this.#draft();
    const value = draft?.kind === 'integer' ? this.#fit(draft.value, shape) : this.#builder.nextInt(min, max);
    this.#record({ kind: 'integer', shape, value });
    return value;
  }

  nextBigInt(min: bigint, max: bigint): bigint {
    const shape = { min, max };
    const draft = this.#draft();
    const value =
      draft?.kind === 'bigint' ? this.#fit(draft.value, shape) : this.#builder.nextBigInt(min, max);
    this.#record({ kind: 'bigint', shape, value });
    return value;
  }

  #fit<T extends number | bigint>(value: T, range: Range<T>): T {
    const { state } = this.#builder;
    const { misfit } = state;
    const inRange = fitted(this.#builder, value, range);
    if (this.#recording.followsTheCode) {
      state.misfit = misfit;
    }
    return inRange;
  }

  #draft(): Choice | undefined {
    if (this.#position >= MAX_RECORDED_DRAWS) {
      this.#builder.reject('too-large');
    }
    return this.#builder.mode === 'capture' ? undefined : this.#recording.slots[this.#position];
  }

  #record(node: Node): void {
    const recording = this.#recording;
    // The first cursor to reach a slot decides it.
    if (recording.isOpen && this.#position === recording.used) {
      recording.slots[recording.used++] = node;
    }
    this.#position++;
  }
}

export class DrawsPlan implements Plan {
  readonly #arbitrary: Arbitrary;
  readonly #followsTheCode: boolean;
  readonly #shape: SequenceShape = { minLength: 0, usualLength: 0, maxLength: MAX_RECORDED_DRAWS };

  constructor(arbitrary: Arbitrary, { followsTheCode } = { followsTheCode: false }) {
    this.#arbitrary = arbitrary;
    this.#followsTheCode = followsTheCode;
  }

  build(builder: Builder, draft: Choice | undefined, bias: Bias): Value {
    const chosen = builder.take(draft, 'draws');
    const recordings = (builder.state.recordings ??= new Map<Choice, Recording>());
    // Under `fc.clone` the draft is a node that is still recording, and both values must draw alike.
    const recording = (chosen && recordings.get(chosen)) ?? {
      slots: chosen?.children.slice() ?? [],
      used: 0,
      isOpen: true,
      followsTheCode: this.#followsTheCode,
    };
    // An arbitrary may ask for different draws under another bias, so the bias is part of the choice.
    const usedBias = this.#followsTheCode ? 0 : (chosen?.bias ?? bias ?? 0);
    builder.descend();
    const value = this.#arbitrary.generate(
      new Cursor(recording, builder, 0),
      usedBias < 2 ? undefined : usedBias,
    );
    builder.ascend();
    builder.node = { kind: 'draws', shape: this.#shape, bias: usedBias, children: recording.slots as Node[] };
    recordings.set(builder.node, recording);
    return value;
  }

  resembles(draft: Choice): boolean {
    return draft.kind === 'draws';
  }
}

function throughPlan(plan: Plan): Arbitrary {
  return { generate: (cursor, bias) => (cursor as Cursor).generate(plan, bias) };
}

/** The arbitrary with the one that it holds in `field` recorded as a tree, not as bare draws. */
export function nested<A extends Arbitrary>(arbitrary: A, field: keyof A, plan: Plan): Arbitrary {
  return mirror(arbitrary, { [field]: throughPlan(plan) } as Partial<A>);
}

export function generatorPlan(context: PlanContext, arbitrary: Known<'GeneratorArbitrary'>): Plan {
  const GeneratorArbitrary = arbitrary.constructor as new () => Known<'GeneratorArbitrary'>;
  let cache = new GeneratorArbitrary().arbitraryCache;
  let cached = 0;

  function arbitraryCache(builder: unknown, args: unknown[]): Arbitrary {
    const drawn = cache(builder, args);
    if (!context.hasPlanFor(drawn) && ++cached > MAX_CACHED_ARBITRARIES) {
      cache = new GeneratorArbitrary().arbitraryCache;
      cached = 0;
    }
    return throughPlan(context.planFor(drawn));
  }
  return new DrawsPlan(mirror(arbitrary, { arbitraryCache }));
}
