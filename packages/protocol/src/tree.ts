/** The choices behind one value. Trees are never changed, so a mutation shares what it leaves alone. */
export type Choice =
  | { readonly kind: 'integer'; readonly value: number }
  | { readonly kind: 'bigint'; readonly value: bigint }
  | { readonly kind: 'group'; readonly children: readonly Choice[] };

export interface Tree {
  readonly root: Choice;
  /** Seeds `Math.random` for the run. */
  readonly seed: number;
}
