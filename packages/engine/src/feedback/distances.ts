import type { Observation, Sensors } from '../observation.ts';
import type { Contender } from './contender.ts';
import type { Corpus } from './corpus.ts';
import type { Entry } from './entry.ts';
import { Goal } from './goal.ts';

/** Runs after which a site that has matched is no longer measured: the other side may not exist. */
const PATIENCE_ONCE_MATCHED = 200;

/**
 * The same for a site that has never matched and no longer comes closer, divided by the sites being
 * measured: a few cost nothing, and a hundred slow every run.
 */
const PATIENCE = 600_000;

/** Runs after which distances count as stalled, if no site has come closer. */
const PATIENCE_OF_ALL = 500;

/** A site that took this many steps closer before its operands met was reached by a climb, and not by luck. */
const STEPS_OF_ASCENT = 3;

/** An input that brought the operands together from one side. `depth > 30` needs one step more. */
export interface Boundary {
  readonly entry: Entry;
  rounds: number;
}

interface Site {
  readonly below: Goal;
  readonly above: Goal;
  hasMatched: boolean;
  isSettled: boolean;
  idleRuns: number;
  advances: number;
}

/** Keeps the inputs that bring the operands of a comparison closest, from each side, until they meet. */
export class DistanceFeedback {
  /** Of the sites that have yet to match. */
  readonly goals = new Set<Goal>();
  readonly boundaries: Boundary[] = [];
  readonly #sites: (Site | undefined)[] = [];
  readonly #sensors: Sensors;
  readonly #corpus: Corpus;
  #runsSinceAdvance = 0;

  constructor(sensors: Sensors, corpus: Corpus) {
    this.#sensors = sensors;
    this.#corpus = corpus;
  }

  get isAdvancing(): boolean {
    return this.#runsSinceAdvance < PATIENCE_OF_ALL;
  }

  judge(contender: Contender): void {
    this.#runsSinceAdvance++;
    const { sites, siteCount, below, above, matches } = contender.execution.observation;
    const hasFailed = contender.execution.status === 'failed';
    for (let at = 0; at < siteCount; at++) {
      const id = sites[at] as number;
      const site = (this.#sites[id] ??= newSite(id));
      if (site.isSettled) {
        continue;
      }
      site.idleRuns++;
      if (!site.hasMatched && (matches[id] as number) > 0) {
        this.#noteMatch(site, hasFailed ? undefined : contender);
      }
      if (!hasFailed) {
        this.#offer(site, site.below, contender, below[id] as number);
        this.#offer(site, site.above, contender, above[id] as number);
      }
      if (site.idleRuns > (site.hasMatched ? PATIENCE_ONCE_MATCHED : PATIENCE / siteCount)) {
        this.#settle(id, site);
      }
    }
  }

  hasMatched(site: number): boolean {
    return this.#sites[site]?.hasMatched === true;
  }

  #offer(site: Site, goal: Goal, contender: Contender, distance: number): void {
    // Once the operands have met, only a side never yet seen is news.
    if (-distance < goal.best || (site.hasMatched && goal.best > -Infinity)) {
      return;
    }
    if (goal.offer(contender, -distance)) {
      site.idleRuns = 0;
      if (!site.hasMatched) {
        site.advances++;
        this.#runsSinceAdvance = 0;
        this.goals.add(goal);
      }
    }
  }

  #noteMatch(site: Site, contender: Contender | undefined): void {
    site.hasMatched = true;
    site.idleRuns = 0;
    const entry = contender?.claim(undefined, 'discovery');
    const isOneSided = site.below.best === -Infinity || site.above.best === -Infinity;
    if (entry !== undefined && isOneSided && site.advances >= STEPS_OF_ASCENT) {
      this.boundaries.push({ entry, rounds: 0 });
    }
    for (const goal of [site.below, site.above]) {
      this.goals.delete(goal);
      this.#corpus.transfer(goal.holder, undefined);
      goal.holder = undefined;
    }
  }

  #settle(id: number, site: Site): void {
    site.isSettled = true;
    this.goals.delete(site.below);
    this.goals.delete(site.above);
    this.#sensors.settle(id);
  }
}

function newSite(id: number): Site {
  const closeness = (observation: Observation, distances: Float64Array): number => {
    if (!observation.sites.subarray(0, observation.siteCount).includes(id)) {
      return -Infinity;
    }
    return (observation.matches[id] as number) > 0 ? 0 : -(distances[id] as number);
  };
  return {
    below: new Goal((observation) => closeness(observation, observation.below)),
    above: new Goal((observation) => closeness(observation, observation.above)),
    hasMatched: false,
    isSettled: false,
    idleRuns: 0,
    advances: 0,
  };
}
