import type { CommandLine } from './command-line.ts';
import type { SetUpEdit } from './config-list.ts';
import type { InProcessAdapter } from './in-process/in-process-adapter.ts';
import type { Suite } from './suite.ts';
import type { TestSyntax } from './test-syntax.ts';

/** Runs a process of the project's, since its configuration files are code. Each gives the JSON list that it printed. */
export interface AskProject {
  /** The runner, with the project's flags and then these. */
  runner(args: readonly string[]): Promise<unknown[]>;
  /** The text of an ES module. */
  script(source: string): Promise<unknown[]>;
}

/** All that is known of one test runner. Its name is also that of its package, its program and its key in `package.json`. */
export interface RunnerAdapter {
  readonly title: string;
  /** Modules that only this runner's test files import. */
  readonly imports: readonly string[];
  /** The names of the files that show a package to use it. */
  readonly configFile?: RegExp;
  readonly commandLine: CommandLine;
  /** The absolute paths of the suite's test files, as its own configuration has them. */
  listFiles(suite: Suite, ask: AskProject): Promise<string[]>;
  /** The edit that makes the suite load `longcheck/register` first. Nothing is written. */
  planSetUp(suite: Suite): SetUpEdit;
  /** For `longcheck write`. `isInstalled` says whether the new file can import a package. */
  readonly testSyntax: (isInstalled: (name: string) => boolean) => TestSyntax;
  readonly inProcess: InProcessAdapter;
}
