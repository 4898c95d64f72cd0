import type { Comparison, Constants, Observation, Sensors, Watch } from '@longcheck/engine/observation';
import { constantsOf } from './constants.ts';
import type { UserFeedback } from './feedback.ts';
import type { HitOrder } from './hit-order.ts';
import type { Instruments } from './module-probes.ts';
import type { BranchFacts, Registry } from './registry.ts';

const NO_COMPARISONS: readonly Comparison[] = [];

/** The sensors, with what it takes to find the cause of a failure. */
export interface CodeSensors extends Sensors {
  readonly order: Pick<HitOrder, 'watch' | 'steps'>;
  factsOf(branch: number): BranchFacts;
}

export class ProbeSensors implements CodeSensors {
  readonly order: HitOrder;
  readonly #instruments: Instruments;
  readonly #feedback: UserFeedback;
  readonly #registry: Registry;

  constructor(instruments: Instruments, feedback: UserFeedback, registry: Registry) {
    this.#instruments = instruments;
    this.order = instruments.order;
    this.#feedback = feedback;
    this.#registry = registry;
  }

  begin(watch: Watch): void {
    const { counters, meters, tracer } = this.#instruments;
    // A run that was abandoned leaves its log behind.
    if (meters.tracing) tracer.log.take();
    counters.begin();
    meters.begin(watch);
    this.#feedback.begin();
  }

  end(): Observation {
    const { counters, meters, tracer } = this.#instruments;
    const comparisons = meters.tracing ? tracer.log.take() : NO_COMPARISONS;
    if (meters.tracing) this.order.end();
    const branchCount = counters.end();
    meters.end();
    this.#feedback.end();
    return {
      branches: counters.branches,
      branchCount,
      hits: counters.hits,
      totalHits: counters.totalHits,
      sites: meters.sites,
      siteCount: meters.siteCount,
      below: meters.below,
      above: meters.above,
      matches: meters.matches,
      comparisons,
      targets: this.#feedback.targets,
      events: this.#feedback.events,
      notes: this.#feedback.notes,
    };
  }

  settle(site: number): void {
    this.#instruments.meters.settle(site);
  }

  unsettleAll(): void {
    this.#instruments.meters.unsettleAll();
    // A function that was on the stack during the last search has counts under a flag that is down.
    this.#instruments.counters.collectOutside();
  }

  factsOf(branch: number): BranchFacts {
    return this.#registry.factsOf(branch);
  }

  constantsNear(branches: Iterable<number>): Constants {
    return constantsOf(this.#registry.byModule(branches));
  }
}
