import type { Observation, Sensors } from '../observation.ts';
import { PATIENCE_OF_ALL, PATIENCE_OF_SITES, PATIENCE_ONCE_MATCHED } from '../tuning/feedback.ts';
import type { CorpusCandidate } from './contender.ts';
import type { Corpus } from './corpus.ts';
import { Goal } from './goal.ts';

interface Site {
  readonly below: Goal;
  readonly above: Goal;
  hasMatched: boolean;
  isSettled: boolean;
  idleRuns: number;
}

/** Keeps the inputs that bring the operands of a comparison closest, from each side, until they meet. */
export class DistanceFeedback {
  /** Of the sites that have yet to match. */
  readonly goals = new Set<Goal>();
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

  judge(contender: CorpusCandidate): void {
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
      if (site.idleRuns > (site.hasMatched ? PATIENCE_ONCE_MATCHED : PATIENCE_OF_SITES / siteCount)) {
        this.#settle(id, site);
      }
    }
  }

  hasMatched(site: number): boolean {
    return this.#sites[site]?.hasMatched === true;
  }

  #offer(site: Site, goal: Goal, contender: CorpusCandidate, distance: number): void {
    // Once the operands have met, only a side never yet seen is news.
    if (-distance < goal.best || (site.hasMatched && goal.best > -Infinity)) {
      return;
    }
    if (goal.offer(contender, -distance)) {
      site.idleRuns = 0;
      if (!site.hasMatched) {
        this.#runsSinceAdvance = 0;
        this.goals.add(goal);
      }
    }
  }

  #noteMatch(site: Site, contender: CorpusCandidate | undefined): void {
    site.hasMatched = true;
    site.idleRuns = 0;
    contender?.claim(undefined, 'discovery');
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
  };
}
