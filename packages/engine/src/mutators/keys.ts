import type { Choice } from '@longcheck/protocol/tree';
import type { Rng } from '../random.ts';
import {
  editedText,
  isParent,
  spliced,
  textOf,
  withChildren,
  type Node,
  type NumberNode,
  type TextNode,
} from '../tree/node.ts';
import { add, withValue } from '../tree/numbers.ts';
import type { Edit, TreePlace } from '../tree/places.ts';
import { drawUnit } from './items.ts';
import { lengthLimit, Part, type Material, type Mutator } from './mutator.ts';

type Key = NumberNode | TextNode;

function valueOf(node: Node): unknown {
  return node.kind === 'text' ? textOf(node) : 'value' in node ? node.value : undefined;
}

function anotherKey(rng: Rng, key: Key): Choice | undefined {
  if (key.kind === 'text') {
    const kept = Math.min(key.units.length, 2);
    return editedText(key, spliced(key.units, kept, 1, [drawUnit(rng, key.shape.alphabet)]));
  }
  return withValue(key, add(key.value, (rng.chance(0.5) ? 1 : -1) * rng.spread(1000)));
}

/** The node itself where it does not hold the key. */
function renamed(node: Node, key: unknown, other: Choice): Choice {
  if (!isParent(node)) {
    return valueOf(node) === key ? other : node;
  }
  const children = node.children.map((child) => renamed(child, key, other));
  return children.every((child, at) => child === node.children[at]) ? node : withChildren(node, children);
}

function listAround(place: TreePlace): TreePlace | undefined {
  return place.parent === undefined || place.parent.node.kind === 'list'
    ? place.parent
    : listAround(place.parent);
}

/** Does all that a list does with one key again with a new one: another `open`, `write` and `close` of a file. */
function copyKey({ rng, places, mayGrow }: Material): Edit[] | undefined {
  const at = rng.below(places.numbers.length + places.texts.length);
  const key = places.numbers[at] ?? places.texts[at - places.numbers.length];
  const list = key && listAround(key);
  const other = key && list && anotherKey(rng, key.node);
  if (key === undefined || other === undefined || list?.node.kind !== 'list') {
    return undefined;
  }
  const children: Choice[] = [];
  for (const item of list.node.children) {
    const copy = renamed(item, valueOf(key.node), other);
    children.push(item);
    if (copy !== item) {
      children.push(copy);
    }
  }
  return children.length > lengthLimit(list.node, mayGrow) ? undefined : [[list, { kind: 'list', children }]];
}

export const KEY_MUTATOR: Mutator = {
  name: 'copy-key',
  needs: Part.sequence | Part.subtrees,
  weight: 3,
  mutate: copyKey,
};
