/** What instrumented code tells the probes about itself. Branches and sites count from 0 in each module. */
export interface ModuleTable {
  /** The absolute path of the file that was instrumented. */
  readonly path: string;
  /** By branch, the group whose flag is raised before it can run, or `AT_LOAD`. */
  readonly groupOf: readonly number[];
  readonly groupCount: number;
  /** By branch, its index in `scopes`. */
  readonly scopeOf: readonly number[];
  readonly scopes: readonly ScopeConstants[];
  /** By branch. */
  readonly texts: readonly BranchText[];
  /** By scope, a digest of its function's name. */
  readonly scopeNames: readonly number[];
  /** Digests of the path within the project, and of that with all the texts. */
  readonly file: number;
  readonly version: number;
  readonly isTest: boolean;
  readonly sites: readonly Site[];
  /** The original sources. A test file has none. */
  readonly files: readonly SourceTable[];
  readonly shifts: readonly Shift[];
}

/** How a branch says that something is wrong. With `error` it throws or catches. */
export const Ending = { none: 0, error: 1, returnsFalse: 2 } as const;

/** The parts of a `CodePiece` that come from one branch's source. */
export type BranchText = [condition: number, statement: number, ending: number, ...constants: number[]];

/** The group of code at the top of a module, which belongs to no run. */
export const AT_LOAD = -1;

/** The literals of one function, or of the top of the module. */
export interface ScopeConstants {
  readonly parent: number | undefined;
  readonly numbers: readonly number[];
  readonly bigints: readonly string[];
  readonly strings: readonly string[];
  readonly patterns: readonly { readonly source: string; readonly flags: string }[];
}

export interface SourceTable {
  /** Relative to the project's root, with forward slashes. */
  readonly path: string;
  readonly lines: (readonly [branch: number, line: number])[];
  /** The branches that reports count: the arms of the source's own conditions. */
  readonly arms: (readonly [branch: number, line: number, column: number])[];
}

/** Text inserted at a column of the plain code. A position inside it stands for the `anchor` column. */
export type Shift = readonly [line: number, column: number, length: number, anchor: number];

/** Property names to follow from a value. `null` is a computed key: any item. */
export type KeyPath = readonly (string | null)[];

/** A variable that has just been given a value. */
export interface ProbeBinding {
  /** The property that it was destructured from. */
  readonly key: string | undefined;
  /** What its function reads from it. */
  readonly reads: readonly KeyPath[];
}

/** What a call of a built-in method asks of its first argument. */
export type MethodKind =
  | 'prefix'
  | 'suffix'
  | 'search'
  | 'order'
  | 'same'
  | 'cut'
  | 'match'
  | 'test'
  | 'entry'
  | 'own';

/** A place where the code compares. Only a `measured` one has distances; tracing sees them all. */
export type Site = { readonly measured: boolean } & (
  | { readonly kind: 'operator' }
  | { readonly kind: 'switch'; readonly members: readonly (number | string)[] }
  /** `path` leads from the value that the probe is given to the receiver or the table. */
  | { readonly kind: 'method'; readonly method: MethodKind; readonly path: readonly string[] }
  | { readonly kind: 'bindings'; readonly bindings: readonly ProbeBinding[] }
);

/** The name of the global symbol through which instrumented code registers. */
export const REGISTER_KEY = 'longcheck.register';

/** Loops call the guard once in this many iterations. A power of two. */
export const GUARD_INTERVAL = 256;
