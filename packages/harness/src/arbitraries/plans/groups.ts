import { productOf, type Domain } from '@longcheck/engine/tree/domain';
import type { GroupNode, GroupShape, Node } from '@longcheck/engine/tree/node';
import type { Choice, FieldKeys } from '@longcheck/protocol/tree';
import type { Builder } from '../builder.ts';
import { mirror, type Bias, type Known, type Value } from '../insides.ts';
import { takesShortcut, unchanged, type Plan, type PlanContext, type Shortcut } from '../plan.ts';
import { Items } from './items.ts';
import { MapPlan } from './wrappers.ts';

type Group = Extract<Choice, { kind: 'group' }>;

function tupleValue(tuple: Known<'TupleArbitrary'>, items: Value[]): Value {
  const arbs = items.map((item) => ({ generate: () => item }));
  return mirror(tuple, { arbs }).generate(undefined, undefined);
}

export function tuplePlan(context: PlanContext, tuple: Known<'TupleArbitrary'>): Plan {
  const plans = tuple.arbs.map((arbitrary) => context.planFor(arbitrary));
  return new GroupPlan(context, plans, null, {
    plain: (values) => values,
    withState: (items) => tupleValue(tuple, items),
  });
}

/**
 * `fc.record` maps a tuple to an object: its fields, by name, and last whether the object has no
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
  const fields = new GroupPlan(context, plans, keys, {
    plain: (values) => (inner ? [values.slice(0, -1), values.at(-1)] : values),
    withState(items) {
      const parts = inner ? [tupleValue(inner, items.slice(0, -1)), ...items.slice(-1)] : items;
      return tupleValue(outer.arbitrary, parts);
    },
  });
  const { shortcut } = fields;
  // A field that is named by a symbol could be the one that gives a value its state.
  const isPlain = shortcut !== undefined && Object.getOwnPropertySymbols(record).length === 0;
  const toRecord = (node: Node): unknown => map.mapper(shortcut?.valueOf(node));
  return new MapPlan(
    context,
    map,
    fields,
    isPlain ? { shape: shortcut.shape, valueOf: toRecord } : undefined,
  );
}

function nestsFields(map: Known<'MapArbitrary'>): boolean {
  const fields = ['first'];
  const record = map.mapper([fields, false]) as Record<PropertyKey, unknown>;
  return !Reflect.ownKeys(record).some((key) => record[key] === fields);
}

/** How the values of a group's parts become its own. */
interface Combining {
  plain(values: unknown[]): unknown;
  /** Where some part has to be cloned. */
  withState(items: Value[]): Value;
}

class GroupPlan implements Plan {
  readonly shortcut: Shortcut | undefined;
  readonly #context: PlanContext;
  readonly #plans: readonly Plan[];
  readonly #shortcuts: readonly (Shortcut | undefined)[];
  readonly #keys: FieldKeys | null;
  readonly #combining: Combining;
  readonly #shape: GroupShape;
  #domains: (Domain | undefined)[] | undefined;

  constructor(context: PlanContext, plans: readonly Plan[], keys: FieldKeys | null, combining: Combining) {
    const shortcuts = plans.map((plan) => plan.shortcut);
    this.#context = context;
    this.#plans = plans;
    this.#shortcuts = shortcuts;
    this.#shape = { count: plans.length };
    this.#keys = keys;
    this.#combining = combining;
    if (shortcuts.every((shortcut) => shortcut !== undefined)) {
      const valueOf = (node: Node): unknown => {
        const { children } = node as GroupNode;
        const values = context.array();
        for (let at = 0; at < children.length; at++) {
          values.push(shortcuts[at]?.valueOf(children[at] as Node));
        }
        return combining.plain(values);
      };
      this.shortcut = { shape: this.#shape, valueOf };
    }
  }

  build(builder: Builder, draft: Choice | undefined, bias: Bias): Value {
    const shape = this.#shape;
    const plans = this.#plans;
    const chosen = builder.take(draft, 'group');
    const drafts = chosen && this.#align(chosen);
    const items = new Items(this.#context);
    builder.descend();
    for (let at = 0; at < plans.length; at++) {
      const shortcut = this.#shortcuts[at];
      const child = drafts?.[at];
      if (takesShortcut(shortcut, child)) {
        items.addPlain(child as Node, shortcut.valueOf(child as Node));
      } else {
        const value = (plans[at] as Plan).build(builder, child, bias);
        items.add(builder.node, value);
      }
    }
    builder.ascend();
    const children = items.nodes;
    builder.node = unchanged(chosen, shape, children) ?? { kind: 'group', shape, keys: this.#keys, children };
    return items.hasState
      ? this.#combining.withState(items.wrapped())
      : this.#context.value(this.#combining.plain(items.values));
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
