import { inAscii } from './escapes.ts';
import { HOLE, type Choice, type FieldKeys, type Tree } from './tree.ts';

/** Deep enough for any value that fast-check can print, and shallow enough for the call stack. */
export const MAX_TREE_DEPTH = 1000;

/** Parsing a big integer takes quadratic time. */
const MAX_BIGINT_DIGITS = 20_000;

export class TreeFormatError extends Error {
  override readonly name = 'TreeFormatError';
}

/**
 * Version 1 is the JSON `[seed, choice]`, in ASCII. A choice is a number (integer), a string (text whose
 * units are code points), null (hole), or an array that starts with a letter for its kind.
 */
export function encodeTree(tree: Tree): string {
  return inAscii(JSON.stringify([tree.seed, encodeChoice(tree.root)]));
}

function encodeChoice(choice: Choice): unknown {
  switch (choice.kind) {
    case 'integer':
      return choice.value;
    case 'bigint':
      return ['n', choice.value.toString()];
    case 'float':
      return ['f', Object.is(choice.value, -0) ? '-0' : String(choice.value)];
    case 'text':
      return encodeUnits(choice.units);
    case 'pick':
      return ['p', choice.index, choice.label];
    case 'list':
      return ['l', choice.children.map(encodeChoice)];
    case 'branch':
      return ['b', choice.index, choice.children.map(encodeChoice)];
    case 'group':
      return ['g', choice.keys, choice.children.map(encodeChoice)];
    case 'draws':
      return ['d', choice.bias, choice.children.map(encodeChoice)];
    case 'hole':
      return null;
  }
}

function encodeUnits(units: readonly string[]): unknown {
  const text = units.join('');
  const codePoints = Array.from(text);
  const splitsBack = codePoints.length === units.length && codePoints.every((unit, at) => unit === units[at]);
  return splitsBack ? text : ['t', units];
}

/** Throws a TreeFormatError for anything that `encodeTree` could not have written. */
export function decodeTree(encoded: string): Tree {
  let parsed: unknown;
  try {
    parsed = JSON.parse(encoded);
  } catch {
    throw malformed('it is not JSON');
  }
  const [seed, root] = asArray(parsed);
  return { seed: asCount(seed), root: decodeChoice(root, 0) };
}

function decodeChoice(encoded: unknown, depth: number): Choice {
  if (encoded === null) {
    return HOLE;
  }
  if (typeof encoded === 'number') {
    return { kind: 'integer', value: asInteger(encoded) };
  }
  if (typeof encoded === 'string') {
    return { kind: 'text', units: Array.from(encoded) };
  }
  const [tag, first, second] = asArray(encoded);
  switch (tag) {
    case 'n':
      return { kind: 'bigint', value: asBigInt(first) };
    case 'f':
      return { kind: 'float', value: asFloat(first) };
    case 't':
      return { kind: 'text', units: asArray(first).map(asString) };
    case 'p':
      return { kind: 'pick', index: asCount(first), label: second === null ? null : asString(second) };
    case 'l':
      return { kind: 'list', children: decodeChildren(first, depth) };
    case 'b':
      return { kind: 'branch', index: asCount(first), children: decodeChildren(second, depth) };
    case 'g':
      return { kind: 'group', keys: asKeys(first), children: decodeChildren(second, depth) };
    case 'd':
      return { kind: 'draws', bias: asCount(first), children: decodeChildren(second, depth) };
    default:
      throw malformed('a choice is of an unknown kind');
  }
}

function decodeChildren(encoded: unknown, depth: number): Choice[] {
  if (depth >= MAX_TREE_DEPTH) {
    throw malformed(`it is more than ${MAX_TREE_DEPTH} levels deep`);
  }
  return asArray(encoded).map((child) => decodeChoice(child, depth + 1));
}

function malformed(reason: string): TreeFormatError {
  return new TreeFormatError(`The stored example cannot be read: ${reason}.`);
}

function asArray(value: unknown): unknown[] {
  if (!Array.isArray(value)) {
    throw malformed('a list is missing');
  }
  return value;
}

function asString(value: unknown): string {
  if (typeof value !== 'string') {
    throw malformed('a text is missing');
  }
  return value;
}

function asInteger(value: unknown): number {
  if (typeof value !== 'number' || !Number.isInteger(value)) {
    throw malformed('an integer is missing');
  }
  // JSON can spell -0, which no integer arbitrary produces.
  return value + 0;
}

function asCount(value: unknown): number {
  const count = asInteger(value);
  if (count < 0) {
    throw malformed('a count is negative');
  }
  return count;
}

function asBigInt(value: unknown): bigint {
  const digits = asString(value);
  if (digits.length > MAX_BIGINT_DIGITS || !/^-?\d+$/.test(digits)) {
    throw malformed('a big integer is too long or not made of digits');
  }
  return BigInt(digits);
}

function asFloat(value: unknown): number {
  const text = asString(value);
  const float = Number(text);
  if (text !== '-0' && String(float) !== text) {
    throw malformed('a number is misspelt');
  }
  return float;
}

function asKeys(value: unknown): FieldKeys | null {
  return value === null ? null : asArray(value).map((key) => (key === null ? null : asString(key)));
}
