import type { Choice } from '@longcheck/protocol/tree';
import type { NumberNode } from './node.ts';
import type { Edit, TreePlace } from './places.ts';

export type Numeric = number | bigint;

/** A draft of the node with another value, rounded to its kind; undefined where that is out of range. */
export function withValue(node: NumberNode, value: Numeric): Choice | undefined {
  if (node.kind === 'float') {
    const rounded = node.shape.round(Number(value));
    return rounded < node.shape.min || rounded > node.shape.max
      ? undefined
      : { kind: 'float', value: rounded };
  }
  const whole = typeof value === 'number' ? Math.round(value) + 0 : value;
  if (!(whole >= node.shape.min && whole <= node.shape.max)) {
    return undefined;
  }
  return node.kind === 'integer'
    ? { kind: 'integer', value: Number(whole) }
    : { kind: 'bigint', value: BigInt(whole) };
}

export function clamp(node: NumberNode, value: Numeric): Numeric {
  if (value < node.shape.min) {
    return node.shape.min;
  }
  return value > node.shape.max ? node.shape.max : value;
}

/** Exact where one is a big integer and the other is whole. */
export function add(left: Numeric, right: Numeric): Numeric {
  if (typeof left === 'number' && typeof right === 'number') {
    return left + right;
  }
  return isWhole(left) && isWhole(right) ? BigInt(left) + BigInt(right) : Number(left) + Number(right);
}

export function subtract(left: Numeric, right: Numeric): Numeric {
  return add(left, -right);
}

export function isWhole(value: Numeric): boolean {
  return typeof value === 'bigint' || Number.isInteger(value);
}

/** Equal in value, whether number or big integer. */
export function isSame(left: Numeric, right: Numeric): boolean {
  if (typeof left === typeof right) {
    return left === right;
  }
  return isWhole(left) && isWhole(right) && BigInt(left) === BigInt(right);
}

/** The value that many of the node's smallest steps from `value`. */
export function stepFrom(node: NumberNode, value: Numeric, steps: number): Numeric {
  return node.kind === 'float' ? node.shape.step(Number(value), steps) : add(value, steps);
}

/** The edit that gives the number another value, or none where that is out of range. */
export function numberEdit(place: TreePlace<NumberNode>, value: Numeric): Edit[] {
  const draft = withValue(place.node, value);
  return draft === undefined ? [] : [[place, draft]];
}
