import { domainOf } from '@longcheck/engine/tree/domain';
import type { Domain } from '@longcheck/engine/tree/domain';
import type { Range } from '@longcheck/engine/tree/node';
import type { Choice } from '@longcheck/protocol/tree';
import type { Builder } from '../builder.ts';
import type { Bias, Known, Value } from '../insides.ts';
import { leafShortcut, unchanged } from '../plan.ts';
import type { Plan, PlanContext, Shortcut } from '../plan.ts';

/** The nearest value in range. Where that is another one, the draft is a misfit. */
export function fitted<T extends number | bigint>(builder: Builder, value: T, range: Range<T>): T {
  if (value >= range.min && value <= range.max) {
    return value;
  }
  builder.state.misfit = true;
  return value < range.min ? range.min : range.max;
}

function takeHint<T extends number | bigint>(
  builder: Builder,
  range: Range<T>,
  convert: (hint: number | bigint) => T,
): T | undefined {
  const { hint } = builder;
  const isWhole = typeof hint === 'bigint' || (typeof hint === 'number' && Number.isInteger(hint));
  if (!isWhole || hint < range.min || hint > range.max) {
    return undefined;
  }
  builder.hint = undefined;
  return convert(hint);
}

export class IntegerPlan implements Plan {
  readonly shortcut: Shortcut;
  readonly #context: PlanContext;
  readonly #arbitrary: Known<'IntegerArbitrary'>;
  readonly #shape: Range<number>;

  constructor(context: PlanContext, arbitrary: Known<'IntegerArbitrary'>) {
    this.#context = context;
    this.#arbitrary = arbitrary;
    this.#shape = { min: arbitrary.min, max: arbitrary.max };
    this.shortcut = leafShortcut(this.#shape);
  }

  build(builder: Builder, draft: Choice | undefined, bias: Bias): Value {
    const shape = this.#shape;
    const chosen = builder.take(draft, 'integer');
    const value =
      chosen === undefined
        ? (takeHint(builder, shape, (hint) => Number(hint) + 0) ??
          (this.#arbitrary.generate(builder, bias).value as number))
        : fitted(builder, chosen.value, shape);
    builder.node = unchanged(chosen, shape) ?? { kind: 'integer', shape, value };
    return this.#context.value(value);
  }

  resembles(draft: Choice): boolean {
    return draft.kind === 'integer' && draft.value >= this.#shape.min && draft.value <= this.#shape.max;
  }

  domain(): Domain | undefined {
    const { min, max } = this.#shape;
    return domainOf(max - min + 1, (index) => ({ kind: 'integer', value: min + index }));
  }
}

export class BigIntPlan implements Plan {
  readonly shortcut: Shortcut;
  readonly #context: PlanContext;
  readonly #arbitrary: Known<'BigIntArbitrary'>;
  readonly #shape: Range<bigint>;

  constructor(context: PlanContext, arbitrary: Known<'BigIntArbitrary'>) {
    this.#context = context;
    this.#arbitrary = arbitrary;
    this.#shape = { min: arbitrary.min, max: arbitrary.max };
    this.shortcut = leafShortcut(this.#shape);
  }

  build(builder: Builder, draft: Choice | undefined, bias: Bias): Value {
    const shape = this.#shape;
    const chosen = builder.take(draft, 'bigint');
    const value =
      chosen === undefined
        ? (takeHint(builder, shape, BigInt) ?? (this.#arbitrary.generate(builder, bias).value as bigint))
        : fitted(builder, chosen.value, shape);
    builder.node = unchanged(chosen, shape) ?? { kind: 'bigint', shape, value };
    return this.#context.value(value);
  }

  resembles(draft: Choice): boolean {
    return draft.kind === 'bigint';
  }

  domain(): Domain | undefined {
    const { min, max } = this.#shape;
    return domainOf(Number(max - min) + 1, (index) => ({ kind: 'bigint', value: min + BigInt(index) }));
  }
}
