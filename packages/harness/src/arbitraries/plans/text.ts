import { domainOf, sequencesOf } from '@longcheck/engine/tree/domain';
import type { Domain } from '@longcheck/engine/tree/domain';
import { text } from '@longcheck/engine/tree/node';
import type { Alphabet, TextShape } from '@longcheck/engine/tree/node';
import type { Choice } from '@longcheck/protocol/tree';
import type { Builder } from '../builder.ts';
import type { Bias, Known, Value } from '../insides.ts';
import { unchanged } from '../plan.ts';
import type { Plan, PlanContext } from '../plan.ts';
import { sequenceShape } from './lists.ts';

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
  const lengths = sequenceShape(
    context,
    arbitrary.minLength,
    arbitrary.maxGeneratedLength,
    arbitrary.maxLength,
  );
  return new TextPlan(context, arbitrary, { ...lengths, alphabet });
}

export class TextPlan implements Plan {
  readonly shape: TextShape;
  readonly #context: PlanContext;
  readonly #arbitrary: Known<'ArrayArbitrary'>;

  constructor(context: PlanContext, arbitrary: Known<'ArrayArbitrary'>, shape: TextShape) {
    this.shape = shape;
    this.#context = context;
    this.#arbitrary = arbitrary;
  }

  build(builder: Builder, draft: Choice | undefined, bias: Bias): Value {
    const { shape } = this;
    const chosen = builder.take(draft, 'text');
    const known = unchanged(chosen, shape);
    if (known?.kind === 'text') {
      builder.node = known;
      return this.#context.value(known.units.slice());
    }
    const units = chosen === undefined ? this.#draw(builder, bias) : this.#fit(builder, chosen.units);
    builder.node = { kind: 'text', shape, units };
    return this.#context.value(units.slice());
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

  #draw(builder: Builder, bias: Bias): readonly string[] {
    const { wish } = builder;
    if (typeof wish === 'string') {
      builder.wish = undefined;
      return this.#fit(builder, this.shape.alphabet.split(wish));
    }
    return this.#arbitrary.generate(builder, bias).value as string[];
  }

  #fit(builder: Builder, units: readonly string[]): readonly string[] {
    const { alphabet, minLength, maxLength } = this.shape;
    const isUnit = (unit: string): boolean => alphabet.indexOf(unit) >= 0;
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
