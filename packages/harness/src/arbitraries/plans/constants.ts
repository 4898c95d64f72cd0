import { domainOf, type Domain } from '@longcheck/engine/tree/domain';
import { ONLY_VALUE, pick, type Alphabet, type PickNode, type PickShape } from '@longcheck/engine/tree/node';
import { HOLE, type Choice } from '@longcheck/protocol/tree';
import { listedAlphabet } from '../alphabets.ts';
import type { Builder } from '../builder.ts';
import type { Known, Value } from '../insides.ts';
import type { Plan, PlanContext, Shortcut } from '../plan.ts';

const MAX_LABEL_LENGTH = 200;

export function constantPlan(context: PlanContext, arbitrary: Known<'ConstantArbitrary'>): Plan {
  const { values } = arbitrary;
  const hasState = values.some((value) => context.value(value).hasToBeCloned);
  if (values.length > 1) {
    return new PickPlan(arbitrary, hasState);
  }
  return {
    build(builder: Builder): Value {
      builder.node = ONLY_VALUE;
      return arbitrary.generate(builder, undefined);
    },
    shortcut: hasState ? undefined : { shape: ONLY_VALUE.shape, valueOf: () => values[0] },
    resembles: (draft) => draft.kind === 'hole',
    domain: () => domainOf(1, () => HOLE),
    alphabet: () => listedAlphabet(arbitrary.values),
  };
}

/** Only primitives have a label: printing an object could run the user's code. */
function labelOf(value: unknown): string | null {
  switch (typeof value) {
    case 'string':
      return value.length > MAX_LABEL_LENGTH ? null : `"${value}"`;
    case 'number':
    case 'boolean':
    case 'bigint':
    case 'undefined':
      return String(value);
    default:
      return null;
  }
}

class PickPlan implements Plan {
  readonly shortcut: Shortcut | undefined;
  readonly #arbitrary: Known<'ConstantArbitrary'>;
  readonly #shape: PickShape;
  readonly #nodes: PickNode[] = [];

  constructor(arbitrary: Known<'ConstantArbitrary'>, hasState: boolean) {
    const { values } = arbitrary;
    this.#arbitrary = arbitrary;
    this.#shape = { values };
    this.shortcut = hasState
      ? undefined
      : { shape: this.#shape, valueOf: (node) => values[(node as PickNode).index] };
  }

  build(builder: Builder, draft: Choice | undefined): Value {
    const chosen = builder.take(draft, 'pick');
    let index = chosen === undefined ? this.#hintedIndex(builder) : this.#indexOf(chosen);
    if (index < 0) {
      builder.state.misfit ||= chosen !== undefined;
      index = builder.nextInt(0, this.#shape.values.length - 1);
    }
    builder.node = this.#nodeAt(index);
    builder.state.witness?.picked(this.#shape.values[index], this.#shape.values);
    // The arbitrary's own code clones a constant that has state.
    return this.#arbitrary.generate({ nextInt: () => index }, undefined);
  }

  resembles(draft: Choice): boolean {
    return draft.kind === 'pick' && this.#indexOf(draft) >= 0;
  }

  domain(): Domain | undefined {
    return domainOf(this.#shape.values.length, pick);
  }

  alphabet(): Alphabet | undefined {
    return listedAlphabet(this.#shape.values);
  }

  #nodeAt(index: number): PickNode {
    const shape = this.#shape;
    this.#nodes[index] ??= { kind: 'pick', shape, index, label: labelOf(shape.values[index]) };
    return this.#nodes[index];
  }

  #indexOf({ index, label }: Extract<Choice, { kind: 'pick' }>): number {
    const { values } = this.#shape;
    if (index < values.length && (label === null || label === this.#nodeAt(index).label)) {
      return index;
    }
    return label === null ? -1 : values.findIndex((value) => labelOf(value) === label);
  }

  #hintedIndex(builder: Builder): number {
    const index = builder.hint === undefined ? -1 : this.#shape.values.indexOf(builder.hint);
    if (index >= 0) {
      builder.hint = undefined;
    }
    return index;
  }
}
