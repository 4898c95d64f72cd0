import type { Domain } from '@longcheck/engine/tree/domain';
import type { Alphabet, Node, NumberNode, SequenceShape } from '@longcheck/engine/tree/node';
import type { Choice } from '@longcheck/protocol/tree';
import type { Builder } from './builder.ts';
import type { Arbitrary, Bias, Recognized, Value } from './insides.ts';

/** Makes the values of one arbitrary from drafts. Whatever the draft, the value is one that the arbitrary produces. */
export interface Plan {
  /**
   * Follows the draft where it fits and draws afresh, exactly as fast-check would, where there is none.
   * Leaves the node that stands for the value in `builder.node`.
   */
  build(builder: Builder, draft: Choice | undefined, bias: Bias): Value;
  /** Only where an accepted node alone decides the value, and that value has no state to clone. */
  readonly shortcut?: Shortcut | undefined;
  /** Whether the draft looks like one of this arbitrary's, judged by its top alone. */
  resembles(draft: Choice): boolean;
  domain?(): Domain | undefined;
  /** The strings that the arbitrary produces, where they can serve as the units of a text. */
  alphabet?(): Alphabet | undefined;
}

/** A mutant shares most of its tree with its parent. Those parts need no checks, only fresh values. */
export interface Shortcut {
  /** Of the nodes that the plan has accepted. */
  readonly shape: unknown;
  valueOf(node: Node): unknown;
}

/** Whether the draft is a node that the shortcut's plan has accepted. */
export function takesShortcut(
  shortcut: Shortcut | undefined,
  draft: Choice | undefined,
): shortcut is Shortcut {
  return shortcut !== undefined && draft !== undefined && (draft as Node).shape === shortcut.shape;
}

/** For a node that holds its value. */
export function leafShortcut(shape: unknown): Shortcut {
  return { shape, valueOf: leafValue };
}

function leafValue(node: Node): unknown {
  return (node as NumberNode).value;
}

/** What plans need from each other and from fast-check. */
export interface PlanContext {
  /** Of a list or a string, whose `maxLength` is then as far as it may grow. */
  shapeOf(arbitrary: Arbitrary, declared: SequenceShape): SequenceShape;
  planFor(arbitrary: Arbitrary): Plan;
  hasPlanFor(arbitrary: Arbitrary): boolean;
  recognize(arbitrary: Arbitrary): Recognized;
  value(value: unknown): Value;
  /** An empty array of fast-check's realm. Under Jest one of ours would not be an `instanceof Array`. */
  array(): unknown[];
}

/** The draft itself where it is already a node of this shape with these children, so that trees share. */
export function unchanged(
  draft: Choice | undefined,
  shape: unknown,
  children?: readonly Node[],
): Node | undefined {
  const node = draft as Node | undefined;
  if (node === undefined || node.shape !== shape) {
    return undefined;
  }
  if (children === undefined || !('children' in node)) {
    return node;
  }
  if (node.children.length !== children.length) {
    return undefined;
  }
  for (let at = 0; at < children.length; at++) {
    if (node.children[at] !== children[at]) {
      return undefined;
    }
  }
  return node;
}
