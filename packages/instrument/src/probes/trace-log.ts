import type { Comparison, Operand } from '@longcheck/engine/observation';

/** A site keeps its first comparisons and its last: a loop's end says most about its bound. */
const KEPT_FIRST = 24;
const KEPT_LAST = 8;

/** What one site has logged. It is used again in later runs, of which `run` names the latest. */
interface SiteLog {
  run: number;
  visits: number;
  /** How many comparisons it has added, kept or not. */
  added: number;
  /** Of those that are kept: what was compared, and where they are among the entries. */
  readonly firsts: Operand[];
  readonly seconds: Operand[];
  readonly positions: number[];
}

/** The distinct comparisons of one traced run. */
export class TraceLog {
  readonly #logs: (SiteLog | undefined)[] = [];
  #entries: (Comparison | undefined)[] = [];
  #run = 0;

  /** Counts a visit, and returns how many the site has had in this run. */
  visit(site: number): number {
    return ++this.#logOf(site).visits;
  }

  /** Whether the site has kept no comparison of this pair. */
  isNew(site: number, first: Operand, second: Operand): boolean {
    const { added, firsts, seconds } = this.#logOf(site);
    // From the newest, since a loop often repeats itself.
    for (let slot = Math.min(added, KEPT_FIRST + KEPT_LAST) - 1; slot >= 0; slot--) {
      if (isSame(firsts[slot]!, first) && isSame(seconds[slot]!, second)) return false;
    }
    return true;
  }

  /** `first` and `second` are the pair that `isNew` was asked about. */
  add(comparison: Comparison, first: Operand, second: Operand): void {
    const log = this.#logOf(comparison.site);
    const count = log.added++;
    const slot = count < KEPT_FIRST ? count : KEPT_FIRST + ((count - KEPT_FIRST) % KEPT_LAST);
    if (slot < count) this.#entries[log.positions[slot]!] = undefined;
    log.firsts[slot] = first;
    log.seconds[slot] = second;
    log.positions[slot] = this.#entries.length;
    this.#entries[this.#entries.length] = comparison;
  }

  /** Returns the comparisons, and starts afresh. */
  take(): Comparison[] {
    const comparisons = this.#entries.filter((entry) => entry !== undefined);
    this.#entries = [];
    this.#run++;
    return comparisons;
  }

  #logOf(site: number): SiteLog {
    while (this.#logs.length <= site) this.#logs[this.#logs.length] = undefined;
    const log = (this.#logs[site] ??= {
      run: -1,
      visits: 0,
      added: 0,
      firsts: [],
      seconds: [],
      positions: [],
    });
    if (log.run !== this.#run) {
      log.run = this.#run;
      log.visits = 0;
      log.added = 0;
    }
    return log;
  }
}

function isSame(left: Operand, right: Operand): boolean {
  return left === right || (Number.isNaN(left) && Number.isNaN(right));
}
