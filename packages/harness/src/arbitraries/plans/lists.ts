import { sequencesOf, type Domain } from '@longcheck/engine/tree/domain';
import type { ListNode, Node, SequenceShape } from '@longcheck/engine/tree/node';
import type { Choice } from '@longcheck/protocol/tree';
import type { Builder } from '../builder.ts';
import { mirror, type Bias, type Known, type Value } from '../insides.ts';
import { takesShortcut, unchanged, type Plan, type PlanContext, type Shortcut } from '../plan.ts';
import { Items } from './items.ts';

export function arrayShape(context: PlanContext, arbitrary: Known<'ArrayArbitrary'>): SequenceShape {
  const { minLength, maxGeneratedLength: usualLength, maxLength } = arbitrary;
  return context.shapeOf(arbitrary, { minLength, usualLength, maxLength });
}

/** How arrays and command sequences differ. */
interface ListRules {
  /** The length that fast-check would draw, and the bias that it would give the items. */
  drawLength(builder: Builder, bias: Bias): { length: number; itemBias: Bias };
  /** Whether the items of a draft get the bias of the list. */
  readonly isBiased: boolean;
  readonly newSet: Known<'ArrayArbitrary'>['setBuilder'];
  /** A long array counts as deeper, which holds recursive items back. */
  readonly depthContext: { depth: number };
  /** Whether items without state make a plain array. */
  readonly isArray: boolean;
  wrap(items: Value[]): Value;
}

/** Undefined where the array takes items from ready-made slices, which have no choices behind them. */
export function arrayPlan(context: PlanContext, arbitrary: Known<'ArrayArbitrary'>): Plan | undefined {
  if (arbitrary.customSlices.length > 0) {
    return undefined;
  }
  let drawn = { length: 0, itemBias: undefined as Bias };
  const noteLength = (length: number, _random: unknown, itemBias: Bias): Value[] => {
    drawn = { length, itemBias };
    return [];
  };
  const lengthOnly = mirror(arbitrary, {
    safeGenerateNItems: noteLength,
    safeGenerateNItemsNoDuplicates: (_set, length, random, bias) => noteLength(length, random, bias),
  });
  const shape = arrayShape(context, arbitrary);
  return new ListPlan(context, context.planFor(arbitrary.arb), shape, {
    drawLength(builder, bias) {
      lengthOnly.generate(builder, bias);
      return drawn;
    },
    isBiased: true,
    newSet: arbitrary.setBuilder,
    depthContext: arbitrary.depthContext,
    isArray: true,
    wrap: (items) => arbitrary.wrapper(items, false, undefined, 0),
  });
}

export function commandsPlan(context: PlanContext, arbitrary: Known<'CommandsArbitrary'>): Plan {
  const { lengthArb } = arbitrary;
  const usualLength = lengthArb.generatorArbitrary?.max ?? lengthArb.max ?? 0;
  const maxLength = lengthArb.shrinkerArbitrary?.max ?? usualLength;
  const shape = context.shapeOf(arbitrary, { minLength: 0, usualLength, maxLength });
  // The replay path is of fast-check's own shrinking, so it would only mislead.
  const quiet = mirror(arbitrary, { disableReplayLog: true });
  return new ListPlan(context, context.planFor(arbitrary.oneCommandArb), shape, {
    drawLength: (builder) => ({
      length: lengthArb.generate(builder, undefined).value as number,
      itemBias: undefined,
    }),
    isBiased: false,
    newSet: undefined,
    depthContext: { depth: 0 },
    isArray: false,
    wrap: (items) => quiet.buildValueFor(items, false),
  });
}

class ListPlan implements Plan {
  readonly shortcut: Shortcut | undefined;
  readonly #context: PlanContext;
  readonly #item: Plan;
  /** A unique list has to look at every item. */
  readonly #itemShortcut: Shortcut | undefined;
  readonly #shape: SequenceShape;
  readonly #rules: ListRules;
  /** Items beyond this many add to the depth. */
  readonly #shallowLength: number;

  constructor(context: PlanContext, item: Plan, shape: SequenceShape, rules: ListRules) {
    const itemShortcut = rules.newSet === undefined ? item.shortcut : undefined;
    if (itemShortcut !== undefined && rules.isArray) {
      const valueOf = (node: Node): unknown => {
        const values = context.array();
        for (const child of (node as ListNode).children) {
          values.push(itemShortcut.valueOf(child));
        }
        return values;
      };
      this.shortcut = { shape, valueOf };
    }
    this.#itemShortcut = itemShortcut;
    this.#context = context;
    this.#item = item;
    this.#shape = shape;
    this.#rules = rules;
    const spare = shape.usualLength - shape.minLength;
    this.#shallowLength = shape.minLength + (spare === 0 ? 0 : Math.floor(Math.log(spare) / Math.log(2)));
  }

  build(builder: Builder, draft: Choice | undefined, bias: Bias): Value {
    const shape = this.#shape;
    const rules = this.#rules;
    const chosen = builder.take(draft, 'list');
    const drafts = chosen?.children;
    const { length, itemBias } =
      drafts === undefined
        ? rules.drawLength(builder, bias)
        : {
            length: Math.max(shape.minLength, Math.min(drafts.length, shape.maxLength)),
            itemBias: rules.isBiased ? bias : undefined,
          };
    const shortcut = this.#itemShortcut;
    const items = new Items(this.#context);
    const children = items.nodes;
    const extraDepth = Math.max(0, length - this.#shallowLength);
    const { entropy } = builder;
    builder.descend();
    rules.depthContext.depth += extraDepth;
    try {
      const set = rules.newSet?.();
      // As in fast-check, a unique array gives up after this many duplicates in a row.
      let duplicates = 0;
      for (let at = 0; children.length < length; at++) {
        const itemDraft = drafts?.[at];
        if (takesShortcut(shortcut, itemDraft)) {
          items.addPlain(itemDraft as Node, shortcut.valueOf(itemDraft as Node));
          continue;
        }
        const isPastDraft = drafts !== undefined && itemDraft === undefined;
        if (itemDraft === undefined && set !== undefined && duplicates >= shape.usualLength) {
          break;
        }
        if (isPastDraft && children.length >= shape.minLength) {
          break;
        }
        const value = this.#item.build(builder, itemDraft, itemBias);
        if (set === undefined || set.tryAdd(value)) {
          items.add(builder.node, value);
          duplicates = 0;
        } else {
          duplicates++;
          builder.randomize();
        }
      }
      if (drafts !== undefined && (children.length !== drafts.length || length !== drafts.length)) {
        builder.state.misfit = true;
      }
    } finally {
      rules.depthContext.depth -= extraDepth;
    }
    builder.ascend();
    builder.entropy = entropy;
    builder.node = unchanged(chosen, shape, children) ?? { kind: 'list', shape, children };
    return rules.isArray && !items.hasState ? this.#context.value(items.values) : rules.wrap(items.wrapped());
  }

  resembles(draft: Choice): boolean {
    return draft.kind === 'list';
  }

  domain(): Domain | undefined {
    return sequencesOf(this.#item.domain?.(), this.#shape, (children) => ({ kind: 'list', children }));
  }
}
