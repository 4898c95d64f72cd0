import type { Environment } from '@longcheck/protocol/environment';
import type { Symptom } from '@longcheck/protocol/finding';
import type { ReplayInput } from '@longcheck/protocol/session/channel';
import { judgeSurroundings, mayBeSurroundings, type WatchedRun } from '../surroundings.ts';

/** One run of one input, without instrumentation. */
export interface Trial {
  readonly propertyId: string;
  readonly input: ReplayInput;
}

/** What to do in one fresh process. Properties take their turns in the order of their file. */
export interface Experiment {
  readonly trials: readonly Trial[];
  /** Generated inputs of the property run first. */
  readonly withControls?: boolean;
  /** Otherwise a failure ends the process, after any repeats of the same input that fail too. */
  readonly throughFailures?: boolean;
}

export interface Control extends WatchedRun {
  /** It took longer than a run may, and kept within the limit when it was run again at once. */
  readonly wasSlowOnce: boolean;
}

export interface Run extends Control {
  /** How many trials its process had made before it. */
  readonly position: number;
  /** To store with the example, beside `printed`. */
  readonly structure?: string | undefined;
  /** About the input itself, such as that it is longer than fast-check generates. */
  readonly notes?: readonly string[] | undefined;
  /** There for a failure only. */
  readonly symptom?: Symptom | undefined;
  readonly environment: Environment | undefined;
}

export interface ExperimentResult {
  /** One for each trial; undefined where the process did not come to it. */
  readonly runs: readonly (Run | undefined)[];
  readonly controls: readonly Control[];
  /** The process died or was no longer fit for use, so another may come to the trials that are left. */
  readonly isCutShort: boolean;
  /** The property in which the process died outside any run. */
  readonly abandoned?: string | undefined;
}

/** Asks for experiments, is told what each showed, and comes to a conclusion. */
export type Inquiry<Conclusion> = Generator<Experiment, Conclusion, ExperimentResult>;

export function* runAlone(trial: Trial): Inquiry<Run | undefined> {
  return (yield { trials: [trial] }).runs[0];
}

/** What a run that failed alone lacked. Undefined where its input is to blame. */
export function* askSurroundings(
  trial: Trial,
  alone: Run,
  hasPassedInSearch: boolean,
): Inquiry<string | undefined> {
  if (!mayBeSurroundings(alone.needs)) {
    return undefined;
  }
  const { runs, controls } = yield { trials: [trial], withControls: true };
  return judgeSurroundings({ alone, controls, again: runs[0], hasPassedInSearch });
}
