import type { Comparison, Operand } from '@longcheck/engine/observation';

/** A site keeps its first comparisons and its last: a loop's end says most about its bound. */
const KEPT_FIRST = 24;
const KEPT_LAST = 8;
/** After this many visits a site is no longer looked at, so that a hot loop cannot stall a traced run. */
const MAX_VISITS = 8192;

interface SiteLog {
  visits: number;
  /** What was compared: the second operands, by first operand. */
  readonly seen: Map<Operand, Set<Operand>>;
  /** Indexes into the entries. */
  readonly kept: number[];
}

/** The distinct comparisons of one traced run. */
export class TraceLog {
  readonly #logs = new Map<number, SiteLog>();
  #entries: (Comparison | undefined)[] = [];

  /** Counts a visit, and says whether the site is still worth looking at. */
  visit(site: number): boolean {
    return ++this.#logOf(site).visits <= MAX_VISITS;
  }

  /** True the first time that a site is asked about this pair. */
  isNew(site: number, first: Operand, second: Operand): boolean {
    const { seen } = this.#logOf(site);
    const seconds = seen.get(first) ?? new Set();
    if (seconds.has(second)) return false;
    seen.set(first, seconds.add(second));
    return true;
  }

  add(comparison: Comparison): void {
    const { kept } = this.#logOf(comparison.site);
    if (kept.length === KEPT_FIRST + KEPT_LAST) this.#entries[kept.splice(KEPT_FIRST, 1)[0]!] = undefined;
    kept.push(this.#entries.length);
    this.#entries.push(comparison);
  }

  /** Returns the comparisons, and starts afresh. */
  take(): Comparison[] {
    const comparisons = this.#entries.filter((entry) => entry !== undefined);
    this.#entries = [];
    this.#logs.clear();
    return comparisons;
  }

  #logOf(site: number): SiteLog {
    let log = this.#logs.get(site);
    if (log === undefined) {
      log = { visits: 0, seen: new Map(), kept: [] };
      this.#logs.set(site, log);
    }
    return log;
  }
}
