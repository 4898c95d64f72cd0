import type { JudgedRun, Steps } from '../attempt.ts';
import type { Dictionary } from '../mutators/dictionary.ts';
import type { Comparison } from '../observation.ts';
import type { Rng } from '../random.ts';
import type { Input } from '../tree/node.ts';
import type { TreePlaces } from '../tree/places.ts';
import type { BrokenEdit } from './broken-edit.ts';

/** One way of changing an input so that a comparison comes out the other way. */
export interface Solver {
  readonly name: string;
  solve(problem: SolverInput): Steps;
}

/** An input with the comparisons that its run made. */
export interface Traced {
  readonly input: Input;
  readonly places: TreePlaces;
  readonly comparisons: readonly Comparison[];
}

/** A traced input, and what the solvers are to do with it. */
export interface SolverInput extends Traced {
  readonly rng: Rng;
  readonly dictionary: Dictionary;
  /** The comparisons to work on. Those that have seldom been worked on are fresh, and get more runs. */
  readonly chosen: readonly { readonly comparison: Comparison; readonly isFresh: boolean }[];
  /** Edits that broke a length field or a checksum. Solvers add to it, and `repair` takes from it. */
  readonly broken: BrokenEdit[];
  /** Keeps a run in which the object has a key that the code asked for. */
  keepForKey(key: string, run: JudgedRun): void;
}
