// fast-check keeps the parts of a value in its context, to shrink them. They give the choices behind the value.

import { HOLE, type Choice } from '@longcheck/protocol/tree';
import type { Arbitrary, Known } from './insides.ts';
import type { PlanContext } from './plan.ts';

/** The fields of the contexts of `map`, `chain`, `oneof`, arrays and `limitShrink`. */
interface Context {
  readonly originalValue?: unknown;
  readonly originalContext?: unknown;
  readonly chainedArbitrary?: Arbitrary;
  readonly chainedContext?: unknown;
  readonly selectedIndex?: number;
  readonly itemsContexts?: readonly unknown[];
}

function group(children: readonly Choice[]): Choice {
  return { kind: 'group', keys: null, children };
}

function draftOfMap(
  plans: PlanContext,
  map: Known<'MapArbitrary'>,
  value: unknown,
  context: Context,
): Choice {
  const float: Choice = { kind: 'float', value: value as number };
  const isOwn = (draft: Choice): boolean =>
    plans.planFor(map).resembles(draft) && !plans.planFor(map.arb).resembles(draft);
  if (isOwn(float)) {
    return float;
  }
  if (!Object.hasOwn(context, 'originalValue')) {
    return HOLE;
  }
  const draft = draftOfValue(plans, map.arb, context.originalValue, context.originalContext);
  const [fields, ...rest] = draft.kind === 'group' ? draft.children : [];
  // fast-check 3 nests a record's fields in a tuple of their own, and the tree does not.
  const isNested =
    fields?.kind === 'group' &&
    isOwn({ kind: 'group', keys: [], children: [] }) &&
    !Object.values(value as object).includes((context.originalValue as unknown[])[0]);
  return isNested ? group([...fields.children, ...rest]) : draft;
}

/**
 * A draft of a value that fast-check has made. It has holes where the context tells too little, so the caller
 * must check what the draft builds.
 */
export function draftOfValue(plans: PlanContext, of: Arbitrary, value: unknown, told: unknown): Choice {
  const { name, arbitrary } = plans.recognize(of);
  const context = Object(told) as Context;
  const items = value as unknown[];
  switch (name) {
    case 'IntegerArbitrary':
      return { kind: 'integer', value: value as number };
    case 'BigIntArbitrary':
      return { kind: 'bigint', value: value as bigint };
    case 'ConstantArbitrary': {
      const index = arbitrary.values.findIndex((constant) => Object.is(constant, value));
      return index < 0 ? HOLE : { kind: 'pick', index, label: null };
    }
    case 'TupleArbitrary':
      return group(
        arbitrary.arbs.map((part, at) => draftOfValue(plans, part, items[at], Reflect.get(context, at))),
      );
    case 'ArrayArbitrary': {
      const text: Choice = { kind: 'text', units: [...items] as string[] };
      const draftOfItem = (item: unknown, at: number): Choice =>
        draftOfValue(plans, arbitrary.arb, item, context.itemsContexts?.[at]);
      return plans.planFor(arbitrary).resembles(text)
        ? text
        : { kind: 'list', children: items.map(draftOfItem) };
    }
    case 'MapArbitrary':
      return draftOfMap(plans, arbitrary, value, context);
    case 'ChainArbitrary':
      return context.chainedArbitrary === undefined
        ? HOLE
        : group([
            draftOfValue(plans, arbitrary.arb, context.originalValue, context.originalContext),
            draftOfValue(plans, context.chainedArbitrary, value, context.chainedContext),
          ]);
    case 'FrequencyArbitrary': {
      const index = context.selectedIndex ?? -1;
      const chosen = arbitrary.warbs[index]?.arbitrary;
      return chosen === undefined
        ? HOLE
        : { kind: 'branch', index, children: [draftOfValue(plans, chosen, value, context.originalContext)] };
    }
    case 'LimitedShrinkArbitrary':
      return draftOfValue(plans, arbitrary.arb, value, context.originalContext);
    case 'FilterArbitrary':
    case 'AlwaysShrinkableArbitrary':
    case 'NoBiasArbitrary':
    case 'NoShrinkArbitrary':
      return draftOfValue(plans, arbitrary.arb, value, told);
    case 'LazyArbitrary':
      return draftOfValue(plans, arbitrary.underlying, value, told);
    case 'AdapterArbitrary':
      return draftOfValue(plans, arbitrary.sourceArb, value, told);
    case 'WithShrinkFromOtherArbitrary':
      return draftOfValue(plans, arbitrary.generatorArbitrary, value, context.originalContext);
    default:
      return HOLE;
  }
}
