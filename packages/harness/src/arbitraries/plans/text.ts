import { domainOf, sequencesOf, type Domain } from '@longcheck/engine/tree/domain';
import {
  text,
  textOf,
  type Alphabet,
  type EditedText,
  type TextNode,
  type TextShape,
} from '@longcheck/engine/tree/node';
import type { Choice } from '@longcheck/protocol/tree';
import type { Builder } from '../builder.ts';
import type { Bias, Known, Value } from '../insides.ts';
import { unchanged, type Plan, type PlanContext, type Shortcut } from '../plan.ts';
import { arrayShape } from './lists.ts';

const alphabets = new WeakMap<Plan, Alphabet | undefined>();

/** An array whose items are strings from an alphabet, as under `fc.string`, is one node. */
export function textPlan(context: PlanContext, arbitrary: Known<'ArrayArbitrary'>): Plan | undefined {
  const unit = context.planFor(arbitrary.arb);
  if (!alphabets.has(unit)) {
    alphabets.set(unit, unit.alphabet?.());
  }
  const alphabet = alphabets.get(unit);
  if (alphabet === undefined || arbitrary.setBuilder !== undefined) {
    return undefined;
  }
  const lengths = arrayShape(context, arbitrary);
  return new TextPlan(context, arbitrary, { ...lengths, alphabet });
}

export class TextPlan implements Plan {
  readonly shape: TextShape;
  readonly shortcut: Shortcut;
  readonly #context: PlanContext;
  readonly #arbitrary: Known<'ArrayArbitrary'>;
  readonly #isUnit = (unit: string): boolean => this.shape.alphabet.indexOf(unit) >= 0;

  constructor(context: PlanContext, arbitrary: Known<'ArrayArbitrary'>, shape: TextShape) {
    this.shape = shape;
    this.shortcut = { shape, valueOf: (node) => this.#unitsOf(node as TextNode) };
    this.#context = context;
    this.#arbitrary = arbitrary;
  }

  build(builder: Builder, draft: Choice | undefined, bias: Bias): Value {
    return this.#context.value(this.#unitsOf(this.accept(builder, draft, bias)));
  }

  /** `build` without the value. */
  accept(builder: Builder, draft: Choice | undefined, bias: Bias): TextNode {
    const { shape } = this;
    const chosen = builder.take(draft, 'text');
    const node = (unchanged(chosen, shape) as TextNode | undefined) ?? {
      kind: 'text',
      shape,
      units: chosen === undefined ? this.#draw(builder, bias) : this.#check(builder, chosen),
      joined: undefined,
    };
    builder.node = node;
    return node;
  }

  resembles(draft: Choice): boolean {
    return draft.kind === 'text';
  }

  domain(): Domain | undefined {
    const { alphabet } = this.shape;
    const unit = domainOf(alphabet.size, (index) => text([alphabet.at(index)]));
    return sequencesOf(unit, this.shape, (items) =>
      text(items.flatMap((item) => (item.kind === 'text' ? item.units : []))),
    );
  }

  #unitsOf({ units }: TextNode): unknown[] {
    const copy = this.#context.array();
    for (const unit of units) {
      copy.push(unit);
    }
    return copy;
  }

  #draw(builder: Builder, bias: Bias): readonly string[] {
    const { hint } = builder;
    if (typeof hint === 'string') {
      builder.hint = undefined;
      return this.#fit(builder, this.shape.alphabet.split(hint));
    }
    return this.#arbitrary.generate(builder, bias).value as string[];
  }

  #check(builder: Builder, { units, original }: EditedText): readonly string[] {
    const { alphabet, minLength, maxLength } = this.shape;
    if (original?.shape !== this.shape || units.length < minLength || units.length > maxLength) {
      return this.#fit(builder, units);
    }
    const known = original.units;
    const shift = known.length - units.length;
    let start = 0;
    let end = units.length;
    while (start < end && start < known.length && units[start] === known[start]) {
      start++;
    }
    while (end > start && end + shift > 0 && units[end - 1] === known[end - 1 + shift]) {
      end--;
    }
    while (start < end && alphabet.indexOf(units[start] as string) >= 0) {
      start++;
    }
    return start === end ? units : this.#fit(builder, units);
  }

  #fit(builder: Builder, units: readonly string[]): readonly string[] {
    const { alphabet, minLength, maxLength } = this.shape;
    const isUnit = this.#isUnit;
    if (units.length >= minLength && units.length <= maxLength && units.every(isUnit)) {
      return units;
    }
    builder.state.misfit = true;
    const fitted = units.filter(isUnit).slice(0, maxLength);
    while (fitted.length < minLength) {
      fitted.push(alphabet.at(builder.nextInt(0, alphabet.size - 1)));
    }
    return fitted;
  }
}

/** `fc.string`: a text with its units joined, which is done once for each node. */
export function stringPlan(context: PlanContext, map: Known<'MapArbitrary'>): Plan | undefined {
  const units = map.mapper.name === 'patternsToStringMapper' ? context.planFor(map.arb) : undefined;
  if (!(units instanceof TextPlan)) {
    return undefined;
  }
  const { shape } = units;
  return {
    build: (builder, draft, bias) => context.value(textOf(units.accept(builder, draft, bias))),
    shortcut: { shape, valueOf: (node) => textOf(node as TextNode) },
    resembles: (draft) => units.resembles(draft),
    domain: () => units.domain(),
    alphabet: () => (shape.minLength === 1 && shape.maxLength === 1 ? shape.alphabet : undefined),
  };
}
