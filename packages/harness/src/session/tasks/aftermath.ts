import type { Symptom } from '@longcheck/protocol/finding';
import type { RunNeeds } from '@longcheck/protocol/session/message';
import type { RunResult, Subject } from '../../driver/subject.ts';
import { describeSymptom } from '../../driver/symptom.ts';
import { BuiltIns } from '../guard/built-ins.ts';
import { Connections } from '../needs/connections.ts';
import { lackIn } from '../needs/errors.ts';
import type { Outbox } from '../outbox.ts';
import { realmOf } from '../realm.ts';

/** Looks at what each run of a property has left behind and what it lacked, and tells the supervisor. */
export class Aftermath {
  /** A run has failed or polluted the process, so no other property may use it. */
  isSpent = false;
  hasFailed = false;
  readonly #subject: Subject;
  readonly #outbox: Outbox;
  readonly #builtIns: BuiltIns;
  readonly #connections = new Connections();
  readonly #lacking = new Set<string>();

  constructor(subject: Subject, outbox: Outbox) {
    this.#subject = subject;
    this.#outbox = outbox;
    this.#builtIns = new BuiltIns(realmOf(subject));
  }

  beginRun(): void {
    this.#connections.beginRun();
  }

  /** `tree` gives the run's input. */
  endRun(result: RunResult, tree: () => string): void {
    if (result.status !== 'failed') {
      if (this.#builtIns.looksPolluted) {
        this.#repair();
      }
      return;
    }
    this.#builtIns.repair();
    const lack = lackIn(result.error);
    const isLacking = lack !== undefined || this.#connections.unreached.size > 0;
    if (this.hasFailed && !isLacking) {
      return;
    }
    const symptom = describeSymptom(this.#subject, result.kind, result.error);
    this.noteFailure(symptom, tree);
    const { signature } = symptom;
    if (isLacking && !this.#lacking.has(signature)) {
      this.#lacking.add(signature);
      this.#outbox.send({ type: 'lacking', propertyId: this.#subject.id, signature, lack });
    }
  }

  noteFailure({ signature }: Symptom, tree: () => string): void {
    if (!this.hasFailed) {
      this.hasFailed = this.isSpent = true;
      this.#outbox.send({
        type: 'spent',
        propertyId: this.#subject.id,
        failure: { signature, tree: tree() },
      });
    }
  }

  /** Of the latest run, which threw `error`. */
  needsOf(error: unknown): RunNeeds {
    const { reached, unreached } = this.#connections;
    return { lack: lackIn(error), reached: [...reached], unreached: [...unreached] };
  }

  close(): void {
    this.#repair();
    this.#connections.close();
  }

  #repair(): void {
    if (this.#builtIns.repair() && !this.isSpent) {
      this.isSpent = true;
      this.#outbox.send({ type: 'spent', propertyId: this.#subject.id });
    }
  }
}
