import type { Comparison } from '../observation.ts';

/** More than a traced run keeps of one site. */
const STAGES_OF_SITE = 64;

/** How often the solver has worked on each place in the code. */
export class Wear {
  readonly #turns = new Map<number, number>();
  readonly #stages = new Map<Comparison, number>();

  /**
   * Takes the comparisons of the run that is worked on next. Where a loop checks a signature item by item,
   * the first item that is wrong counts as a place of its own, so that each step further is fresh.
   */
  begin(comparisons: readonly Comparison[]): void {
    const streaks = new Map<number, number>();
    this.#stages.clear();
    for (const comparison of comparisons) {
      const streak = streaks.get(comparison.site) ?? 0;
      if (comparison.kind !== 'equal' || streak < 0) {
        continue;
      }
      const isMet = comparison.left === comparison.right;
      streaks.set(comparison.site, isMet ? streak + 1 : -1);
      if (!isMet && streak > 0) {
        this.#stages.set(comparison, streak);
      }
    }
  }

  turnsAt(comparison: Comparison): number {
    return this.#turns.get(this.#placeOf(comparison)) ?? 0;
  }

  add(comparison: Comparison): void {
    this.#turns.set(this.#placeOf(comparison), this.turnsAt(comparison) + 1);
  }

  #placeOf(comparison: Comparison): number {
    return comparison.site * STAGES_OF_SITE + (this.#stages.get(comparison) ?? 0);
  }
}
