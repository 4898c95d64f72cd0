import type { Runner } from '@longcheck/protocol/suite-settings';

export const JOB_VARIABLE = 'LONGCHECK_HOOK';

/** What the command of a job tells the hook, through the environment. */
export interface JobOptions {
  readonly root: string;
  /** The test file, relative to the root. */
  readonly file: string;
  readonly runner: Runner;
  /** The folder of the built harness. */
  readonly runtime: string;
  /** Absent in a plain process. */
  readonly instrument?: { readonly include: readonly string[] } | undefined;
  /** Properties to run as the ordinary run would, to learn whether their tests expect them to fail. */
  readonly secondLook: readonly string[];
}

export function readJobOptions(): JobOptions | undefined {
  const text = process.env[JOB_VARIABLE];
  return text === undefined ? undefined : (JSON.parse(text) as JobOptions);
}
