import type { Comparison } from '../observation.ts';

/** More than a traced run keeps of one site. */
const STREAKS_OF_SITE = 64;

/** How often the solver has worked on each place in the code. */
export class SolveCounts {
  readonly #counts = new Map<number, number>();
  readonly #streaks = new Map<Comparison, number>();

  /**
   * Takes the comparisons of the run that is worked on next. Where a loop checks a signature item by item,
   * the first item that is wrong counts as a place of its own, so that each step further is fresh.
   */
  begin(comparisons: readonly Comparison[]): void {
    const streaks = new Map<number, number>();
    this.#streaks.clear();
    for (const comparison of comparisons) {
      const streak = streaks.get(comparison.site) ?? 0;
      if (comparison.kind !== 'equal' || streak < 0) {
        continue;
      }
      const isMet = comparison.left === comparison.right;
      streaks.set(comparison.site, isMet ? streak + 1 : -1);
      if (!isMet && streak > 0) {
        this.#streaks.set(comparison, streak);
      }
    }
  }

  of(comparison: Comparison): number {
    return this.#counts.get(this.#keyOf(comparison)) ?? 0;
  }

  add(comparison: Comparison): void {
    this.#counts.set(this.#keyOf(comparison), this.of(comparison) + 1);
  }

  #keyOf(comparison: Comparison): number {
    return comparison.site * STREAKS_OF_SITE + (this.#streaks.get(comparison) ?? 0);
  }
}
