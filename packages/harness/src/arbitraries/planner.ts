import type { SequenceShape } from '@longcheck/engine/tree/node';
import type { FastCheckModule } from '../driver/subject.ts';
import { recognize, type Arbitrary, type Recognized, type Value } from './insides.ts';
import type { Plan, PlanContext } from './plan.ts';
import { BranchPlan } from './plans/branch.ts';
import { constantPlan } from './plans/constants.ts';
import { DrawsPlan, generatorPlan, nested } from './plans/draws.ts';
import { floatPlan } from './plans/floats.ts';
import { ChainPlan, recordPlan, tuplePlan } from './plans/groups.ts';
import { wholeNumberPlan } from './plans/integers.ts';
import { arrayPlan, commandsPlan } from './plans/lists.ts';
import { stringPlan, textPlan } from './plans/text.ts';
import { FilterPlan, LazyPlan, MapPlan, WrapperPlan } from './plans/wrappers.ts';
import { Sizes } from './sizes.ts';

/** Gives each arbitrary its plan, once. */
export class ArbitraryPlanner implements PlanContext {
  readonly #grow: boolean;
  readonly #outgrowsSizes: boolean;
  readonly #sizes: Sizes;
  readonly #fastCheck: FastCheckModule;
  readonly #Value: FastCheckModule['Value'];
  readonly #Array: ArrayConstructor;
  readonly #plans = new WeakMap<Arbitrary, Plan>();

  /** With `grow`, a list or string that was given no size may be longer than fast-check would make it. */
  constructor(fastCheck: FastCheckModule, grow: boolean, { outgrowsSizes } = { outgrowsSizes: false }) {
    this.#fastCheck = fastCheck;
    this.#Value = fastCheck.Value;
    this.#Array = ((fastCheck.tuple() as Arbitrary).generate(undefined, undefined).value as unknown[])
      .constructor as ArrayConstructor;
    this.#grow = grow;
    this.#outgrowsSizes = outgrowsSizes;
    this.#sizes = new Sizes(fastCheck);
  }

  shapeOf(arbitrary: Arbitrary, declared: SequenceShape): SequenceShape {
    const mayGrow = this.#grow && (this.#outgrowsSizes || !this.#sizes.isExplicit(arbitrary, declared));
    return mayGrow ? declared : { ...declared, maxLength: declared.usualLength };
  }

  planFor(arbitrary: Arbitrary): Plan {
    let plan = this.#plans.get(arbitrary);
    if (plan === undefined) {
      this.#sizes.enter(arbitrary);
      plan = this.#create(this.recognize(arbitrary));
      this.#plans.set(arbitrary, plan);
    }
    return plan;
  }

  hasPlanFor(arbitrary: Arbitrary): boolean {
    return this.#plans.has(arbitrary);
  }

  recognize(arbitrary: Arbitrary): Recognized {
    return recognize(arbitrary, this.#fastCheck);
  }

  value(value: unknown): Value {
    return new this.#Value(value, undefined);
  }

  array(): unknown[] {
    return new this.#Array();
  }

  #create({ name, arbitrary }: Recognized): Plan {
    switch (name) {
      case 'IntegerArbitrary':
      case 'BigIntArbitrary':
        return wholeNumberPlan(this, arbitrary);
      case 'ConstantArbitrary':
        return constantPlan(this, arbitrary);
      case 'TupleArbitrary':
        return tuplePlan(this, arbitrary);
      case 'MapArbitrary':
        return (
          stringPlan(this, arbitrary) ??
          floatPlan(this, arbitrary) ??
          recordPlan(this, arbitrary) ??
          new MapPlan(this, arbitrary, this.planFor(arbitrary.arb))
        );
      case 'FilterArbitrary':
        return new FilterPlan(arbitrary, this.planFor(arbitrary.arb));
      case 'ChainArbitrary':
        return new ChainPlan(this, arbitrary);
      case 'ArrayArbitrary':
        return textPlan(this, arbitrary) ?? arrayPlan(this, arbitrary) ?? new DrawsPlan(arbitrary);
      case 'CommandsArbitrary':
        return commandsPlan(this, arbitrary);
      case 'FrequencyArbitrary':
        return new BranchPlan(this, arbitrary);
      case 'LazyArbitrary':
        return new LazyPlan(() => this.planFor(arbitrary.underlying));
      case 'AlwaysShrinkableArbitrary':
      case 'NoShrinkArbitrary':
      case 'LimitedShrinkArbitrary':
        return this.planFor(arbitrary.arb);
      case 'WithShrinkFromOtherArbitrary':
        return this.planFor(arbitrary.generatorArbitrary);
      case 'NoBiasArbitrary':
        return new WrapperPlan(arbitrary, 'arb', this.planFor(arbitrary.arb));
      case 'AdapterArbitrary':
        return new WrapperPlan(arbitrary, 'sourceArb', this.planFor(arbitrary.sourceArb));
      case 'CloneArbitrary':
      case 'StreamArbitrary':
      case 'IteratorArbitrary':
        return new DrawsPlan(nested(arbitrary, 'arb', this.planFor(arbitrary.arb)));
      case 'MixedCaseArbitrary':
        return new DrawsPlan(nested(arbitrary, 'stringArb', this.planFor(arbitrary.stringArb)));
      case 'GeneratorArbitrary':
        return generatorPlan(this, arbitrary);
      case 'SchedulerArbitrary':
        return new DrawsPlan(arbitrary, { followsTheCode: true });
      case 'ArrayInt64Arbitrary':
      case 'unknown':
        return new DrawsPlan(arbitrary);
    }
  }
}
