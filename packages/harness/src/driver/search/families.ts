import { groupByCause, shareOrigin } from '@longcheck/judge/causes';
import { symptomKey } from '@longcheck/judge/symptoms';
import type { Symptom } from '@longcheck/protocol/finding';
import { isOverrun } from '@longcheck/protocol/session/overruns';
import type { Assignment } from '@longcheck/protocol/slice';
import type { CauseEvidence } from './evidence.ts';
import type { Experiments } from './experiments.ts';
import { storedFailure, type TrackedFailure } from './failure.ts';
import { Family } from './family.ts';

/** A property with more causes than this is broken, and more would bury the first. Each may have several symptoms. */
const MAX_CAUSES = 20;
const MAX_FAILURES = 50;

type Signed = Pick<Symptom, 'kind' | 'signature'>;

/** All the failures that a search knows of, by signature, and how many more it may take. */
export class Families {
  readonly #bySymptom = new Map<string, Family>();
  readonly #experiments: Experiments;
  readonly #maxFailures: number | undefined;
  readonly #seed: number;
  #newCount = 0;
  /** The new failures that share the cause of an earlier one. */
  #symptoms = new Set<TrackedFailure>();

  constructor(experiments: Experiments, { known, maxFailures }: Assignment, seed: number) {
    this.#experiments = experiments;
    this.#maxFailures = maxFailures;
    this.#seed = seed;
    for (const stored of known) {
      const failure = storedFailure(stored);
      this.add(stored, failure);
      if (failure.stored !== undefined && isOverrun(stored.kind)) {
        experiments.costly.add(failure.stored.root);
      }
    }
  }

  get all(): Family[] {
    return [...this.#bySymptom.values()];
  }

  get isFull(): boolean {
    return this.#newCount >= (this.#maxFailures ?? Math.min(MAX_FAILURES, MAX_CAUSES + this.#symptoms.size));
  }

  of(symptom: Signed): Family | undefined {
    return this.#bySymptom.get(symptomKey(symptom));
  }

  add(symptom: Signed, failure: TrackedFailure): Family {
    const family = this.of(symptom) ?? new Family(this.#experiments, symptom.signature, this.#seed);
    this.#bySymptom.set(symptomKey(symptom), family);
    family.members.push(failure);
    this.#newCount += Number(failure.origin !== undefined);
    return family;
  }

  /** Removes the held-back failures that passing runs have since made like another. */
  dropCleared(): void {
    for (const family of this.all) {
      for (const member of family.traced.toReversed()) {
        if (member.isHeldBack === true && family.akinTo(member.evidence, member) !== undefined) {
          family.members.splice(family.members.indexOf(member), 1);
          this.#newCount--;
        }
      }
    }
  }

  /** Whether the run goes wrong where some failure does, whatever that one's signature. */
  hasOriginOf(evidence: CauseEvidence): boolean {
    const cause = evidence.cause();
    return this.all.some(({ traced }) =>
      traced.some((member) => shareOrigin(member.evidence.cause(), cause)),
    );
  }

  /** Returns the new failures that are further symptoms, as their causes now stand. */
  regroup(): ReadonlySet<TrackedFailure> {
    const failures = [...this.#bySymptom].flatMap(([signature, { members }]) =>
      members.map((member, at) => ({ id: `${at} ${signature}`, signature, cause: member.cause, member })),
    );
    const groups = groupByCause(failures);
    const symptoms = failures.filter(
      ({ id, member }) => member.origin !== undefined && groups.get(id) !== id,
    );
    this.#symptoms = new Set(symptoms.map(({ member }) => member));
    return this.#symptoms;
  }
}
