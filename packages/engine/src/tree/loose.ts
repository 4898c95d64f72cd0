import type { Choice } from '@longcheck/protocol/tree';
import { ONLY_VALUE, type Alphabet, type Node } from './node.ts';

const ANY_LENGTH = { minLength: 0, usualLength: 0, maxLength: Infinity };
const ANY_FLOAT = { min: -Infinity, max: Infinity, round: Number, step: Number };

const ASCII: Alphabet = {
  size: 95,
  at: (index) => String.fromCharCode(32 + index),
  indexOf: (unit) => (/^[ -~]$/.test(unit) ? unit.charCodeAt(0) - 32 : -1),
  split: (text) => text.match(/[ -~]/g) ?? [],
};

/**
 * Gives wide shapes to the parts of a tree that no arbitrary has yet accepted. These are the draws that
 * would be made during a run, in a tree that cannot be run to its end because it kills the process.
 */
export function withLooseShapes(choice: Choice): Node {
  const children = 'children' in choice ? choice.children.map(withLooseShapes) : [];
  if ('shape' in choice) {
    return ('children' in choice ? { ...choice, children } : choice) as Node;
  }
  switch (choice.kind) {
    case 'integer':
      return { ...choice, shape: { min: Number.MIN_SAFE_INTEGER, max: Number.MAX_SAFE_INTEGER } };
    case 'bigint':
      return { ...choice, shape: { min: -(2n ** 256n), max: 2n ** 256n } };
    case 'float':
      return { ...choice, shape: ANY_FLOAT };
    case 'text':
      return { ...choice, shape: { ...ANY_LENGTH, alphabet: ASCII } };
    case 'pick':
      return { ...choice, shape: { values: [] } };
    case 'branch':
      return { ...choice, children, shape: { count: choice.index + 1 } };
    case 'group':
      return { ...choice, children, shape: { count: children.length } };
    case 'list':
    case 'draws':
      return { ...choice, children, shape: { ...ANY_LENGTH } };
    case 'hole':
      return ONLY_VALUE;
  }
}
