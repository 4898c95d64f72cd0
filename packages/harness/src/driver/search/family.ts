import { pathWith } from '@longcheck/engine/feedback/feedback';
import { compareCauses } from '@longcheck/judge/causes';
import type { Finding } from '@longcheck/protocol/finding';
import { compareChoices } from '@longcheck/protocol/simpler';
import type { FailingRun } from '../failing-run.ts';
import type { Task } from '../task.ts';
import { CauseEvidence } from './evidence.ts';
import type { Experiments } from './experiments.ts';
import type { TrackedFailure, FoundBy } from './failure.ts';
import type { ObservedRun } from './observed-runs.ts';
import { Variants } from './variants.ts';

const MAX_SAMPLES = 64;

interface Sample {
  readonly failingRun: FailingRun;
  readonly origin: FoundBy;
}

function bySimplicity(left: Sample, right: Sample): number {
  return compareChoices(left.failingRun.input.root, right.failingRun.input.root);
}

/** The failures that share one signature, and the failing runs that may show one more. */
export class Family {
  readonly members: TrackedFailure[] = [];
  readonly variants: Variants;
  readonly #signature: string;
  readonly #experiments: Experiments;
  readonly #incidental = new Set<number>();
  /** The simplest failing run for each set of branches that no passing run had reached. */
  #samples = new Map<number, Sample>();
  readonly #inquired: FailingRun[] = [];
  #hasTracedStored = false;

  constructor(experiments: Experiments, signature: string, salt: number) {
    this.#signature = signature;
    this.#experiments = experiments;
    this.variants = new Variants(salt);
  }

  /** The members that fail here, and so can be compared with. */
  get traced(): (TrackedFailure & { evidence: CauseEvidence })[] {
    return this.members.filter(
      (member): member is TrackedFailure & { evidence: CauseEvidence } => !!member.evidence,
    );
  }

  /** How many samples have been shrunk to see whether they have a cause of their own. */
  get inquiries(): number {
    return this.#inquired.length;
  }

  /** Runs the stored examples under the probes, once, so that like is compared with like. */
  *traceStored(): Task<void> {
    for (const member of this.#hasTracedStored ? [] : this.members) {
      const built =
        member.stored?.kind === 'falsified' && this.#experiments.bench.executor.rebuild(member.stored);
      const failingRun = built ? (yield* this.#experiments.run(built))?.failingRun : undefined;
      if (failingRun?.symptom.signature === this.#signature) {
        member.evidence = yield* this.trace(failingRun);
      }
    }
    this.#hasTracedStored = true;
  }

  trace(failingRun: FailingRun): Task<CauseEvidence | undefined> {
    return CauseEvidence.trace(this.#experiments, this.#incidental, failingRun);
  }

  note(run: ObservedRun, failingRun: FailingRun, origin: FoundBy): void {
    if (failingRun.symptom.kind !== 'falsified') {
      return;
    }
    this.variants.offer(run, failingRun);
    // Runs that a member explains may be many, and must leave room for one that none does.
    const room = MAX_SAMPLES - this.#samples.size;
    if (room > MAX_SAMPLES / 2 || (room > 0 && this.explaining(failingRun) === undefined)) {
      this.#sample({ failingRun, origin });
    }
  }

  /** The samples that have had no inquiry, simplest first. As more runs pass, more of them come to be alike. */
  samples(): Sample[] {
    const earlier = [...this.#samples.values()];
    this.#samples = new Map();
    earlier.forEach((sample) => this.#sample(sample));
    for (const failingRun of this.#inquired) {
      this.#samples.delete(this.#keyOf(failingRun));
    }
    const samples = [...this.#samples.values()].sort(bySimplicity);
    this.#samples = new Map(
      samples.slice(0, MAX_SAMPLES / 2).map((kept) => [this.#keyOf(kept.failingRun), kept]),
    );
    return samples;
  }

  noteInquiry(failingRun: FailingRun): void {
    this.#inquired.push(failingRun);
  }

  /** The member at whose own code the run leaves that of passing runs, unless that is only an alarm. */
  explaining({ branches }: FailingRun): TrackedFailure | undefined {
    const { sensors } = this.#experiments.bench.host;
    return this.traced.find(({ evidence }) => {
      const [first] = evidence.ownCode();
      return first !== undefined && !sensors.factsOf(first).piece.isAlarm && branches.includes(first);
    });
  }

  /** The member whose example the run could be. Without evidence the symptom decides. */
  keeperOf(failingRun: FailingRun): TrackedFailure | undefined {
    const { traced } = this;
    return traced.length === 0
      ? this.members.find(({ stored }) => stored?.kind !== 'falsified')
      : traced.find(({ evidence }) => this.keepsCause(evidence, failingRun));
  }

  /** The member that a variant is filed under. */
  ownerOf(failingRun: FailingRun): TrackedFailure | undefined {
    return this.keeperOf(failingRun) ?? this.explaining(failingRun) ?? this.traced[0];
  }

  /** Whether a run may stand in for the one that the evidence is from. */
  keepsCause(evidence: CauseEvidence, { branches }: FailingRun): boolean {
    const { sensors } = this.#experiments.bench.host;
    const [first] = evidence.ownCode();
    const isNew = (branch: number): boolean => !evidence.failingRun.branches.includes(branch);
    if (first !== undefined && !branches.includes(first)) {
      return false;
    }
    if (first === undefined || sensors.factsOf(first).piece.isAlarm) {
      return !branches.some((branch) => evidence.isSuspect(branch) && isNew(branch));
    }
    return !this.traced.some(({ evidence: other }) => {
      const [its] = other.ownCode();
      return its !== undefined && branches.includes(its) && isNew(its);
    });
  }

  /** A member whose cause is not clearly another, other than `self`. */
  akinTo(evidence: CauseEvidence, self?: TrackedFailure): TrackedFailure | undefined {
    const cause = evidence.cause();
    return this.traced.find(
      (member) => member !== self && compareCauses(member.evidence.cause(), cause) !== 'different',
    );
  }

  /** Failures that have been told as two keep the causes that show it. */
  refreshCauses(): void {
    const examined = this.traced.filter(
      ({ evidence, result }) => evidence.isExamined && result !== undefined,
    );
    const areApart = examined.every(
      (member) =>
        member.suspect === undefined || member.isHeldBack === true || !this.akinTo(member.evidence, member),
    );
    for (const member of examined.filter(({ cause }) => areApart || cause === undefined)) {
      member.cause = member.evidence.cause();
    }
  }

  /** What files a finding under this member. */
  filingOf(failure: TrackedFailure): Pick<Finding, 'cause' | 'kinship'> {
    const { id, suspect, evidence, cause } = failure;
    const different = this.traced.flatMap((other) =>
      other.id !== undefined &&
      other !== failure &&
      compareCauses(other.evidence.cause(), evidence?.cause()) === 'different'
        ? [other.id]
        : [],
    );
    const kinship = { different, ...(id === undefined ? { suspect } : { same: id }) };
    return { ...(cause && { cause }), ...((id ?? suspect) !== undefined && { kinship }) };
  }

  #sample(sample: Sample): void {
    const key = this.#keyOf(sample.failingRun);
    const held = this.#samples.get(key);
    if (held === undefined || bySimplicity(sample, held) < 0) {
      this.#samples.set(key, sample);
    }
  }

  #keyOf({ branches }: FailingRun): number {
    let key = 0;
    for (const branch of branches) {
      if (!this.#experiments.hasPassed(branch) && !this.#incidental.has(branch)) {
        key = pathWith(key, branch);
      }
    }
    return key;
  }
}
