import { realpathSync } from 'node:fs';
import { join } from 'node:path';
import type { Probes } from '@longcheck/instrument/probes/install';
import { propertyId } from '@longcheck/protocol/ids';
import { inProcessAdapters } from '@longcheck/runners/in-process/in-process-adapters';
import type { TestScope } from '@longcheck/runners/in-process/tracker';
import type { JobOptions } from '@longcheck/runners/job-options';
import type { Eventually } from '../../driver/subject.ts';
import { withoutStubsThroughout } from '../../originals/prototypes.ts';
import type { AssertCall, AssertListener } from '../assert-call.ts';
import { mayBeCaught } from '../catchers.ts';
import { after, ensuring, recovering } from '../eventually.ts';
import { fingerprint } from '../fingerprint.ts';
import { testName } from '../identity.ts';
import type { JobHandler } from '../job-handler.ts';
import { SNAPSHOTS_REASON, takesSnapshots, untilSnapshotMismatch } from '../snapshots.ts';
import { withSubject } from '../subject.ts';
import { discardWithoutStacks } from './discards.ts';
import { type AssertRecord, judgeTest } from './expectations.ts';
import { correctStackColumns } from './stack-columns.ts';
import { beginWork, endWork } from './time-limits.ts';

// Taken before a test can fake it.
const { setImmediate } = globalThis;

interface TestRecord {
  readonly asserts: AssertRecord[];
  /** Once one assert of a test gets a second look, so do those after it. */
  runsForReal: boolean;
  isExplained: boolean;
}

/** Hands the properties of one test file to a job. */
export class JobListener implements AssertListener {
  readonly #job: JobOptions;
  readonly #path: string;
  readonly #probes: Probes | undefined;
  readonly #handler: () => JobHandler;
  readonly #records = new WeakMap<object, TestRecord>();
  readonly #explained = new Set<string>();
  #queue: Promise<unknown> = Promise.resolve();

  constructor(job: JobOptions, probes: Probes | undefined, handler: () => JobHandler) {
    this.#job = job;
    this.#path = realpathSync(join(job.root, job.file));
    this.#probes = probes;
    this.#handler = handler;
  }

  /** A runner may take the file's name for a pattern, and run others too. */
  isJobsFile(path: string | undefined): boolean {
    return path === this.#path || path === join(this.#job.root, this.#job.file);
  }

  testStarted(scope: TestScope): void {
    if (this.isJobsFile(scope.file)) {
      this.#handler().testStarted(testName(scope));
      this.#recordOf(scope);
    }
  }

  passedOver(scope: TestScope, reason: string): void {
    const name = testName(scope);
    const key = JSON.stringify([name, reason]);
    if (this.isJobsFile(scope.file) && !this.#explained.has(key)) {
      this.#explained.add(key);
      this.#recordOf(scope).isExplained = true;
      this.#handler().unsearchable(name, reason);
    }
  }

  assert(call: AssertCall): unknown {
    if (!this.isJobsFile(call.scope.file)) {
      return call.isAsync ? Promise.resolve() : undefined;
    }
    if (takesSnapshots(call)) {
      this.passedOver(call.scope, SNAPSHOTS_REASON);
      return call.proceed();
    }
    const record = this.#recordOf(call.scope);
    const caught: AssertRecord = { propertyId: propertyId(call.identity), state: 'taken', isSettled: false };
    record.asserts.push(caught);
    record.runsForReal ||= this.#job.secondLook.includes(caught.propertyId);
    const runsForReal = record.runsForReal || call.hasRun || hasOwnReporter(call) || mayBeCaught(call.site);

    const work = (): Eventually<void> => withoutStubsThroughout(() => this.#work(call, caught));
    return ensuring(
      () =>
        after(call.isAsync ? this.#enqueue(work) : work(), () =>
          runsForReal ? this.#proceed(call, caught) : undefined,
        ),
      () => void (caught.isSettled = true),
    );
  }

  #recordOf(scope: TestScope): TestRecord {
    const { test } = scope;
    const known = test === undefined ? undefined : this.#records.get(test.definition);
    const record = known ?? { asserts: [], runsForReal: false, isExplained: false };
    if (test !== undefined && known === undefined) {
      this.#records.set(test.definition, record);
      test.onFinish((outcome) => {
        this.#records.delete(test.definition);
        if (record.asserts.length > 0 || !(record.isExplained || test.expectsFailure)) {
          judgeTest(testName(scope), record.asserts, outcome, this.#handler());
        }
      });
    }
    return record;
  }

  /** The wait for a new turn of the event loop shows up a test that does not await its assert. */
  #enqueue(work: () => Eventually<void>): Promise<void> {
    const done = this.#queue.then(() => new Promise((resolve) => setImmediate(resolve))).then(work);
    this.#queue = done.catch(() => {});
    return done;
  }

  #work(call: AssertCall, caught: AssertRecord): Eventually<void> {
    const probes = this.#probes;
    const info = {
      ...call.identity,
      id: caught.propertyId,
      ...(probes ? {} : { fingerprint: fingerprint(call) }),
    };
    const restoreColumns = probes && correctStackColumns(call.copy.realm, probes);
    const restoreDiscards = probes && discardWithoutStacks(call.copy);
    const resumers = inProcessAdapters.map((adapter) => adapter.pauseForSearch?.(call.copy.realm));
    const withdraw = (): void => this.#handler().unsearchable(info.name, SNAPSHOTS_REASON, info.id);
    beginWork();
    return ensuring(
      () =>
        withSubject(call, this.#job.root, (subject) =>
          after(call.hasRun ? canRunAgain(call, (args) => subject.run(args)) : true, (isSearchable) =>
            isSearchable
              ? this.#handler().property({ info, subject: untilSnapshotMismatch(subject, withdraw) })
              : this.passedOver(
                  call.scope,
                  'Its body passes once, but not a second time with the same values.',
                ),
          ),
        ),
      () => {
        endWork();
        resumers.forEach((resume) => resume?.());
        restoreDiscards?.();
        restoreColumns?.();
      },
    );
  }

  #proceed(call: AssertCall, caught: AssertRecord): unknown {
    caught.state = 'held';
    const noteFailure = (): void => {
      caught.state = 'falsified';
      // With no test round it, only something that catches the failure lets the file go on loading.
      if (call.scope.test === undefined) {
        this.#handler().unsearchable(call.identity.name, 'Its failure is caught.', caught.propertyId);
      }
    };
    return recovering(
      () => call.proceed({ onFailure: noteFailure }),
      (error) => {
        noteFailure();
        throw error;
      },
    );
  }
}

/** Such an assert may tell of a failure without throwing. */
function hasOwnReporter({ parameters }: AssertCall): boolean {
  const { reporter, asyncReporter, noDefaultPlugins } = parameters;
  return reporter !== undefined || asyncReporter !== undefined || noDefaultPlugins === true;
}

/** A test body that was written to run once may depend on the hooks that its runner calls before it. */
async function canRunAgain(
  call: AssertCall,
  run: (args: unknown[]) => Eventually<{ readonly status: string }>,
): Promise<boolean> {
  const last = call.lastGeneration();
  const hasFailed = await (call.proceed() as Promise<void>).then(
    () => false,
    () => true,
  );
  if (hasFailed || last === undefined) {
    return true;
  }
  return (await run(call.property.generate(last.random.clone(), last.runId).value_)).status !== 'failed';
}
