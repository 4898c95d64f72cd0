import type { Choice, FieldKeys } from '@longcheck/protocol/tree';

// A node is a choice that an arbitrary has accepted, with the shape of what else it would accept.
// Nodes of one arbitrary share one shape object. Shapes only guide: whatever a mutation or a shrink pass
// proposes is a draft, which goes through the arbitraries again and comes back as nodes.

export interface Range<T> {
  readonly min: T;
  readonly max: T;
}

export interface FloatShape extends Range<number> {
  /** The nearest value of the arbitrary's precision. */
  round(value: number): number;
  /** The value that many representable steps away. */
  step(value: number, steps: number): number;
}

export interface SequenceShape {
  readonly minLength: number;
  /** The declared maximum, or `usualLength` where growth is off or a size was given. */
  readonly maxLength: number;
  /** The longest that fast-check would generate by itself. */
  readonly usualLength: number;
}

/** The units that a text may hold, simplest first. */
export interface Alphabet {
  readonly size: number;
  at(index: number): string;
  /** -1 for a unit that is not in the alphabet. */
  indexOf(unit: string): number;
  /** Drops the characters that the alphabet cannot spell. */
  split(text: string): string[];
}

export interface TextShape extends SequenceShape {
  readonly alphabet: Alphabet;
}

export interface PickShape {
  readonly values: readonly unknown[];
}

export interface BranchShape {
  readonly count: number;
}

export interface GroupShape {
  readonly count: number;
}

interface Shaped<Kind, Shape> {
  readonly kind: Kind;
  readonly shape: Shape;
}

interface WithChildren {
  readonly children: readonly Node[];
}

export type IntegerNode = Shaped<'integer', Range<number>> & { readonly value: number };
export type BigIntNode = Shaped<'bigint', Range<bigint>> & { readonly value: bigint };
export type FloatNode = Shaped<'float', FloatShape> & { readonly value: number };
export type TextNode = Shaped<'text', TextShape> & {
  readonly units: readonly string[];
  joined?: string | undefined;
};
export type PickNode = Shaped<'pick', PickShape> & { readonly index: number; readonly label: string | null };
export type ListNode = Shaped<'list', SequenceShape> & WithChildren;
export type BranchNode = Shaped<'branch', BranchShape> & WithChildren & { readonly index: number };
export type GroupNode = Shaped<'group', GroupShape> & WithChildren & { readonly keys: FieldKeys | null };
export type DrawsNode = Shaped<'draws', SequenceShape> & WithChildren & { readonly bias: number };
export type HoleNode = Shaped<'hole', null>;

export type NumberNode = IntegerNode | BigIntNode | FloatNode;
export type SequenceNode = TextNode | ListNode | DrawsNode;
export type ParentNode = ListNode | BranchNode | GroupNode | DrawsNode;
export type Node = NumberNode | TextNode | PickNode | ParentNode | HoleNode;

/** A tree that the arbitraries have accepted and the predicate has run on. */
export interface Input {
  readonly root: Node;
  readonly seed: number;
}

export const ONLY_VALUE: HoleNode = { kind: 'hole', shape: null };

export function isSequence(node: Node): node is SequenceNode {
  return node.kind === 'text' || node.kind === 'list' || node.kind === 'draws';
}

export function isParent(node: Node): node is ParentNode {
  return node.kind === 'group' || node.kind === 'list' || node.kind === 'branch' || node.kind === 'draws';
}

export function withChildren(node: ParentNode, children: readonly Choice[]): Choice {
  switch (node.kind) {
    case 'list':
      return { kind: 'list', children };
    case 'branch':
      return { kind: 'branch', index: node.index, children };
    case 'group':
      return { kind: 'group', keys: node.keys, children };
    case 'draws':
      return { kind: 'draws', bias: node.bias, children };
  }
}

export function text(units: readonly string[]): Choice {
  return { kind: 'text', units };
}

/** The draft of a text that names the node which it was made from. What it has kept of that needs no check. */
export type EditedText = Extract<Choice, { kind: 'text' }> & { readonly original?: TextNode };

export function editedText(original: TextNode, units: readonly string[]): EditedText {
  return { kind: 'text', units, original };
}

export function textOf(node: TextNode): string {
  node.joined ??= joined(node.units);
  return node.joined;
}

function joined(units: readonly string[]): string {
  // Below this length V8 copies at once, in a fraction of the time that `join` takes to start.
  const fewestLinked = 13;
  if (units.length >= fewestLinked) {
    return units.join('');
  }
  let whole = '';
  for (let at = 0; at < units.length; at++) {
    whole += units[at] as string;
  }
  return whole;
}

export function pick(index: number): Choice {
  return { kind: 'pick', index, label: null };
}

/** A unit of a text, or a child of a list. Edits of runs treat both alike. */
export type Item = string | Choice;

export function itemsOf(node: SequenceNode): readonly Item[] {
  return node.kind === 'text' ? node.units : node.children;
}

/** The items must be of the kind that `itemsOf(node)` gives. */
export function withItems(node: SequenceNode, items: readonly Item[]): Choice {
  return node.kind === 'text' ? editedText(node, items as string[]) : withChildren(node, items as Choice[]);
}

/** `Array.prototype.toSpliced` without spreading, which overflows the stack on long runs. */
export function spliced<T>(
  items: readonly T[],
  start: number,
  removed: number,
  added: readonly T[] = [],
): T[] {
  const result = items.slice(0, start);
  // Not `concat`, which leaves compiled code and costs more than all the rest of a mutation.
  for (let at = 0; at < added.length; at++) {
    result.push(added[at] as T);
  }
  for (let at = start + removed; at < items.length; at++) {
    result.push(items[at] as T);
  }
  return result;
}
