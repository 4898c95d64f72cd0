import type { PropertyIdentity } from '@longcheck/protocol/property';
import type * as FastCheck from 'fast-check';
import type { Eventually } from '../driver/subject.ts';
import type { FastCheckCopy } from './fast-check-patch.ts';
import type { Place } from './tests/tracker.ts';

/** null is a pass. Early releases of fast-check 3 give a failure as its text. */
export type RawResult = null | string | { readonly error: unknown } | FastCheck.PreconditionFailure;

/** What `fc.property` and `fc.asyncProperty` return, across fast-check 3, 4 and 5. */
export interface RawProperty {
  readonly arb: FastCheck.Arbitrary<unknown[]>;
  /** Gone in fast-check 5, where any run may turn out to be asynchronous. */
  isAsync?(): boolean;
  generate(random: FastCheck.Random, runId?: number): FastCheck.Value<unknown[]>;
  run(args: unknown[], extra?: unknown): Eventually<RawResult>;
  readonly runBeforeEach?: (this: RawProperty) => Eventually<void>;
  /** What `runBeforeEach` calls. That one gives a promise for an asynchronous property even if this does not. */
  readonly beforeEachHook?: (this: RawProperty) => Eventually<void>;
  runAfterEach?(): Eventually<void>;
}

/** The parameters that matter here, with the global ones merged in. */
export interface AssertParameters {
  readonly path?: string;
  readonly timeout?: number;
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

/** One caught `fc.assert`. */
export interface AssertCall {
  readonly identity: PropertyIdentity;
  readonly place: Place;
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
  /** Runs the real assert, or repeats its outcome. `onRun` sees the result of each run. */
  proceed(onRun?: (result: RawResult) => void): unknown;
  lastGeneration(): Generation | undefined;
}

/** What becomes of the asserts in a process: a job, or the replay of an ordinary run. */
export interface AssertListener {
  /** Its result is that of `fc.assert`. */
  assert(call: AssertCall): unknown;
  /** A use of fast-check that is left to run as it would. */
  passedOver(place: Place, reason: string): void;
}
