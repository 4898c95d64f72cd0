import type { Attempt, JudgedRun } from '../attempt.ts';
import type { Entry } from '../feedback/entry.ts';
import type { Feedback } from '../feedback/feedback.ts';
import type { Dictionary } from '../mutators/dictionary.ts';
import type { MutatorPicker } from '../mutators/picker.ts';
import type { Sensors, Watch } from '../observation.ts';
import type { Rng } from '../random.ts';

/** One way of making inputs. The stages share the search's effort. */
export interface Stage {
  readonly name: string;
  /** Its share against the other stages': while it finds something new, and long after it last did. */
  readonly energy: { readonly gaining: number; readonly stalled: number };
  run(state: SearchState): StageSteps;
}

/** A stage never ends. It yields undefined while it has nothing to do. */
export type StageSteps = Generator<Attempt | undefined, never, JudgedRun | undefined>;

/** What the stages share. */
export interface SearchState {
  readonly rng: Rng;
  readonly sensors: Sensors;
  readonly feedback: Feedback;
  readonly dictionary: Dictionary;
  readonly picker: MutatorPicker;
  /** The property's runs in earlier slices. */
  readonly earlierRuns: number;
  /** Entries whose comparisons have yet to be worked on, oldest first. */
  readonly unsolved: Entry[];
  /** The last plain input that passed. */
  latestPlain: Pick<JudgedRun, 'input' | 'size' | 'effort'> | undefined;
  /** About the medians of the plain runs that pass. */
  readonly usual: { size: number; effort: number };
  /** How many kept inputs were run a second time, and how many of those reached other branches. */
  readonly stability: { reruns: number; changed: number };
}

/** For the stages of cheap runs, where measuring can cost as much as the run itself. */
export function usualWatch({ feedback }: SearchState): Watch {
  return feedback.distances.isAdvancing ? 'distances' : 'branches';
}

/** fast-check's bias factors make small values and range ends likely. Mutations use them half of the time. */
export function anyBias(rng: Rng): number | undefined {
  return rng.chance(0.5) ? undefined : 2 + rng.below(3);
}
