import type * as FastCheck from 'fast-check';
import type { PropertyIdentity } from '@longcheck/protocol/property';
import type { TestScope } from '@longcheck/runners/in-process/tracker';
import type { Eventually } from '../driver/subject.ts';
import type { FastCheckCopy } from './fast-check-patch.ts';

/** null is a pass. Early releases of fast-check 3 give a failure as its text. */
export type RawResult = null | string | { readonly error: unknown } | FastCheck.PreconditionFailure;

/** What `fc.property` and `fc.asyncProperty` return, across fast-check 3, 4 and 5. */
export interface RawProperty {
  readonly arb: FastCheck.Arbitrary<unknown[]>;
  /** Gone in fast-check 5, where any run may turn out to be asynchronous. */
  isAsync?(): boolean;
  generate(random: FastCheck.Random, runId?: number): FastCheck.Value<unknown[]>;
  shrink(value: FastCheck.Value<unknown[]>): unknown;
  run(args: unknown[], extra?: unknown): Eventually<RawResult>;
  readonly runBeforeEach?: (this: RawProperty) => Eventually<void>;
  /** What `runBeforeEach` calls. That one gives a promise for an asynchronous property even if this does not. */
  readonly beforeEachHook?: (this: RawProperty) => Eventually<void>;
  runAfterEach?(): Eventually<void>;
}

/** The parameters that matter here, with the global ones merged in. */
export interface AssertParameters {
  readonly seed?: number;
  readonly numRuns?: number;
  readonly examples?: readonly unknown[];
  readonly endOnFailure?: boolean;
  readonly path?: string;
  readonly timeout?: number;
  readonly interruptAfterTimeLimit?: number;
  readonly plugins?: readonly unknown[];
  readonly noGlobalPlugins?: boolean;
  readonly noDefaultPlugins?: boolean;
  readonly reporter?: unknown;
  readonly asyncReporter?: unknown;
}

/** What fast-check last handed to `generate`. After a failure, that made the failing input. */
export interface Generation {
  readonly random: FastCheck.Random;
  readonly runId: number | undefined;
  readonly value: FastCheck.Value<unknown[]>;
}

/** A run of the real assert that failed. */
export interface FailedRun {
  /** Undefined where the predicate returned false. */
  readonly error: unknown;
  /** `recorded`: by an assertion that does not throw, so that fast-check took the run for a pass. */
  readonly manner: 'thrown' | 'recorded' | 'thrown-and-recorded';
  /** As the predicate left them. */
  readonly args: readonly unknown[];
  /** What made the input, or the one that it was shrunk from. Undefined for one of the assert's `examples`. */
  readonly generation: Generation | undefined;
  /** For an input that shrinking made: its text before the run, and fast-check's account of it. */
  readonly shrunk?: { readonly printed: string; readonly value: FastCheck.Value<unknown[]> } | undefined;
}

export interface ProceedOptions {
  /** Must not throw. */
  readonly onFailure?: (run: FailedRun) => void;
  /** A time limit of fast-check's has ended the assert with a run still under way. */
  readonly onAbandonedRun?: () => void;
  /** In place of the assert's own. */
  readonly numRuns?: number | undefined;
}

/** One caught `fc.assert`. */
export interface AssertCall {
  readonly identity: PropertyIdentity;
  readonly scope: TestScope;
  /** Its stack leads to the call. */
  readonly site: Error;
  /** The copy of fast-check that built the property. */
  readonly copy: FastCheckCopy;
  readonly property: RawProperty;
  /** The user's function, which the property itself holds only inside a closure. */
  readonly predicate: unknown;
  readonly parameters: AssertParameters;
  /** Whether the caller expects a promise. */
  readonly isAsync: boolean;
  /** True where the real assert had to run first, to show that there is a property at all. */
  readonly hasRun: boolean;
  /** Runs the real assert, or repeats its outcome. */
  proceed(options?: ProceedOptions): unknown;
  lastGeneration(): Generation | undefined;
}

/** What becomes of the asserts in a process: a job, or the replay of an ordinary run. */
export interface AssertListener {
  /** Its result is that of `fc.assert`. */
  assert(call: AssertCall): unknown;
  /** A use of fast-check that is left to run as it would. */
  passedOver(scope: TestScope, reason: string): void;
}
