import { HOLE, type Choice } from '@longcheck/protocol/tree';
import type { Rng } from '../random.ts';
import { isParent, pick, spliced, type BranchNode, type PickNode } from '../tree/node.ts';
import type { Edit, TreePlace } from '../tree/places.ts';
import { FEW_PLACES, MAX_PLACES_TO_COPY_IN } from '../tuning/mutation.ts';
import { donorFor, lengthLimit, Part, type Material, type Mutator } from './mutator.ts';

function subtreeMutator(
  name: string,
  needs: number,
  weight: number,
  replacement: (place: TreePlace, material: Material) => Choice | undefined,
): Mutator {
  function mutate(material: Material): Edit[] | undefined {
    const { all } = material.places;
    // Not the root: to draw all of an input afresh is plain generation.
    const place = all[1 + material.rng.below(all.length - 1)];
    const draft = place && replacement(place, material);
    return draft && place && draft !== place.node ? [[place, draft]] : undefined;
  }
  return { name, needs, weight, mutate };
}

function otherChoice(node: PickNode | BranchNode, rng: Rng): Choice | undefined {
  if (node.kind === 'pick') {
    const count = node.shape.values.length;
    return pick((node.index + 1 + rng.below(count - 1)) % count);
  }
  if (node.shape.count === 1) {
    return undefined;
  }
  const index = (node.index + 1 + rng.below(node.shape.count - 1)) % node.shape.count;
  // Alternatives are often alike, as commands on one key are, and then the old choices carry over.
  return { kind: 'branch', index, children: rng.chance(0.5) ? node.children : [HOLE] };
}

function otherAlternative({ rng, places }: Material): Edit[] | undefined {
  const place = rng.pick(places.alternatives);
  const draft = place && otherChoice(place.node, rng);
  return place && draft && [[place, draft]];
}

/** A value that the code knows, for the first leaf of a fresh subtree that can hold it. */
function hintedSubtree({ node }: TreePlace, material: Material): Choice | undefined {
  const hint = isParent(node) ? material.dictionary.any() : undefined;
  if (hint === undefined) {
    return undefined;
  }
  if (node.kind === 'list' && node.children.length < lengthLimit(node, material.mayGrow)) {
    return { kind: 'list', children: spliced<Choice>(node.children, 0, 0, [{ kind: 'hole', hint }]) };
  }
  return { kind: 'hole', hint };
}

function swapSubtrees({ rng, places }: Material): Edit[] | undefined {
  const first = rng.pick(places.all);
  const second = first && rng.pick(places.withShapeOf(first.node));
  if (first === undefined || second === undefined || first.node === second.node) {
    return undefined;
  }
  return [
    [first, second.node],
    [second, first.node],
  ];
}

export const SUBTREE_MUTATORS: readonly Mutator[] = [
  subtreeMutator('redraw', Part.subtrees, 6, () => HOLE),
  { name: 'other-alternative', needs: Part.alternative, weight: 4, mutate: otherAlternative },
  subtreeMutator('copy-subtree', Part.subtrees, 5, (place, { rng, places, mayGrow }) =>
    (mayGrow || places.all.length < FEW_PLACES) && places.all.length < MAX_PLACES_TO_COPY_IN
      ? rng.pick(places.withShapeOf(place.node))?.node
      : undefined,
  ),
  subtreeMutator('splice-subtree', Part.subtrees, 3, (place, material) => donorFor(material, place)),
  subtreeMutator('dictionary-subtree', Part.subtrees, 2, hintedSubtree),
  { name: 'swap-subtrees', needs: Part.subtrees, weight: 1, mutate: swapSubtrees },
];
