// Edits of runs of items, alike for texts, lists, commands and the draws of a scheduler or a stream.

import { compareChoices } from '@longcheck/protocol/simpler';
import type { Choice } from '@longcheck/protocol/tree';
import { itemsOf, spliced, withItems, type Item, type SequenceNode } from '../tree/node.ts';
import type { Edit, TreePlace } from '../tree/places.ts';
import { anyGap, anyRun, freshItems, repeated } from './items.ts';
import { donorFor, lengthLimit, Part, type Material, type Mutator } from './mutator.ts';

interface Sequence {
  readonly place: TreePlace<SequenceNode>;
  readonly items: readonly Item[];
  /** How many items may be added. */
  readonly room: number;
}

type Rewrite = (sequence: Sequence, material: Material) => readonly Item[] | undefined;

function sequenceMutator(name: string, weight: number, fewestItems: number, rewrite: Rewrite): Mutator {
  function mutate(material: Material): Edit[] | undefined {
    const { rng, places } = material;
    // Half of the time an outer one, or a list of many strings would itself hardly ever be chosen.
    const index = rng.chance(0.5)
      ? rng.spread(places.sequences.length) - 1
      : rng.below(places.sequences.length);
    const place = places.sequences[index];
    const items = place && itemsOf(place.node);
    if (place === undefined || items === undefined || items.length < fewestItems) {
      return undefined;
    }
    const limit = lengthLimit(place.node, material.mayGrow);
    const rewritten = rewrite({ place, items, room: limit - items.length }, material);
    if (rewritten === undefined || rewritten.length < place.node.shape.minLength) {
      return undefined;
    }
    return [[place, withItems(place.node, rewritten.length > limit ? rewritten.slice(0, limit) : rewritten)]];
  }
  return { name, needs: Part.sequence, weight, mutate };
}

const insertItems: Rewrite = ({ place, items, room }, { rng }) => {
  const count = rng.chance(0.6) ? 1 : rng.spread(Math.max(1, Math.min(room, 16)));
  return spliced(items, anyGap(rng, items.length), 0, freshItems(rng, place.node, count));
};

const deleteRun: Rewrite = ({ items }, { rng }) => {
  const { start, count } = anyRun(rng, items.length);
  return spliced(items, start, count);
};

const redrawRun: Rewrite = ({ place, items }, { rng }) => {
  const { start, count } = anyRun(rng, items.length);
  const redrawn = rng.chance(0.6) ? 1 : count;
  return spliced(items, start, redrawn, freshItems(rng, place.node, redrawn));
};

const repeatRun: Rewrite = ({ items, room }, { rng }) => {
  const { start, count } = anyRun(rng, items.length);
  const added = Math.min(room, count * rng.spread(8));
  return added > 0 ? spliced(items, start, 0, repeated(items.slice(start, start + count), added)) : undefined;
};

/** Repeats two runs equally often, which nests brackets or tags more deeply and keeps them in balance. */
const repeatPair: Rewrite = ({ items, room }, { rng }) => {
  const width = rng.chance(0.7) ? 1 : rng.spread(items.length >> 1);
  const first = rng.below(items.length - 2 * width + 1);
  const second = rng.integer(first + width, items.length - width);
  const added = width * Math.min(rng.spread(8), Math.floor(room / (2 * width)));
  const copiesOf = (start: number): Item[] => repeated(items.slice(start, start + width), added);
  return added > 0
    ? spliced(spliced(items, second, 0, copiesOf(second)), first, 0, copiesOf(first))
    : undefined;
};

const copyRun: Rewrite = ({ items }, { rng }) => {
  const { start, count } = anyRun(rng, items.length);
  return spliced(
    items,
    anyGap(rng, items.length),
    rng.chance(0.3) ? count : 0,
    items.slice(start, start + count),
  );
};

const moveRun: Rewrite = ({ items }, { rng }) => {
  const { start, count } = anyRun(rng, items.length - 1);
  const rest = spliced(items, start, count);
  return spliced(rest, anyGap(rng, rest.length), 0, items.slice(start, start + count));
};

const swapItems: Rewrite = ({ items }, { rng }) => {
  const first = rng.below(items.length - 1);
  const second = first + rng.spread(items.length - 1 - first);
  return items.with(first, items[second] as Item).with(second, items[first] as Item);
};

const fillRun: Rewrite = ({ items }, { rng }) => {
  const count = rng.integer(2, items.length);
  const start = rng.below(items.length - count + 1);
  return spliced(items, start, count, repeated([rng.pick(items) as Item], count));
};

function compareItems(left: Item, right: Item): number {
  if (typeof left === 'string' || typeof right === 'string') {
    return Number(left > right) - Number(left < right);
  }
  if ('value' in left && 'value' in right) {
    return Number(left.value > right.value) - Number(left.value < right.value);
  }
  return compareChoices(left as Choice, right as Choice);
}

const reorderRun: Rewrite = ({ items }, { rng }) => {
  const { start, count } = rng.chance(0.5) ? { start: 0, count: items.length } : anyRun(rng, items.length);
  const run = items.slice(start, start + count);
  const sorted = rng.chance(0.7) ? run.sort(compareItems) : run;
  return spliced(items, start, count, rng.chance(0.5) ? sorted.reverse() : sorted);
};

const spliceRun: Rewrite = ({ place, items }, material) => {
  const { rng } = material;
  const donor = donorFor(material, place);
  const donated = donor && itemsOf(donor);
  if (donated === undefined || donated.length === 0) {
    return undefined;
  }
  const { start, count } = rng.chance(0.3)
    ? { start: 0, count: donated.length }
    : anyRun(rng, donated.length);
  const gap = anyGap(rng, items.length);
  return rng.chance(0.3)
    ? spliced(items, gap, items.length, donated.slice(start))
    : spliced(items, gap, 0, donated.slice(start, start + count));
};

export const SEQUENCE_MUTATORS: readonly Mutator[] = [
  sequenceMutator('insert-items', 5, 0, insertItems),
  sequenceMutator('delete-run', 3, 1, deleteRun),
  sequenceMutator('redraw-run', 4, 1, redrawRun),
  sequenceMutator('repeat-run', 2, 1, repeatRun),
  sequenceMutator('repeat-pair', 1, 2, repeatPair),
  sequenceMutator('copy-run', 2, 1, copyRun),
  sequenceMutator('move-run', 1, 2, moveRun),
  sequenceMutator('swap-items', 1, 2, swapItems),
  sequenceMutator('fill-run', 0.5, 2, fillRun),
  sequenceMutator('reorder-run', 0.5, 2, reorderRun),
  sequenceMutator('splice-run', 3, 0, spliceRun),
];
