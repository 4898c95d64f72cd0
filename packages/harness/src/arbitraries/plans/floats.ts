import type { FloatShape } from '@longcheck/engine/tree/node';
import type { Choice } from '@longcheck/protocol/tree';
import type { Builder } from '../builder.ts';
import { fromArrayInt, toArrayInt, type Bias, type Known, type Recognized, type Value } from '../insides.ts';
import { leafShortcut, unchanged, type Plan, type PlanContext } from '../plan.ts';

const bytes = new DataView(new ArrayBuffer(8));

/** Floats in order are integers in order: the bits of the magnitude, with -0 just below 0. */
function stepDouble(value: number, steps: number): number {
  bytes.setFloat64(0, Math.abs(value));
  const magnitude = bytes.getBigInt64(0);
  const index = (isNegative(value) ? -magnitude - 1n : magnitude) + BigInt(steps);
  bytes.setBigInt64(0, index < 0n ? -index - 1n : index);
  return finishStep(value, index < 0n ? -bytes.getFloat64(0) : bytes.getFloat64(0));
}

function stepFloat(value: number, steps: number): number {
  bytes.setFloat32(0, Math.abs(value));
  const magnitude = bytes.getInt32(0);
  const index = (isNegative(value) ? -magnitude - 1 : magnitude) + steps;
  bytes.setInt32(0, index < 0 ? -index - 1 : index);
  return finishStep(value, index < 0 ? -bytes.getFloat32(0) : bytes.getFloat32(0));
}

/** Past infinity the bits spell NaN. */
function finishStep(from: number, to: number): number {
  return Number.isNaN(to) ? from : to;
}

function isNegative(value: number): boolean {
  return value < 0 || Object.is(value, -0);
}

function isBelow(left: number, right: number): boolean {
  return left < right || (Object.is(left, -0) && Object.is(right, 0));
}

/** The two lowest and the two highest indexes, in the form that the mapper takes. */
function endIndexes({ name, arbitrary }: Recognized): unknown[] | undefined {
  if (name === 'IntegerArbitrary') {
    return [arbitrary.min, arbitrary.min + 1, arbitrary.max - 1, arbitrary.max];
  }
  if (name === 'BigIntArbitrary') {
    return [arbitrary.min, arbitrary.min + 1n, arbitrary.max - 1n, arbitrary.max];
  }
  if (name === 'ArrayInt64Arbitrary') {
    const min = fromArrayInt(arbitrary.min);
    const max = fromArrayInt(arbitrary.max);
    return [min, min + 1n, max - 1n, max].map(toArrayInt);
  }
  return undefined;
}

/** `fc.double` and `fc.float` map an index to a number. The number is what is stored and mutated. */
export function floatPlan(context: PlanContext, arbitrary: Known<'MapArbitrary'>): Plan | undefined {
  if (arbitrary.unmapper === undefined) {
    return undefined;
  }
  const indexes = endIndexes(context.recognize(arbitrary.arb));
  const precision = indexes && /\bindexTo(Double|Float)\b/.exec(String(arbitrary.mapper))?.[1];
  if (indexes === undefined || precision === undefined) {
    return undefined;
  }
  // NaN takes the index just outside one end of the range.
  const numberAt = (end: number): number => arbitrary.mapper(indexes[end]) as number;
  const hasNaNBelow = Number.isNaN(numberAt(0));
  const hasNaNAbove = Number.isNaN(numberAt(3));
  const shape: FloatShape = {
    min: numberAt(hasNaNBelow ? 1 : 0),
    max: numberAt(hasNaNAbove ? 2 : 3),
    round: precision === 'Float' ? Math.fround : Number,
    step: precision === 'Float' ? stepFloat : stepDouble,
  };

  function nearest(value: number): number {
    if (Number.isNaN(value)) {
      return hasNaNBelow || hasNaNAbove ? value : nearest(0);
    }
    const rounded = shape.round(value);
    if (isBelow(rounded, shape.min)) {
      return shape.min;
    }
    return isBelow(shape.max, rounded) ? shape.max : rounded;
  }

  function draw(builder: Builder, bias: Bias): number {
    const { hint } = builder;
    if (typeof hint === 'number' && Object.is(nearest(hint), hint)) {
      builder.hint = undefined;
      return hint;
    }
    return arbitrary.generate(builder, bias).value as number;
  }

  return {
    build(builder: Builder, draft: Choice | undefined, bias: Bias): Value {
      const chosen = builder.take(draft, 'float');
      const value = chosen === undefined ? draw(builder, bias) : nearest(chosen.value);
      if (chosen !== undefined && !Object.is(value, chosen.value)) {
        builder.state.misfit = true;
      }
      builder.node = unchanged(chosen, shape) ?? { kind: 'float', shape, value };
      return context.value(value);
    },
    shortcut: leafShortcut(shape),
    resembles: (draft) => draft.kind === 'float',
  };
}
