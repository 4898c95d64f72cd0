import type { Site } from './table.ts';

export const MAX_SITES = 1 << 20;

/** A site that has met only objects or `undefined` this often is not worth a call. */
const MAX_FRUITLESS_VISITS = 1000;

/** Distances at comparison sites, and the switches that instrumented code tests before it calls a probe. */
export class SiteMeters {
  readonly on = new Uint8Array(MAX_SITES);
  readonly definitions: Site[] = [];
  sites = new Uint32Array(0);
  siteCount = 0;
  below = new Float64Array(0);
  above = new Float64Array(0);
  matches = new Uint32Array(0);
  /** By site, how often this run has measured it. */
  visits = new Uint32Array(0);
  /** What `on` holds outside a traced run. */
  wanted = new Uint8Array(0);
  running = false;
  tracing = false;

  /** Counts up while a site gives nothing to measure; negative once it has given something. */
  #fruitless = new Int32Array(0);

  /** Returns the number of the module's first site. */
  add(sites: readonly Site[]): number {
    const base = this.definitions.length;
    for (const site of sites) this.definitions.push(site);
    if (this.definitions.length > this.sites.length) this.#grow(this.definitions.length * 2);
    this.#reset(base);
    return base;
  }

  begin(trace: boolean): void {
    const { sites, below, above, matches, visits } = this;
    for (let index = 0; index < this.siteCount; index++) {
      const site = sites[index]!;
      below[site] = Infinity;
      above[site] = Infinity;
      matches[site] = 0;
      visits[site] = 0;
    }
    this.siteCount = 0;
    this.end();
    this.running = true;
    this.tracing = trace;
    if (trace) this.on.fill(1, 0, this.definitions.length);
  }

  end(): void {
    if (this.tracing) this.on.set(this.wanted.subarray(0, this.definitions.length));
    this.running = false;
    this.tracing = false;
  }

  /** Notes `left - right`, or a stand-in for it with the same sign. */
  record(site: number, difference: number): void {
    if (!this.running) return;
    if (Number.isNaN(difference)) return this.recordNothing(site);
    if (this.visits[site]!++ === 0) {
      this.sites[this.siteCount++] = site;
      this.#fruitless[site] = -1;
    }
    if (difference === 0) this.matches[site]!++;
    else if (difference > 0) this.above[site] = Math.min(this.above[site]!, difference, Number.MAX_VALUE);
    else this.below[site] = Math.min(this.below[site]!, -difference, Number.MAX_VALUE);
  }

  recordNothing(site: number): void {
    if (this.#fruitless[site]! >= 0 && ++this.#fruitless[site]! > MAX_FRUITLESS_VISITS) this.settle(site);
  }

  settle(site: number): void {
    this.wanted[site] = 0;
    if (!this.tracing) this.on[site] = 0;
  }

  unsettleAll(): void {
    this.#reset(0);
  }

  #reset(from: number): void {
    for (let site = from; site < this.definitions.length; site++) {
      this.wanted[site] = this.definitions[site]!.measured ? 1 : 0;
      this.on[site] = this.tracing ? 1 : this.wanted[site]!;
      this.#fruitless[site] = 0;
    }
  }

  #grow(capacity: number): void {
    this.sites = copyInto(new Uint32Array(capacity), this.sites);
    this.below = copyInto(new Float64Array(capacity).fill(Infinity), this.below);
    this.above = copyInto(new Float64Array(capacity).fill(Infinity), this.above);
    this.matches = copyInto(new Uint32Array(capacity), this.matches);
    this.visits = copyInto(new Uint32Array(capacity), this.visits);
    this.wanted = copyInto(new Uint8Array(capacity), this.wanted);
    this.#fruitless = copyInto(new Int32Array(capacity), this.#fruitless);
  }
}

function copyInto<Target extends { set(items: ArrayLike<number>): void }>(
  target: Target,
  items: ArrayLike<number>,
): Target {
  target.set(items);
  return target;
}
