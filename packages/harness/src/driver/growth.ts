import type { Node } from '@longcheck/engine/tree/node';

const GROWN_NOTE =
  'This input is longer than fast-check generates by itself. If the code is not meant for such inputs, ' +
  'set or lower the maxLength of its arbitrary, or set "grow": false.';

function isGrown(node: Node): boolean {
  if (node.kind === 'text') {
    return node.units.length > node.shape.usualLength;
  }
  const isLong = node.kind === 'list' && node.children.length > node.shape.usualLength;
  return isLong || ('children' in node && node.children.some(isGrown));
}

/** For a counterexample of any kind: the code may never have been meant to get so long an input. */
export function growthNotes(root: Node): string[] {
  return isGrown(root) ? [GROWN_NOTE] : [];
}
