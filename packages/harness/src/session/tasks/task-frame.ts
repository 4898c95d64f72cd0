import { installProbes } from '@longcheck/instrument/probes/install';
import type { Symptom } from '@longcheck/protocol/finding';
import { overrunMessage, type Overrun } from '@longcheck/protocol/session/overruns';
import type { Tree } from '@longcheck/protocol/tree';
import { encodeTree } from '@longcheck/protocol/tree-codec';
import { Executor } from '../../driver/executor.ts';
import { setSeedingAside } from '../../driver/math-random.ts';
import { treeOf } from '../../driver/replay.ts';
import type { Eventually, RunResult, SearchHost, Subject } from '../../driver/subject.ts';
import { describeSymptom } from '../../driver/symptom.ts';
import { after } from '../../hook/eventually.ts';
import { now } from '../clock.ts';
import { Guard, type Failed, type GuardOptions } from '../guard/guard.ts';
import { runAllowingSetUp } from '../guard/set-up.ts';
import { lackIn } from '../needs/errors.ts';
import type { Outbox } from '../outbox.ts';
import { LAST_WORDS } from '../watchdog/cells.ts';
import type { Watchdog } from '../watchdog/watchdog.ts';
import { Aftermath } from './aftermath.ts';

/** A synchronous search can leave a rejection behind on each of a million runs. */
const MAX_LATE_ERRORS = 1000;

/** Which run this is: its place in the task, and its tree. */
export interface RunLabel {
  readonly index: number;
  readonly tree: Tree | string;
}

export type GuardManner = Pick<GuardOptions<RunLabel>, 'interruptible' | 'patient'>;

/** What every task has round its property: a guard, a host for the driver, and a line to the supervisor. */
export class TaskFrame {
  readonly guard: Guard<RunLabel>;
  readonly outbox: Outbox;
  readonly aftermath: Aftermath;
  /** The property under its guard. */
  readonly subject: Subject;
  /** What the latest `runAllowingSetUp` showed. */
  wasSlowOnce = false;
  /** The task sets this before each run. */
  label: RunLabel = { index: -1, tree: '' };
  readonly #subject: Subject;
  #lateErrors = 0;
  /** When the driver last read the clock, which it does before each run. Undefined outside a search. */
  #readAt: number | undefined;
  #pausedMilliseconds = 0;

  constructor(subject: Subject, outbox: Outbox, watchdog: Watchdog, manner: GuardManner) {
    this.#subject = subject;
    this.outbox = outbox;
    this.guard = new Guard(subject, watchdog, {
      ...manner,
      label: () => this.label,
      overran: (overrun) => this.#overran(overrun),
      late: (label, failure) => this.#late(label, failure),
    });
    this.aftermath = new Aftermath(subject, outbox);
    const tree = (): string => textOf(this.label.tree);
    const endRun = (result: RunResult): RunResult => {
      this.aftermath.endRun(result, tree);
      return result;
    };
    this.subject = {
      ...this.guard.subject,
      run: (args) => {
        this.aftermath.beginRun();
        return after(this.guard.subject.run(args), endRun);
      },
    };
    Reflect.set(globalThis, Symbol.for(LAST_WORDS), () => {
      const kind = watchdog.overrun() ?? 'hang';
      const error = new Error(overrunMessage(kind, watchdog.limits));
      const symptom = this.describe({ status: 'failed', kind, error });
      outbox.send({ type: 'last-words', symptom, tree: textOf(this.label.tree) });
    });
  }

  host(beforeRun: SearchHost['beforeRun'], emit: SearchHost['emit']): SearchHost {
    const { sensors, locate, setLoopGuard } = installProbes();
    setLoopGuard(this.guard.checkLoop);
    const searchTime = (): number => {
      this.#readAt = now();
      return this.#readAt - this.#pausedMilliseconds;
    };
    return { sensors, locate, now: searchTime, beforeRun, emit };
  }

  /** For a run that may be the first to need something slow. It takes no search time, unless it is discarded. */
  runAllowingSetUp(args: unknown[], stretch?: number): Eventually<RunResult> {
    const pausedUntil = now() - this.#pausedMilliseconds;
    let restoreSeeding: (() => void) | undefined;
    const argsAgain = (): unknown[] | undefined => {
      const { tree } = this.label;
      const decoded = typeof tree === 'string' ? treeOf({ tree }) : tree;
      restoreSeeding = setSeedingAside();
      return decoded && new Executor(this.#subject).rebuild(decoded)?.args;
    };
    return after(runAllowingSetUp(this.guard, this.subject, { args, argsAgain, stretch }), (run) => {
      restoreSeeding?.();
      this.wasSlowOnce = run.wasSlowOnce;
      if (run.wasSlowOnce || run.result.status !== 'discarded') {
        this.#pausedMilliseconds = now() - pausedUntil;
      }
      return run.result;
    });
  }

  close(): void {
    this.guard.close();
    this.aftermath.close();
  }

  describe({ kind, error }: Failed): Symptom {
    return describeSymptom(this.#subject, kind, error);
  }

  /** Waiting out a whole limit is not search time. It happens once, as the limit is then shortened. */
  #overran(overrun: Overrun): void {
    if (this.#readAt !== undefined) {
      this.#pausedMilliseconds += now() - this.#readAt;
      this.guard.expect([overrun]);
    }
  }

  #late({ index, tree }: RunLabel, failure: Failed): boolean {
    if (this.#lateErrors++ < MAX_LATE_ERRORS) {
      const propertyId = this.#subject.id;
      const symptom = this.describe(failure);
      this.aftermath.noteFailure(symptom, () => textOf(tree));
      this.outbox.send({
        type: 'late',
        propertyId,
        index,
        tree: textOf(tree),
        symptom,
        lack: lackIn(failure.error),
      });
    }
    return true;
  }
}

function textOf(tree: Tree | string): string {
  return typeof tree === 'string' ? tree : encodeTree(tree);
}
