import type { Example } from './example.ts';
import { decodeTree, TreeFormatError } from './tree-codec.ts';
import { sizeOf, type Choice } from './tree.ts';

/**
 * The one definition of "simpler": fewer choices, and among trees of one size, the simpler choice at the
 * first place where they differ. Negative where `left` is simpler.
 */
export function compareChoices(left: Choice, right: Choice): number {
  return sizeOf(left) - sizeOf(right) || compareInOrder(left, right);
}

/** As `compareChoices`. An example that cannot be read is never the simpler one. */
export function compareExamples(left: Pick<Example, 'tree'>, right: Pick<Example, 'tree'>): number {
  const leftRoot = readRoot(left.tree);
  const rightRoot = readRoot(right.tree);
  if (leftRoot === undefined || rightRoot === undefined) {
    return Number(leftRoot === undefined) - Number(rightRoot === undefined);
  }
  return compareChoices(leftRoot, rightRoot);
}

function readRoot(encoded: string): Choice | undefined {
  try {
    return decodeTree(encoded).root;
  } catch (error) {
    if (error instanceof TreeFormatError) {
      return undefined;
    }
    throw error;
  }
}

function compareInOrder(left: Choice, right: Choice): number {
  if (left === right) {
    return 0;
  }
  if (left.kind !== right.kind) {
    return compare(left.kind, right.kind);
  }
  if (left.kind === 'float' && right.kind === 'float') {
    return compareFloats(left.value, right.value);
  }
  if ('value' in left && 'value' in right) {
    return compareMagnitudes(left.value, right.value);
  }
  if ('units' in left && 'units' in right) {
    return compareSequences(left.units, right.units, compareUnits);
  }
  if ('index' in left && 'index' in right && left.index !== right.index) {
    return left.index - right.index;
  }
  if ('children' in left && 'children' in right) {
    return compareSequences(left.children, right.children, compareInOrder);
  }
  return 0;
}

function compareSequences<T>(
  left: readonly T[],
  right: readonly T[],
  compareItems: (left: T, right: T) => number,
): number {
  let order = left.length - right.length;
  for (let at = 0; order === 0 && at < left.length; at++) {
    order = compareItems(left[at] as T, right[at] as T);
  }
  return order;
}

export function compareUnits(left: string, right: string): number {
  return left.length - right.length || compare(left, right);
}

/** 0, 1, -1, 2, -2… */
function compareMagnitudes(left: number | bigint, right: number | bigint): number {
  return compare(left < 0 ? -left : left, right < 0 ? -right : right) || compare(right, left);
}

/** Whole numbers, then fractions by how long they are to write, then the infinities and NaN. */
function compareFloats(left: number, right: number): number {
  return (
    floatRank(left) - floatRank(right) ||
    compareMagnitudes(left, right) ||
    Number(Object.is(left, -0)) - Number(Object.is(right, -0))
  );
}

function floatRank(value: number): number {
  const longestNumeral = 32;
  if (Number.isSafeInteger(value)) {
    return 0;
  }
  if (Number.isFinite(value)) {
    return String(Math.abs(value)).length;
  }
  return longestNumeral + Number(Number.isNaN(value));
}

function compare<T extends number | bigint | string>(left: T, right: T): number {
  return Number(left > right) - Number(left < right);
}
