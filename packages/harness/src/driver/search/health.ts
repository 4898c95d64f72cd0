import type { HealthWarning } from '@longcheck/protocol/search-report';
import type { Unbuilt } from '../executor.ts';
import { describeSymptom } from '../symptom.ts';

/** Shares are not judged on fewer runs than this. */
const FEWEST_RUNS = 30;

/** The search gives up after this many inputs in a row that plain generation could not make. */
const MAX_IMPOSSIBLE_IN_A_ROW = 5;
const MAX_THROWS_IN_A_ROW = 200;

const MOST_DISCARDED = 0.9;
const MOST_UNSTABLE = 0.3;
const SLOW_GENERATION_MILLISECONDS = 1;

/** Notices when a property is hard to search, from its plain runs: mutation distorts the shares. */
export class Health {
  #plainRuns = 0;
  #plainDiscarded = 0;
  #generating = 0;
  #slowlyGenerated = 0;
  #impossible = 0;
  #impossibleInARow = 0;
  #throwsInARow = 0;
  #firstError: string | undefined;

  /** No input can be made, so there is nothing to search. */
  get isHopeless(): boolean {
    return this.#impossibleInARow >= MAX_IMPOSSIBLE_IN_A_ROW || this.#throwsInARow >= MAX_THROWS_IN_A_ROW;
  }

  notePlainRun(isDiscarded: boolean, generating: number, running: number): void {
    this.#plainRuns++;
    this.#plainDiscarded += Number(isDiscarded);
    this.#generating += generating;
    // Counted by the run, since on a busy machine a few long pauses would decide a mean.
    this.#slowlyGenerated += Number(generating > SLOW_GENERATION_MILLISECONDS && generating > 4 * running);
    this.#impossibleInARow = 0;
    this.#throwsInARow = 0;
  }

  /** `isFresh`: the input was drawn as fast-check would draw it, not mutated. */
  noteUnbuilt({ reason, error }: Unbuilt, isFresh: boolean): void {
    if (reason === 'threw') {
      this.#throwsInARow += Number(isFresh);
      this.#firstError ??= describeSymptom({ root: '' }, 'falsified', error ?? null).message;
    } else if (isFresh && reason !== 'filter') {
      this.#impossible++;
      this.#impossibleInARow++;
    }
  }

  warnings(stability: { readonly reruns: number; readonly changed: number }): HealthWarning[] {
    const warnings: HealthWarning[] = [];
    const isJudged = this.#plainRuns >= FEWEST_RUNS;
    if (this.#impossible > this.#plainRuns / 10) {
      warnings.push({
        kind: 'impossible-filter',
        message:
          'A filter let nothing through in thousands of tries, or an arbitrary never ends. ' +
          'Build the values with constraints or map, in place of filtering them.',
      });
    }
    if (this.#firstError !== undefined) {
      warnings.push({
        kind: 'generator-throws',
        message:
          'A function given to map, filter or chain threw, so some inputs were skipped. ' +
          `It would end an ordinary run too. The first error: ${this.#firstError.slice(0, 1000)}`,
      });
    }
    if (isJudged && this.#plainDiscarded > this.#plainRuns * MOST_DISCARDED) {
      warnings.push({
        kind: 'mostly-discarded',
        message: `fc.pre rejected ${percent(this.#plainDiscarded / this.#plainRuns)} of generated inputs. Generate inputs that meet the condition.`,
      });
    }
    const generating = this.#generating / this.#plainRuns;
    if (isJudged && this.#slowlyGenerated > this.#plainRuns / 2) {
      warnings.push({
        kind: 'slow-generation',
        message: `Generating an input takes ${generating.toFixed(1)} ms, far longer than testing it. Look for a strict filter, a slow map or a large size.`,
      });
    }
    if (stability.reruns >= FEWEST_RUNS && stability.changed > stability.reruns * MOST_UNSTABLE) {
      warnings.push({
        kind: 'unstable-coverage',
        message:
          `${percent(stability.changed / stability.reruns)} of inputs reached other branches when run again. ` +
          'Reset caches and other shared state for each run, and fake the clock.',
      });
    }
    return warnings;
  }
}

function percent(share: number): string {
  return `${Math.floor(share * 100)}%`;
}
