/** What Longcheck has to know of one runner's command line. */
export interface CommandLine {
  /** For a runner that is part of Node: the flag of `node` that starts it. */
  readonly nodeFlag?: string;
  /** Words that choose a mode, and are no test files. */
  readonly subcommands?: readonly string[];
  /** Flags followed by a value, which must not be taken for a test file. */
  readonly valueFlags: ReadonlySet<string>;
  /** The project's flags that would watch, report, shard, retry or stop early. */
  readonly dropped: RegExp;
  /** Runs one file, its tests one at a time, each once. The file's path follows. */
  readonly oneFile: readonly string[];
  /** Without these a run would never end, or end a search. They are added to a configured command too. */
  readonly essential: readonly string[];
  readonly inJob: readonly string[];
  readonly noTimeLimit: readonly string[];
  /** How the one file is named, where its absolute path will not do. */
  readonly fileArgument?: (folder: string, path: string) => string;
  /** Left by a runner that started Longcheck, these would make a new runner take itself for its worker. */
  readonly workerVariables?: RegExp;
}

/** The longest delay that a timer takes, for a runner that has no value for "none". */
export const FOREVER_MILLISECONDS = 2 ** 31 - 1;

export function flagSet(list: string): ReadonlySet<string> {
  return new Set(list.split(/\s+/));
}
