import type { Entry } from '../feedback/entry.ts';
import type { Comparison } from '../observation.ts';
import type { Rng } from '../random.ts';
import { itemsOf, type Node, type SequenceNode } from '../tree/node.ts';
import type { Edit, TreePlace, TreePlaces } from '../tree/places.ts';
import { MAX_GROWN_LENGTH } from '../tuning/mutation.ts';
import type { Dictionary } from './dictionary.ts';

/** What a mutator may draw on. */
export interface Material {
  readonly rng: Rng;
  readonly places: TreePlaces;
  /** The inputs that parts may be taken from. */
  readonly donors: readonly Entry[];
  readonly dictionary: Dictionary;
  /** Of the input, or of the one that it was mutated from. */
  readonly comparisons: readonly Comparison[];
  /** False for an input that already runs long, or that is to stay small. */
  readonly mayGrow: boolean;
}

/** What an input may have for a mutator to work on, a bit for each. */
export const Part = { any: 0, number: 1, text: 2, sequence: 4, alternative: 8, subtrees: 16 } as const;

export function partsOf({ all, numbers, texts, sequences, alternatives }: TreePlaces): number {
  return (
    (numbers.length > 0 ? Part.number : 0) |
    (texts.length > 0 ? Part.text : 0) |
    (sequences.length > 0 ? Part.sequence : 0) |
    (alternatives.length > 0 ? Part.alternative : 0) |
    // The root and one leaf are the whole input twice over.
    (all.length > 2 ? Part.subtrees : 0)
  );
}

export interface Mutator {
  readonly name: string;
  /** It is not tried on an input without this part. */
  readonly needs: number;
  /** How often it is tried before it has a record. */
  readonly weight: number;
  /** Undefined where the input has nothing for it to work on. */
  mutate(material: Material): readonly Edit[] | undefined;
}

/**
 * How long a sequence may be made in one step. Past its usual length it grows by a quarter, so that code
 * whose time is exponential is seen to slow down before it can be taken for a hang.
 */
export function lengthLimit(node: SequenceNode, mayGrow: boolean): number {
  const { length } = itemsOf(node);
  const grown = mayGrow ? Math.min(MAX_GROWN_LENGTH, Math.floor(length * 1.25) + 2) : 0;
  return Math.min(node.shape.maxLength, Math.max(node.shape.usualLength, length, grown));
}

/** A node that another kept input got from the same arbitrary. */
export function donorFor<N extends Node>({ rng, donors }: Material, place: TreePlace<N>): N | undefined {
  const donor = rng.pick(donors);
  return donor && rng.pick(donor.places.withShapeOf(place.node))?.node;
}
