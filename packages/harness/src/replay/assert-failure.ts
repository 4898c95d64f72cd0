import { describeSurroundings } from '@longcheck/judge/surroundings';
import type { Finding } from '@longcheck/protocol/finding';
import { propertyId } from '@longcheck/protocol/ids';
import type { PropertyInfo } from '@longcheck/protocol/property';
import { plain } from '@longcheck/protocol/terminal-text';
import { captureByRunning, captureGenerated, captureShrunk } from '../driver/capture.ts';
import type { Eventually } from '../driver/subject.ts';
import type { AssertCall, FailedRun } from '../hook/assert-call.ts';
import { cannotBeCaught, mayBeCaught } from '../hook/catchers.ts';
import { after, recovering } from '../hook/eventually.ts';
import { fingerprint } from '../hook/fingerprint.ts';
import { isSnapshotMismatch, SNAPSHOTS_REASON, takesSnapshots } from '../hook/snapshots.ts';
import { idleSubject, withSubject } from '../hook/subject.ts';
import { withoutStubsThroughout } from '../originals/prototypes.ts';
import { describeProperty, notify } from './messages.ts';
import type { ReplayStore } from './store.ts';
import { TestEnd } from './test-end.ts';

/** Well inside the shortest default time limit of a runner, which is Mocha's two seconds. */
const SHRINK_MILLISECONDS = 500;

const SEARCH_INSTEAD = '`npx longcheck fuzz` can find and store it.';

/** A finding, or why there is none. */
type Capture = Finding | string;

/**
 * The failure that one real assert has met. It is held at once, in case the process dies, and stored if its test
 * fails. The predicate runs again only where that test is bound to fail, since one that passes may count its runs.
 */
export class AssertFailure {
  readonly #call: AssertCall;
  readonly #store: ReplayStore;
  readonly #end: TestEnd;
  #first: FailedRun | undefined;
  #latest: FailedRun | undefined;
  #generated: Capture = '';
  /** What running it again gave. */
  #rerun: Capture | undefined;
  #withdraw: (() => void) | undefined;
  #mayRun: boolean;
  #hasAssertEnded = false;

  constructor(call: AssertCall, store: ReplayStore) {
    this.#call = call;
    this.#store = store;
    this.#mayRun = call.parameters.interruptAfterTimeLimit === undefined;
    // Now, because an assert may outlast a test that times out.
    this.#end = TestEnd.of(call.scope.test);
  }

  readonly notice = (run: FailedRun): void => {
    // fast-check goes on after a failure that was only recorded, and shrinks the first that is thrown.
    const isNew =
      this.#first === undefined || (this.#first.manner === 'recorded' && run.manner !== 'recorded');
    if (this.#end.hasCome || !(isNew || run.shrunk !== undefined)) {
      return;
    }
    if (this.#first === undefined) {
      // node:test counts a subtest's failure against its parent only after this.
      this.#end.listen(({ status }) =>
        this.#testEnded(status === 'failed' || (status === 'passed' && run.manner !== 'thrown')),
      );
    }
    this.#latest = run;
    if (isNew) {
      // Each further failure would be one more in the runner's report.
      this.#mayRun &&=
        run.manner === 'thrown' || this.#call.scope.test?.watchSoftFailures?.().erase !== undefined;
      this.#first = run;
      this.#generated = attempt(() => this.#captureFirst(run));
      attempt(() => this.#hold(this.#generated));
    }
  };

  /** Another run would overlap one that fast-check has given up on, and might take as long. */
  readonly forbidRuns = (): void => {
    this.#mayRun = false;
  };

  /** Call it before the assert's outcome is handed on, while all that the predicate needs is still in place. */
  assertEnded(hasThrown: boolean): Eventually<void> {
    this.#hasAssertEnded = true;
    const call = this.#call;
    const first = this.#first;
    if (first === undefined || this.#end.hasCome) {
      return undefined;
    }
    const rerun = (): Eventually<void> => {
      const { generation, manner } = first;
      if (call.scope.test === undefined) {
        return mayBeCaught(call.site) ? undefined : this.#say(`It is outside any test. ${SEARCH_INSTEAD}`);
      }
      const isDoomed =
        manner !== 'thrown' || (hasThrown && (call.hasRun || cannotBeCaught(call.site, call.isAsync)));
      if (!isDoomed || !this.#mayRun || generation === undefined || this.#generated === SNAPSHOTS_REASON) {
        return undefined;
      }
      const deadline = Date.now() + SHRINK_MILLISECONDS;
      const isOutOfTime = (): boolean => this.#end.hasCome || Date.now() > deadline;
      return after(
        withSubject(call, this.#store.root, (subject) =>
          captureByRunning(subject, generation, this.#shrunk(), isOutOfTime),
        ),
        (result) => {
          if (result !== 'seeding') {
            this.#rerun = result === 'passes' ? 'Its input did not fail again by itself.' : result;
          }
        },
      );
    };
    // What fast-check itself saw is stored then.
    return recovering(
      () => withoutStubsThroughout(rerun),
      () => undefined,
    );
  }

  #captureFirst(run: FailedRun): Capture {
    if (takesSnapshots(this.#call) || isSnapshotMismatch(run.error)) {
      return SNAPSHOTS_REASON;
    }
    if (run.generation === undefined) {
      return "Its input is one of the assert's own `examples`, which every run tries.";
    }
    return (
      captureGenerated(idleSubject(this.#call, this.#store.root), run.generation, run) ??
      `Its input draws values during the run, and could not be run again here. ${SEARCH_INSTEAD}`
    );
  }

  #hold(capture: Capture): void {
    const { site, scope } = this.#call;
    this.#withdraw?.();
    // A process that dies leaves no outcome to go by, so there the look of the test decides.
    const isFailure = typeof capture !== 'string' && describeSurroundings(capture) === undefined;
    const isHeld = isFailure && scope.test !== undefined && !mayBeCaught(site);
    this.#withdraw = isHeld ? this.#store.hold?.(this.#info(), capture) : undefined;
  }

  #testEnded(hasFailed: boolean): void {
    if (hasFailed) {
      const problem = attempt(() => this.#record(this.#rerun ?? this.#smallestSeen()));
      if (problem !== undefined) {
        this.#say(problem);
      }
    }
    attempt(() => this.#withdraw?.());
  }

  #smallestSeen(): Capture {
    if (!this.#hasAssertEnded && mayBeCaught(this.#call.site)) {
      return 'Its test ended before its fc.assert did, and may expect that to fail.';
    }
    return this.#shrunk() ?? this.#generated;
  }

  /** As far as fast-check has shrunk it. */
  #shrunk(): Finding | undefined {
    const run = this.#latest;
    if (run?.shrunk === undefined || this.#generated === SNAPSHOTS_REASON) {
      return undefined;
    }
    const { shrunk, generation } = run;
    const capture = attempt(() =>
      captureShrunk(idleSubject(this.#call, this.#store.root), shrunk, run, generation),
    );
    return typeof capture === 'string' ? undefined : capture;
  }

  /** Returns why the failure is not stored, if it is not. */
  #record(capture: Capture): string | undefined {
    if (typeof capture === 'string') {
      return capture;
    }
    const lack = describeSurroundings(capture);
    if (lack === undefined) {
      this.#store.record(this.#info(), capture);
    }
    return lack;
  }

  #info(): PropertyInfo {
    const { identity } = this.#call;
    return { ...identity, id: propertyId(identity), fingerprint: fingerprint(this.#call) };
  }

  #say(reason: string): void {
    notify(`the failure of ${describeProperty(this.#call.identity)} is not stored. ${plain(reason)}`);
  }
}

/** Gives an error as its text, so that nothing here changes how a test ends. */
function attempt<Result>(action: () => Result): Result | string {
  try {
    return action();
  } catch (error) {
    return String(error);
  }
}
