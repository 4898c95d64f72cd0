// Arbitraries that make no choice of their own have no node: they pass the draft on.

import type { Domain } from '@longcheck/engine/tree/domain';
import type { Alphabet } from '@longcheck/engine/tree/node';
import type { Choice } from '@longcheck/protocol/tree';
import { listedAlphabet, mappedAlphabet, unitsOf } from '../alphabets.ts';
import type { Builder } from '../builder.ts';
import { inputOfMap, mirror, type Arbitrary, type Bias, type Known, type Value } from '../insides.ts';
import type { Plan, PlanContext, Shortcut } from '../plan.ts';

/** fast-check tries for ever. A filter that passes one value in 2,000 runs out of these once in 20,000 times. */
const MAX_FILTER_TRIES = 20_000;

/** Runs the arbitrary's own code around the plan of the one arbitrary that it holds in `field`. */
export class WrapperPlan<A extends Arbitrary = Arbitrary> implements Plan {
  readonly #inner: Plan;
  readonly #mirror: Arbitrary;
  /** Handed to the inner plan, which the mirror calls before anything else can run. */
  #draft: Choice | undefined;

  constructor(arbitrary: A, field: keyof A, inner: Plan) {
    this.#inner = inner;
    const generate = (builder: unknown, bias: Bias): Value =>
      inner.build(builder as Builder, this.#draft, bias);
    this.#mirror = mirror(arbitrary, { [field]: { generate } } as Partial<A>);
  }

  build(builder: Builder, draft: Choice | undefined, bias: Bias): Value {
    this.#draft = draft;
    return this.#mirror.generate(builder, bias);
  }

  resembles(draft: Choice): boolean {
    return this.#inner.resembles(draft);
  }

  domain(): Domain | undefined {
    return this.#inner.domain?.();
  }
}

export class MapPlan extends WrapperPlan<Known<'MapArbitrary'>> {
  readonly shortcut: Shortcut | undefined;
  readonly #context: PlanContext;
  readonly #arbitrary: Known<'MapArbitrary'>;

  /** A user's mapper may return a value with state, so only fast-check's own come with a shortcut. */
  constructor(context: PlanContext, arbitrary: Known<'MapArbitrary'>, inner: Plan, shortcut?: Shortcut) {
    super(arbitrary, 'arb', inner);
    this.shortcut = shortcut;
    this.#context = context;
    this.#arbitrary = arbitrary;
  }

  override build(builder: Builder, draft: Choice | undefined, bias: Bias): Value {
    const value = super.build(builder, draft, bias);
    builder.state.witness?.mapped(this.#arbitrary.mapper, inputOfMap(value), value.value_);
    return value;
  }

  alphabet(): Alphabet | undefined {
    const { arb, mapper, unmapper } = this.#arbitrary;
    const source = this.#context.recognize(arb);
    try {
      return source.name === 'IntegerArbitrary'
        ? mappedAlphabet(source.arbitrary, mapper, unmapper)
        : undefined;
    } catch {
      // The mapper throws for some integer. That shows if and when the integer is generated.
      return undefined;
    }
  }
}

export class FilterPlan implements Plan {
  readonly #arbitrary: Known<'FilterArbitrary'>;
  readonly #inner: Plan;

  constructor(arbitrary: Known<'FilterArbitrary'>, inner: Plan) {
    this.#arbitrary = arbitrary;
    this.#inner = inner;
  }

  build(builder: Builder, draft: Choice | undefined, bias: Bias): Value {
    const first = this.#inner.build(builder, draft, bias);
    if (this.#arbitrary.refinement(first.value)) {
      return first;
    }
    if (draft !== undefined && draft.kind !== 'hole') {
      builder.state.misfit = true;
      // Mostly not worth a run, but a mutation of what `chain` depends on must be able to get through.
      if (builder.mode === 'exact' || (builder.mode === 'search' && builder.nextInt(0, 3) > 0)) {
        builder.reject('filter');
      }
    }
    const { entropy } = builder;
    builder.randomize();
    for (let tries = 0; tries < MAX_FILTER_TRIES; tries++) {
      const value = this.#inner.build(builder, undefined, bias);
      if (this.#arbitrary.refinement(value.value)) {
        builder.entropy = entropy;
        return value;
      }
    }
    return builder.reject('impossible-filter');
  }

  resembles(draft: Choice): boolean {
    return this.#inner.resembles(draft);
  }

  domain(): Domain | undefined {
    return this.#inner.domain?.();
  }

  alphabet(): Alphabet | undefined {
    const units = unitsOf(this.#inner.alphabet?.());
    return units && listedAlphabet(units.filter((unit) => this.#arbitrary.refinement(unit)));
  }
}

/** The knot of `fc.letrec`. It has no domain and no alphabet, which is what ends their recursion. */
export class LazyPlan implements Plan {
  readonly #resolve: () => Plan;
  #plan: Plan | undefined;

  constructor(resolve: () => Plan) {
    this.#resolve = resolve;
  }

  build(builder: Builder, draft: Choice | undefined, bias: Bias): Value {
    this.#plan ??= this.#resolve();
    return this.#plan.build(builder, draft, bias);
  }

  resembles(draft: Choice): boolean {
    this.#plan ??= this.#resolve();
    return this.#plan.resembles(draft);
  }
}
