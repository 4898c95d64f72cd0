import type * as FastCheck from 'fast-check';
import type { CodeSensors } from '@longcheck/instrument/probes/sensors';
import type { CoveredFile } from '@longcheck/protocol/coverage';
import type { FailureKind } from '@longcheck/protocol/finding';
import type { SliceEvent } from '@longcheck/protocol/slice';
import type { Tree } from '@longcheck/protocol/tree';

export type FastCheckModule = typeof FastCheck;

/** A plain value for a synchronous property, a promise for an asynchronous one. */
export type Eventually<T> = T | Promise<T>;

export type RunResult =
  | { readonly status: 'passed' | 'discarded' }
  /** `error` is what was thrown, or undefined where the predicate returned false. */
  | { readonly status: 'failed'; readonly kind: FailureKind; readonly error: unknown };

/** One property as the driver sees it, whichever runner and fast-check line it came from. */
export interface Subject {
  readonly id: string;
  /** The instance that built the property: the CommonJS and ES builds are separate ones. */
  readonly fastCheck: FastCheckModule;
  /** The project's root, which stack frames are made relative to. */
  readonly root: string;
  /** The arbitrary of the argument list, which every fast-check line keeps in the property's `arb`. */
  readonly arbitrary: FastCheck.Arbitrary<unknown[]>;
  /** Runs the predicate once, with its hooks, plugins and time limit. It never throws or rejects. */
  run(args: unknown[]): Eventually<RunResult>;
}

/** What a search needs from the process around it. */
export interface SearchHost {
  readonly sensors: CodeSensors;
  /** Milliseconds on a clock that fake timers do not touch. */
  now(): number;
  /** Called before each run of the predicate, so that the input outlives a process that dies. */
  beforeRun(tree: Tree): void;
  /** Maps the sensors' branches to the original source. */
  locate(branches: Iterable<number>): CoveredFile[];
  /** Must have left the process by the time it returns. */
  emit(event: SliceEvent): void;
}
