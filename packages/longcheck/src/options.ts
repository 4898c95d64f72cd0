import { InvalidArgumentError, Option } from 'commander';
import { DURATION_ADVICE, parseDuration } from './config/duration.ts';
import { MAX_JOBS } from './config/max-jobs.ts';

const LARGEST_INT32 = 2 ** 31 - 1;

export function wholeNumber(least: number, most: number = LARGEST_INT32): (text: string) => number {
  return (text) => {
    const number = /^[+-]?\d+$/.test(text) ? Number(text) : NaN;
    if (!(number >= least && number <= most)) {
      throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
    }
    return number;
  };
}

function duration(text: string): number {
  const seconds = parseDuration(text);
  if (seconds === undefined) {
    throw new InvalidArgumentError(DURATION_ADVICE);
  }
  return seconds;
}

function appendGlob(glob: string, earlier: readonly string[] = []): string[] {
  if (glob === '') {
    throw new InvalidArgumentError("Give a glob, such as 'node_modules/yaml/**'.");
  }
  return [...earlier, glob];
}

/** The flags that several commands have. */
export const options = {
  time: (fallback: string) =>
    new Option(
      '--time <duration>',
      `total search time, shared among the properties, or "forever" (default: ${fallback})`,
    ).argParser(duration),
  seed: () =>
    new Option('--seed <n>', 'seed of the search (default: random)').argParser(
      wholeNumber(-LARGEST_INT32 - 1),
    ),
  jobs: () =>
    new Option('--jobs <n>', 'test runners at once (default: one for each core)').argParser(
      wholeNumber(1, MAX_JOBS),
    ),
  grep: () => new Option('--grep <text>', 'only the tests whose full name has this text'),
  include: () =>
    new Option('--include <glob>', 'also instrument these files; can be repeated').argParser(appendGlob),
  profile: () =>
    new Option('--profile <name>', 'quick, ci, nightly, or a profile of the config').env('LONGCHECK_PROFILE'),
  json: () => new Option('--json', 'print one JSON document'),
  sarif: () => new Option('--sarif <file>', 'also write the failures as SARIF'),
  junit: () => new Option('--junit <file>', 'also write the result as JUnit XML'),
  summary: () => new Option('--summary <file>', 'also write the result as Markdown'),
} satisfies Record<string, (fallback: string) => Option>;
