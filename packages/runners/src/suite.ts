import type { Runner } from '@longcheck/protocol/suite-settings';

/** One call of a runner in a package script, taken apart. */
export interface Invocation {
  readonly runner: Runner;
  /** The name of the script that holds it. */
  readonly script?: string;
  readonly environment: Readonly<Record<string, string>>;
  /** Flags of `node` itself, where the script starts the runner through it. */
  readonly nodeFlags: readonly string[];
  /** Each flag with its value, if it has one. */
  readonly flags: readonly (readonly string[])[];
  readonly patterns: readonly string[];
}

/** A runner, and how and where the project starts it. */
export interface Suite extends Invocation {
  readonly folder: string;
}

/** The value that the project gives to a flag, under any of its names. */
export function flagValue({ flags }: Invocation, ...names: string[]): string | undefined {
  const flag = new RegExp(`^(?:${names.join('|')})[= ](.+)`, 's');
  return flags.flatMap((words) => flag.exec(words.join(' '))?.[1] ?? [])[0];
}
