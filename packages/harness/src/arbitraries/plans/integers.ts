import { domainOf } from '@longcheck/engine/tree/domain';
import type { Node, Range } from '@longcheck/engine/tree/node';
import { add, isWhole, subtract } from '@longcheck/engine/tree/numbers';
import type { Choice } from '@longcheck/protocol/tree';
import type { Builder } from '../builder.ts';
import type { Bias, Known } from '../insides.ts';
import { leafShortcut, unchanged, type Plan, type PlanContext } from '../plan.ts';

/** The nearest value in range. Where that is another one, the draft is a misfit. */
export function fitted<T extends number | bigint>(builder: Builder, value: T, range: Range<T>): T {
  if (value >= range.min && value <= range.max) {
    return value;
  }
  builder.state.misfit = true;
  return value < range.min ? range.min : range.max;
}

/** `fc.integer` and `fc.bigInt`. */
export function wholeNumberPlan(
  context: PlanContext,
  arbitrary: Known<'IntegerArbitrary' | 'BigIntArbitrary'>,
): Plan {
  const { min, max } = arbitrary;
  const shape = { min, max };
  const kind = typeof min === 'bigint' ? 'bigint' : 'integer';

  function draw(builder: Builder, bias: Bias): number | bigint {
    const { hint } = builder;
    if (hint === undefined || typeof hint === 'string' || !isWhole(hint) || hint < min || hint > max) {
      return arbitrary.generate(builder, bias).value as number | bigint;
    }
    builder.hint = undefined;
    return kind === 'bigint' ? BigInt(hint) : Number(hint) + 0;
  }

  return {
    build(builder, draft, bias) {
      const chosen = builder.take(draft, kind);
      const value = chosen === undefined ? draw(builder, bias) : fitted(builder, chosen.value, shape);
      builder.node = unchanged(chosen, shape) ?? ({ kind, shape, value } as Node);
      return context.value(value);
    },
    shortcut: leafShortcut(shape),
    resembles: (draft) =>
      draft.kind === kind && (draft.kind === 'bigint' || (draft.value >= min && draft.value <= max)),
    domain: () =>
      domainOf(Number(subtract(max, min)) + 1, (index) => ({ kind, value: add(min, index) }) as Choice),
  };
}
