import {
  describeForeignBuild,
  explainLoadError,
  type ForeignBuild,
} from '@longcheck/judge/surroundings/native-packages';
import type { SliceEvent } from '@longcheck/protocol/slice';
import { TestProblems } from '@longcheck/protocol/test-problems';
import type { ForeignPackages } from './snapshots/foreign-packages.ts';
import { HERE } from './snapshots/platform.ts';

/** Adds to a slice's events what only the worker knows: that the snapshot's native packages are another platform's. */
export class NativeTrouble {
  readonly #foreign: ForeignBuild;
  readonly #problems = new TestProblems();
  readonly #stricken = new Set<string>();

  constructor(foreign: ForeignPackages) {
    this.#foreign = { ...foreign, here: HERE };
  }

  correct(event: SliceEvent): SliceEvent {
    this.#problems.note(event);
    if (event.type === 'load-error') {
      return { ...event, message: explainLoadError(event.message, event.output, this.#foreign) };
    }
    if (event.type === 'unsearchable') {
      return { ...event, reason: describeForeignBuild(event.reason, this.#foreign) ?? event.reason };
    }
    if (event.type === 'report' && this.#stricken.has(event.propertyId)) {
      return { ...event, report: { ...event.report, stoppedBy: 'health' } };
    }
    if (event.type !== 'failure' && event.type !== 'verdict') {
      return event;
    }
    const symptom = event.type === 'failure' ? event.finding : event.symptom;
    const reason = symptom && describeForeignBuild(symptom.message, this.#foreign);
    if (reason === undefined) {
      return event;
    }
    this.#stricken.add(event.propertyId);
    return this.#problems.of(event.propertyId, reason);
  }
}
