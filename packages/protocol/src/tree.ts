/**
 * The choices behind one value. Leaves hold the value itself, not the random numbers that led to it,
 * so a tree outlives a widened range and a new version of fast-check.
 */
export type Choice =
  | { readonly kind: 'integer'; readonly value: number }
  | { readonly kind: 'bigint'; readonly value: bigint }
  | { readonly kind: 'float'; readonly value: number }
  /** A unit is one character, or one item of a list of string constants. */
  | { readonly kind: 'text'; readonly units: readonly string[] }
  /** One of several constants. The label finds it again after they are reordered. */
  | { readonly kind: 'pick'; readonly index: number; readonly label: string | null }
  | { readonly kind: 'list'; readonly children: readonly Choice[] }
  /** One of several arbitraries, with its one child. */
  | { readonly kind: 'branch'; readonly index: number; readonly children: readonly Choice[] }
  /** A tuple, or with keys a record. A key is null where the field has no name. */
  | { readonly kind: 'group'; readonly keys: FieldKeys | null; readonly children: readonly Choice[] }
  /** What any other arbitrary asked for, in order, and the bias that it was given (0 for none). */
  | { readonly kind: 'draws'; readonly bias: number; readonly children: readonly Choice[] }
  /** Nothing chosen: there is only one possible value, or one is yet to be drawn. */
  | { readonly kind: 'hole'; readonly hint?: number | bigint | string };

export type FieldKeys = readonly (string | null)[];

/** Trees are never changed, so a mutation shares what it leaves alone. */
export interface Tree {
  readonly root: Choice;
  /** Seeds `Math.random`, and the draws made during the run that the tree does not hold. */
  readonly seed: number;
}

export const HOLE: { readonly kind: 'hole' } = { kind: 'hole' };

/** The number of choices in a tree. */
export function sizeOf(choice: Choice): number {
  if (choice.kind === 'text') {
    return 1 + choice.units.length;
  }
  if (!('children' in choice)) {
    return 1;
  }
  let size = 1;
  for (const child of choice.children) {
    size += sizeOf(child);
  }
  return size;
}
