import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import type { Failure } from '../project.ts';
import type { Case, Tool } from './cases.ts';

/** Enough to recognise a counterexample in the file of results. */
const MAX_KEPT_CHARACTERS = 200;

/** What one tool did with one property. */
export interface PropertyResult {
  readonly property: string;
  readonly runs: number;
  readonly seconds: number;
  readonly failures: readonly Failure[];
}

/** One tool on one case with one seed. */
export interface Trial {
  readonly case: string;
  readonly tool: Tool;
  readonly seed: number;
  /** The time that it was allowed. */
  readonly seconds: number;
  readonly results: readonly PropertyResult[];
}

/** Without all else that a tool reports, and with the counterexamples cut short. */
export function abridged({ property, runs, seconds, failures }: PropertyResult): PropertyResult {
  const kept = failures.map(({ kind, counterexample, reproducible, runsToFind }) => {
    return { kind, counterexample: counterexample.slice(0, MAX_KEPT_CHARACTERS), reproducible, runsToFind };
  });
  return { property, runs, seconds, failures: kept };
}

export const idOf = ({ group, name }: Case): string => `${group}/${name}`;

/** Trials, kept as JSON Lines where a file is given. A later line replaces an earlier one of the same trial. */
export class Trials {
  readonly #file: string | undefined;
  readonly #all = new Map<string, Trial>();

  constructor(file: string | undefined) {
    this.#file = file;
    const lines = file !== undefined && existsSync(file) ? readFileSync(file, 'utf8').split('\n') : [];
    for (const line of lines) if (line !== '') this.#keep(JSON.parse(line) as Trial);
  }

  add(trial: Trial): void {
    this.#keep(trial);
    if (this.#file !== undefined) appendFileSync(this.#file, `${JSON.stringify(trial)}\n`);
  }

  /** Trials that had another time limit are not comparable, and are left out. */
  of(item: Case, tool: Tool): Trial[] {
    return [...this.#all.values()].filter(
      (trial) =>
        trial.case === idOf(item) &&
        trial.tool === tool &&
        trial.seconds === item.seconds &&
        trial.seed <= item.seeds,
    );
  }

  #keep(trial: Trial): void {
    this.#all.set(`${trial.case} ${trial.tool} ${trial.seed} ${trial.seconds}`, trial);
  }
}
