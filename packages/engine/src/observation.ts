export type Operand = number | bigint | string;

/** One comparison that the code made. Dates appear as their time in milliseconds. */
export type Comparison = { readonly site: number } & (
  | { readonly kind: 'equal' | 'order'; readonly left: Operand; readonly right: Operand }
  /** `startsWith`; `endsWith`; `includes`, `indexOf`, `split`, `replace` and their like. */
  | { readonly kind: 'prefix' | 'suffix' | 'contains'; readonly text: string; readonly part: string }
  | { readonly kind: 'pattern'; readonly text: string; readonly source: string; readonly flags: string }
  /** `switch`, and look-ups in an array, `Map`, `Set` or object. */
  | { readonly kind: 'member'; readonly value: Operand; readonly members: readonly Operand[] }
  /** A property that was asked of a plain object which does not have it. */
  | { readonly kind: 'missing-key'; readonly key: string }
);

/** What one run did. Its arrays belong to the sensors and hold only until the next run begins. */
export interface Observation {
  /** The first `branchCount` entries are the branches that ran, in no order. */
  readonly branches: Uint32Array;
  readonly branchCount: number;
  /** How often each of those ran, in the same order, and the sum of that. */
  readonly hits: Uint32Array;
  readonly totalHits: number;
  /** The first `siteCount` entries are the comparison sites measured, in no order. */
  readonly sites: Uint32Array;
  readonly siteCount: number;
  /**
   * By site, the smallest distance at which the left operand was below the right one, or Infinity.
   * Text and look-ups that do not match count as below: the fewer characters are wrong, the closer.
   */
  readonly below: Float64Array;
  /** By site, the same for a left operand above the right one. For a long text, what is left from its first wrong character. */
  readonly above: Float64Array;
  /** By site, how often the operands were equal, or matched. */
  readonly matches: Uint32Array;
  /** Filled only in a traced run: distinct comparisons, in order, a bounded number for each site. It may be kept. */
  readonly comparisons: readonly Comparison[];
  readonly targets: ReadonlyMap<string, number>;
  readonly events: ReadonlySet<string>;
  readonly notes: readonly string[];
}

/** Literals of the instrumented code. */
export interface Constants {
  readonly numbers: readonly number[];
  readonly bigints: readonly bigint[];
  readonly strings: readonly string[];
  readonly patterns: readonly { readonly source: string; readonly flags: string }[];
}

/** How closely a run is watched. Each level sees all that the one before it does, and is slower. */
export type Watch = 'branches' | 'distances' | 'comparisons';

export interface Sensors {
  /** Starts a run. */
  begin(watch: Watch): void;
  end(): Observation;
  /** Stops measuring distances at a site that has nothing left to teach. Tracing still sees it. */
  settle(site: number): void;
  /** Measures every site again, for the next property. */
  unsettleAll(): void;
  /** The constants of the functions and modules that hold these branches. */
  constantsNear(branches: Iterable<number>): Constants;
}
