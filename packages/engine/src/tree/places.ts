import type { Choice } from '@longcheck/protocol/tree';
import {
  isParent,
  withChildren,
  type BranchNode,
  type Node,
  type NumberNode,
  type ParentNode,
  type PickNode,
  type SequenceNode,
  type TextNode,
} from './node.ts';

/** A node, and the way from it to the root. */
export interface TreePlace<N extends Node = Node> {
  readonly node: N;
  readonly parent: TreePlace<ParentNode> | undefined;
  /** Among its parent's children. */
  readonly position: number;
}

/** The places of one tree, parents before their children. */
export class TreePlaces {
  readonly all: TreePlace[] = [];
  readonly numbers: TreePlace<NumberNode>[] = [];
  readonly texts: TreePlace<TextNode>[] = [];
  readonly picks: TreePlace<PickNode>[] = [];
  readonly sequences: TreePlace<SequenceNode>[] = [];
  readonly alternatives: TreePlace<PickNode | BranchNode>[] = [];
  #byShape: Map<unknown, TreePlace[]> | undefined;

  constructor(root: Node) {
    this.#add(root, undefined, 0);
  }

  /** The places whose nodes came from one arbitrary. */
  withShapeOf<N extends Node>(node: N): readonly TreePlace<N>[] {
    if (this.#byShape === undefined) {
      this.#byShape = new Map();
      for (const place of this.all) {
        const alike = this.#byShape.get(place.node.shape) ?? [];
        alike.push(place);
        this.#byShape.set(place.node.shape, alike);
      }
    }
    return (this.#byShape.get(node.shape) ?? []) as TreePlace<N>[];
  }

  #add(node: Node, parent: TreePlace<ParentNode> | undefined, position: number): void {
    const { kind } = node;
    if (kind === 'hole') {
      return;
    }
    const place = { node, parent, position };
    this.all.push(place);
    switch (kind) {
      case 'integer':
      case 'bigint':
      case 'float':
        this.numbers.push(place as TreePlace<NumberNode>);
        return;
      case 'pick':
        this.picks.push(place as TreePlace<PickNode>);
        this.alternatives.push(place as TreePlace<PickNode>);
        return;
      case 'text':
        this.texts.push(place as TreePlace<TextNode>);
        this.sequences.push(place as TreePlace<TextNode>);
        return;
      case 'list':
      case 'draws':
        this.sequences.push(place as TreePlace<SequenceNode>);
        break;
      case 'branch':
        this.alternatives.push(place as TreePlace<BranchNode>);
        break;
      case 'group':
    }
    const { children } = node;
    for (let at = 0; at < children.length; at++) {
      this.#add(children[at] as Node, place as TreePlace<ParentNode>, at);
    }
  }
}

export type Edit = readonly [place: TreePlace, replacement: Choice];

/** The edits of one draft. */
export type Proposal = readonly Edit[];

/** The root of a draft that differs at one place. */
export function replace(place: TreePlace, replacement: Choice): Choice {
  let changed = replacement;
  for (let at = place; at.parent !== undefined; at = at.parent) {
    const children: Choice[] = at.parent.node.children.slice();
    children[at.position] = changed;
    changed = withChildren(at.parent.node, children);
  }
  return changed;
}

/** The root of a draft that differs at several places of `root`. An edit wins over those inside it. */
export function replaceAll(root: Node, edits: readonly Edit[]): Choice {
  const replacements = new Map<TreePlace, Choice>(edits);
  const changedChildren = new Map<TreePlace, Set<TreePlace>>();
  let top: TreePlace | undefined;
  for (const [place] of edits) {
    top = place;
    for (; top.parent !== undefined; top = top.parent) {
      changedChildren.set(top.parent, (changedChildren.get(top.parent) ?? new Set<TreePlace>()).add(top));
    }
  }

  function rebuild(place: TreePlace): Choice {
    const replacement = replacements.get(place);
    if (replacement !== undefined || !isParent(place.node)) {
      return replacement ?? place.node;
    }
    const children: Choice[] = place.node.children.slice();
    for (const child of changedChildren.get(place) ?? []) {
      children[child.position] = rebuild(child);
    }
    return withChildren(place.node, children);
  }
  return top === undefined ? root : rebuild(top);
}

export function isInside(place: TreePlace, ancestor: TreePlace): boolean {
  for (let at = place.parent; at !== undefined; at = at.parent) {
    if (at === ancestor) {
      return true;
    }
  }
  return false;
}
