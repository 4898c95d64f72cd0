import { productOf } from '@longcheck/engine/tree/domain';
import type { Domain } from '@longcheck/engine/tree/domain';
import type { GroupShape, Node } from '@longcheck/engine/tree/node';
import type { Choice, FieldKeys } from '@longcheck/protocol/tree';
import type { Builder } from '../builder.ts';
import { mirror } from '../insides.ts';
import type { Bias, Known, Value } from '../insides.ts';
import { unchanged } from '../plan.ts';
import type { Plan, PlanContext } from '../plan.ts';

type Group = Extract<Choice, { kind: 'group' }>;

function tupleValue(context: PlanContext, tuple: Known<'TupleArbitrary'>, items: Value[]): Value {
  if (items.some((item) => item.hasToBeCloned)) {
    const arbs = items.map((item) => ({ generate: () => item }));
    return mirror(tuple, { arbs }).generate(undefined, undefined);
  }
  return context.value(items.map((item) => item.value));
}

export function tuplePlan(context: PlanContext, tuple: Known<'TupleArbitrary'>): Plan {
  const plans = tuple.arbs.map((arbitrary) => context.planFor(arbitrary));
  return new GroupPlan(plans, null, (items) => tupleValue(context, tuple, items));
}

/**
 * The plan for what `fc.record` maps to an object: its fields, by name, and last whether the object has no
 * prototype. fast-check 3 nests the fields in a tuple of their own; later lines do not.
 */
export function recordPlan(context: PlanContext, map: Known<'MapArbitrary'>): Plan | undefined {
  const outer = context.recognize(map.arb);
  if (map.mapper.name !== 'valuesAndSeparateKeysToObjectMapper' || outer.name !== 'TupleArbitrary') {
    return undefined;
  }
  const first = outer.arbitrary.arbs[0] && context.recognize(outer.arbitrary.arbs[0]);
  const inner = first?.name === 'TupleArbitrary' && nestsFields(map) ? first.arbitrary : undefined;
  const arbitraries = inner ? [...inner.arbs, ...outer.arbitrary.arbs.slice(1)] : outer.arbitrary.arbs;

  // Mapping the positions shows which key each belongs to.
  const positions = arbitraries.slice(1).map((_, position) => position);
  const record = map.mapper(inner ? [positions, false] : [...positions, false]) as Record<string, number>;
  const keys: (string | null)[] = arbitraries.map(() => null);
  for (const [key, position] of Object.entries(record)) {
    keys[position] = key;
  }

  const plans = arbitraries.map((arbitrary) => context.planFor(arbitrary));
  return new GroupPlan(plans, keys, (items) => {
    const parts = inner ? [tupleValue(context, inner, items.slice(0, -1)), ...items.slice(-1)] : items;
    return tupleValue(context, outer.arbitrary, parts);
  });
}

function nestsFields(map: Known<'MapArbitrary'>): boolean {
  const fields = ['first'];
  const record = map.mapper([fields, false]) as Record<PropertyKey, unknown>;
  return !Reflect.ownKeys(record).some((key) => record[key] === fields);
}

class GroupPlan implements Plan {
  readonly #plans: readonly Plan[];
  readonly #keys: FieldKeys | null;
  readonly #combine: (items: Value[]) => Value;
  readonly #shape: GroupShape;
  #domains: (Domain | undefined)[] | undefined;

  constructor(plans: readonly Plan[], keys: FieldKeys | null, combine: (items: Value[]) => Value) {
    this.#plans = plans;
    this.#shape = { count: plans.length };
    this.#keys = keys;
    this.#combine = combine;
  }

  build(builder: Builder, draft: Choice | undefined, bias: Bias): Value {
    const shape = this.#shape;
    const chosen = builder.take(draft, 'group');
    const drafts = chosen && this.#align(chosen);
    const values: Value[] = [];
    const children: Node[] = [];
    builder.descend();
    for (const plan of this.#plans) {
      values.push(plan.build(builder, drafts?.[values.length], bias));
      children.push(builder.node);
    }
    builder.ascend();
    builder.node = unchanged(chosen, shape, children) ?? { kind: 'group', shape, keys: this.#keys, children };
    return this.#combine(values);
  }

  resembles(draft: Choice): boolean {
    if (draft.kind !== 'group') {
      return false;
    }
    const keys = this.#keys;
    if (keys === null || draft.keys === null) {
      return keys === draft.keys && draft.children.length === this.#plans.length;
    }
    return draft.keys.every((key) => keys.includes(key));
  }

  domain(): Domain | undefined {
    // Remembered, because `fc.memo` shares each level among all the groups above it.
    this.#domains ??= this.#plans.map((plan) => plan.domain?.());
    return productOf(this.#domains, (children) => ({ kind: 'group', keys: null, children }));
  }

  /** Fields go by name, so that a record may gain, lose and reorder them. Nameless ones go from the end. */
  #align({ keys, children }: Group): readonly (Choice | undefined)[] {
    if (keys === null || this.#keys === null || keys === this.#keys) {
      return children;
    }
    const nameless = children.filter((_, position) => keys[position] === null);
    return this.#keys
      .toReversed()
      .map((key) => (key === null ? nameless.pop() : children[keys.indexOf(key)]))
      .reverse();
  }
}

export class ChainPlan implements Plan {
  readonly #context: PlanContext;
  readonly #arbitrary: Known<'ChainArbitrary'>;
  readonly #source: Plan;
  readonly #shape: GroupShape = { count: 2 };

  constructor(context: PlanContext, arbitrary: Known<'ChainArbitrary'>) {
    this.#context = context;
    this.#arbitrary = arbitrary;
    this.#source = context.planFor(arbitrary.arb);
  }

  build(builder: Builder, draft: Choice | undefined, bias: Bias): Value {
    const drafts = builder.take(draft, 'group')?.children;
    builder.descend();
    const source = this.#source.build(builder, drafts?.[0], bias);
    const sourceNode = builder.node;
    const chained = this.#context.planFor(this.#arbitrary.chainer(source.value_));
    const value = chained.build(builder, drafts?.[1], bias);
    builder.ascend();
    builder.node = { kind: 'group', shape: this.#shape, keys: null, children: [sourceNode, builder.node] };
    return value;
  }

  resembles(draft: Choice): boolean {
    return draft.kind === 'group' && draft.keys === null && draft.children.length === 2;
  }
}
