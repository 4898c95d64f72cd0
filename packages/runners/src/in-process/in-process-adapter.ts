import type { Runner } from '@longcheck/protocol/suite-settings';
import type { Realm } from './realm.ts';
import type { Attach, StartListener } from './tracker.ts';

/** How to know a runner's files and words. They have no flags, since each is joined with those of the others. */
export interface RunnerPatterns {
  /** Paths of the code that calls each test and keeps its time limit. */
  readonly testCaller: RegExp;
  /** Paths of the code that may run, and read the clock, while an asynchronous predicate waits. */
  readonly backgroundCode?: RegExp;
  /** Paths of the frames that are left out of a failure's stack. To change them is to change signatures. */
  readonly hiddenFrames?: RegExp;
  /** Paths of a connector that wraps every plain test in an assert. */
  readonly plainTestWrapper?: RegExp;
  /** The project's files that configure the runner, which are not instrumented. */
  readonly configFiles?: RegExp;
  /** The project's files that set the tests up, which count as test code. */
  readonly setUpFiles?: RegExp;
  /** The first line of the error of a test that took too long. */
  readonly timeoutError: RegExp;
  /** The error that the runner's stand-in for `process.exit` throws. */
  readonly exitError?: RegExp;
  /** Source text that compares with a snapshot. */
  readonly snapshotCall?: RegExp;
  /** The error of a snapshot that is found by its number. */
  readonly snapshotError?: RegExp;
}

/** What the harness lends to a runner in each process of a job. */
export interface JobTools {
  readonly isJobsFile: (path: string | undefined) => boolean;
  /** The files of the calls that led to `callee`, innermost first. */
  readonly callerFiles: (callee: (...args: never[]) => unknown, depth: number) => string[];
}

/** For a runner that loads modules by itself, and runs them through `node:vm`. */
export interface ModuleLoading {
  /** A global that tells the runner's contexts from those that the code under test makes. */
  readonly contextGlobal: string | symbol;
  /** The function that it puts round a module. */
  readonly wrapper: readonly [opening: RegExp, closing: RegExp];
  /** Its objects whose `mock` calls it moves above the imports, which must get no probes. */
  readonly mockers: readonly string[];
  /** A module's source map, where the runner keeps that beside the code. */
  sourceMapOf(path: string): string | undefined;
  /** A change to the runner's own code that `sourceMapOf` needs. */
  readonly patch?: { readonly path: RegExp; transform(code: string): string };
  /** Whether this process leaves to Node's loader only what builds the code under test. */
  leavesOnlyToolingToNode?(): boolean;
}

/**
 * The part of a `RunnerAdapter` that runs beside the user's tests. It is a module of its own, so that a test
 * process loads nothing else of the adapter. Every runner's is asked, since a process cannot tell whose it is.
 */
export interface InProcessAdapter {
  /** Called before any test code loads. `jobRunner` is undefined in an ordinary run. */
  start?(onStart: StartListener, jobRunner: Runner | undefined): void;
  /** Finds the current test. */
  readonly attach: Attach;
  /** For a runner whose child processes have no IPC channel: whether this is one. */
  isChildProcess?(env: NodeJS.ProcessEnv): boolean;
  prepareJob?(tools: JobTools): void;
  /** Switches off what would slow a search or fill its memory, and returns what undoes that. */
  pauseForSearch?(realm: Realm): () => void;
  readonly modules?: ModuleLoading;
  readonly patterns: RunnerPatterns;
}
