import type { Choice } from '@longcheck/protocol/tree';
import { isParent, withChildren } from './node.ts';
import type { BranchNode, Node, NumberNode, ParentNode, PickNode, SequenceNode, TextNode } from './node.ts';

/** A node, and the way from it to the root. */
export interface Place<N extends Node = Node> {
  readonly node: N;
  readonly parent: Place<ParentNode> | undefined;
  /** Among its parent's children. */
  readonly position: number;
}

/** The places of one tree, parents before their children. */
export class Places {
  readonly all: Place[] = [];
  readonly numbers: Place<NumberNode>[] = [];
  readonly texts: Place<TextNode>[] = [];
  readonly picks: Place<PickNode>[] = [];
  readonly sequences: Place<SequenceNode>[] = [];
  readonly alternatives: Place<PickNode | BranchNode>[] = [];
  #byShape: Map<unknown, Place[]> | undefined;

  constructor(root: Node) {
    this.#add(root, undefined, 0);
  }

  /** The places whose nodes came from one arbitrary. */
  withShapeOf<N extends Node>(node: N): readonly Place<N>[] {
    if (this.#byShape === undefined) {
      this.#byShape = new Map();
      for (const place of this.all) {
        const alike = this.#byShape.get(place.node.shape) ?? [];
        alike.push(place);
        this.#byShape.set(place.node.shape, alike);
      }
    }
    return (this.#byShape.get(node.shape) ?? []) as Place<N>[];
  }

  #add(node: Node, parent: Place<ParentNode> | undefined, position: number): void {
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
        this.numbers.push(place as Place<NumberNode>);
        return;
      case 'pick':
        this.picks.push(place as Place<PickNode>);
        this.alternatives.push(place as Place<PickNode>);
        return;
      case 'text':
        this.texts.push(place as Place<TextNode>);
        this.sequences.push(place as Place<TextNode>);
        return;
      case 'list':
      case 'draws':
        this.sequences.push(place as Place<SequenceNode>);
        break;
      case 'branch':
        this.alternatives.push(place as Place<BranchNode>);
        break;
      case 'group':
    }
    const { children } = node;
    for (let at = 0; at < children.length; at++) {
      this.#add(children[at] as Node, place as Place<ParentNode>, at);
    }
  }
}

export type Edit = readonly [place: Place, replacement: Choice];

/** The root of a draft that differs at one place. */
export function replace(place: Place, replacement: Choice): Choice {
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
  const replacements = new Map<Place, Choice>(edits);
  const changedChildren = new Map<Place, Set<Place>>();
  let top: Place | undefined;
  for (const [place] of edits) {
    top = place;
    for (; top.parent !== undefined; top = top.parent) {
      changedChildren.set(top.parent, (changedChildren.get(top.parent) ?? new Set<Place>()).add(top));
    }
  }

  function rebuild(place: Place): Choice {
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

export function isInside(place: Place, ancestor: Place): boolean {
  for (let at = place.parent; at !== undefined; at = at.parent) {
    if (at === ancestor) {
      return true;
    }
  }
  return false;
}
