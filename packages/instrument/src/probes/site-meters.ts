import type { Watch } from '@longcheck/engine/observation';
import type { Site } from './table.ts';

export const MAX_SITES = 1 << 20;

/** A site that meets nothing to measure this often in a row rests, until a traced run finds something there. */
const MAX_FRUITLESS_VISITS = 1000;
/** A look-up or a search in a text costs far more than an operator, so a run measures only its first few. */
const MAX_COSTLY_VISITS = 8;

/** Distances at comparison sites, and the switches that instrumented code tests before it calls a probe. */
export class SiteMeters {
  readonly on = new Uint8Array(MAX_SITES);
  readonly definitions: Site[] = [];
  sites = new Uint32Array(0);
  siteCount = 0;
  below = new Float64Array(0);
  above = new Float64Array(0);
  matches = new Uint32Array(0);
  /** By site, 1 if it has distances and is not settled. */
  wanted = new Uint8Array(0);

  #running = false;
  #watch: Watch = 'distances';
  /** What `on` holds while distances are watched. */
  #awake = new Uint8Array(0);
  #listed = new Uint8Array(0);
  #fruitless = new Int32Array(0);
  /** Tickets only count up, and each run starts above the last one's, so they need no clearing. */
  #tickets = new Float64Array(0);
  #firstTicket = 0;

  get tracing(): boolean {
    return this.#watch === 'comparisons';
  }

  /** Returns the number of the module's first site. */
  add(sites: readonly Site[]): number {
    const base = this.definitions.length;
    for (const site of sites) this.definitions.push(site);
    if (this.definitions.length > this.sites.length)
      this.#grow(Math.min(MAX_SITES, this.definitions.length * 2));
    this.#reset(base);
    if (this.tracing) this.on.fill(1, base, this.definitions.length);
    return base;
  }

  begin(watch: Watch): void {
    const { sites, below, above, matches } = this;
    for (let index = 0; index < this.siteCount; index++) {
      const site = sites[index]!;
      below[site] = Infinity;
      above[site] = Infinity;
      matches[site] = 0;
      this.#listed[site] = 0;
    }
    this.siteCount = 0;
    this.#firstTicket += MAX_COSTLY_VISITS;
    this.#running = true;
    this.#switchTo(watch);
  }

  end(): void {
    this.#running = false;
    if (this.tracing) this.#switchTo('branches');
  }

  /** For the rest of a traced run, calls the site's probe only if it is being measured. */
  stopTracing(site: number): void {
    this.on[site] = this.#awake[site]!;
  }

  /** Notes `left - right`, or a stand-in for it with the same sign. */
  record(site: number, difference: number): void {
    if (!this.#running) return;
    if (Number.isNaN(difference)) return this.recordNothing(site);
    this.#fruitless[site] = 0;
    if (this.#listed[site] === 0) {
      this.#listed[site] = 1;
      this.sites[this.siteCount++] = site;
      this.#setAwake(site, 1);
    }
    if (difference === 0) this.matches[site]!++;
    else if (difference > 0) this.above[site] = Math.min(this.above[site]!, difference, Number.MAX_VALUE);
    else this.below[site] = Math.min(this.below[site]!, -difference, Number.MAX_VALUE);
  }

  recordNothing(site: number): void {
    if (++this.#fruitless[site]! > MAX_FRUITLESS_VISITS && this.#listed[site] === 0) this.#setAwake(site, 0);
  }

  /** Whether this run may make one more costly measurement at the site. */
  mayMeasureCostly(site: number): boolean {
    const ticket = Math.max(this.#tickets[site]!, this.#firstTicket);
    if (!this.#running || this.wanted[site] === 0 || ticket === this.#firstTicket + MAX_COSTLY_VISITS)
      return false;
    this.#tickets[site] = ticket + 1;
    return true;
  }

  settle(site: number): void {
    this.wanted[site] = 0;
    this.#setAwake(site, 0);
  }

  unsettleAll(): void {
    this.#reset(0);
  }

  #reset(from: number): void {
    for (let site = from; site < this.definitions.length; site++) {
      this.wanted[site] = this.definitions[site]!.measured ? 1 : 0;
      this.#setAwake(site, this.wanted[site]!);
      this.#fruitless[site] = 0;
    }
  }

  #setAwake(site: number, awake: number): void {
    this.#awake[site] = awake;
    if (this.#watch === 'distances') this.on[site] = awake;
  }

  #switchTo(watch: Watch): void {
    if (watch === this.#watch && !this.tracing) return;
    this.#watch = watch;
    if (watch === 'distances') this.on.set(this.#awake);
    else this.on.fill(this.tracing ? 1 : 0, 0, this.definitions.length);
  }

  #grow(capacity: number): void {
    this.sites = copyInto(new Uint32Array(capacity), this.sites);
    this.below = copyInto(new Float64Array(capacity).fill(Infinity), this.below);
    this.above = copyInto(new Float64Array(capacity).fill(Infinity), this.above);
    this.matches = copyInto(new Uint32Array(capacity), this.matches);
    this.#awake = copyInto(new Uint8Array(capacity), this.#awake);
    this.#listed = copyInto(new Uint8Array(capacity), this.#listed);
    this.#tickets = copyInto(new Float64Array(capacity), this.#tickets);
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
