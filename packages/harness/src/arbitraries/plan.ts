import type { Domain } from '@longcheck/engine/tree/domain';
import type { Alphabet, Node } from '@longcheck/engine/tree/node';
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
  /** Whether the draft looks like one of this arbitrary's, judged by its top alone. */
  resembles(draft: Choice): boolean;
  domain?(): Domain | undefined;
  /** The strings that the arbitrary produces, where they can serve as the units of a text. */
  alphabet?(): Alphabet | undefined;
}

/** What plans need from each other and from fast-check. */
export interface PlanContext {
  readonly grow: boolean;
  planFor(arbitrary: Arbitrary): Plan;
  hasPlanFor(arbitrary: Arbitrary): boolean;
  recognize(arbitrary: Arbitrary): Recognized;
  value(value: unknown): Value;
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
