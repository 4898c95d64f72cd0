import type { Choice } from '@longcheck/protocol/tree';
import type { Entry } from './feedback/entry.ts';
import type { Observation, Watch } from './observation.ts';
import type { Input } from './tree/node.ts';

/** One run that the search asks for. */
export interface Attempt {
  readonly draft: Choice;
  readonly strategy: string;
  /** Keeps `Math.random` as it was for an earlier input. Without it the run gets a new seed. */
  readonly seed: number | undefined;
  /** fast-check's bias factor for the draft's holes, or undefined for none. */
  readonly bias: number | undefined;
  readonly watch: Watch;
}

/** A run of an edited input, under that input's `seed`. */
export function rerun(draft: Choice, strategy: string, seed: number, watch: Watch): Attempt {
  return { draft, strategy, seed, bias: undefined, watch };
}

/** What the caller saw when it ran an attempt. */
export interface Execution {
  readonly status: 'passed' | 'discarded' | 'failed';
  readonly input: Input;
  readonly observation: Observation;
  /** The run took so long that a larger input might be taken for a hang. */
  readonly isSlow: boolean;
}

/** An execution, and what the feedback made of it. */
export interface JudgedRun extends Execution {
  readonly size: number;
  /** A stand-in for time, which the engine never reads: roughly tenths of a microsecond. */
  readonly effort: number;
  /** `discovery`: behaviour never seen before. `progress`: a closer comparison or a better score. */
  readonly gain: 'discovery' | 'progress' | 'none';
  /** Set where the run was kept in the corpus. */
  readonly entry: Entry | undefined;
}

/** Asks for runs one at a time. The answer is undefined where the arbitraries rejected the draft. */
export type Steps<Result = void> = Generator<Attempt, Result, JudgedRun | undefined>;
