import pMap from 'p-map';
import type { Problem } from '@longcheck/protocol/api/campaigns';
import type { PropertyInfo } from '@longcheck/protocol/property';
import type { SliceEvent } from '@longcheck/protocol/slice';
import { count } from '@longcheck/protocol/terminal-text';
import { CommandError, type ExitStatus } from '../errors.ts';
import { isError, tellProblems } from '../report/text.ts';
import { complain, printJson, withProgress } from '../terminal/output.ts';
import type { LocalSuite } from './suite.ts';

export interface Listing {
  readonly properties: readonly PropertyInfo[];
  readonly problems: readonly Problem[];
  /** The files that have no property but these. */
  readonly wholeFiles: readonly string[];
}

export function problemOf(file: string, event: Extract<SliceEvent, { type: Problem['kind'] }>): Problem {
  return event.type === 'load-error'
    ? { kind: event.type, file, name: null, message: event.message, output: event.output }
    : { kind: event.type, file, name: event.name, message: event.reason, output: '' };
}

/** Slices of one file meet the same problems again and again. */
export function distinctProblems(problems: readonly Problem[]): Problem[] {
  const keyed = problems.map(
    (problem) => [JSON.stringify([problem.file, problem.name, problem.message]), problem] as const,
  );
  return [...new Map(keyed).values()];
}

async function listFile(suite: LocalSuite, file: string): Promise<Listing> {
  const properties = new Map<string, PropertyInfo>();
  const problems: Problem[] = [];
  for await (const event of suite.run({ mode: 'list', file, settings: suite.settings })) {
    if (event.type === 'load-error' || event.type === 'unsearchable') {
      problems.push(problemOf(file, event));
    } else if (event.type === 'property') {
      properties.set(event.property.id, event.property);
    }
  }
  return { properties: [...properties.values()], problems, wholeFiles: problems.some(isError) ? [] : [file] };
}

/** The properties of the files, or those whose test name holds `grep`. */
export async function listProperties(
  suite: LocalSuite,
  files: readonly string[],
  grep: string = '',
): Promise<Listing> {
  let listed = 0;
  const listings = await withProgress(
    () => `Finding properties: ${listed} of ${count(files.length, 'file')}`,
    () =>
      pMap(
        files,
        async (file) => {
          const listing = await listFile(suite, file);
          listed += 1;
          return listing;
        },
        { concurrency: suite.jobs },
      ),
  );
  if (suite.signal.aborted) {
    throw new CommandError('Interrupted while finding the properties.', 'Run the command again.');
  }
  return {
    properties: listings.flatMap(({ properties }) => properties).filter(({ name }) => name.includes(grep)),
    problems: listings.flatMap(({ problems }) => problems).filter(({ name }) => name?.includes(grep) ?? true),
    wholeFiles: grep === '' ? listings.flatMap(({ wholeFiles }) => wholeFiles) : [],
  };
}

/** Says why there is nothing to search. Where a file did not load, that is the one cause given. */
export function nothingListed(
  { problems }: Listing,
  files: readonly string[],
  flags: { readonly json?: boolean; readonly grep?: string },
): ExitStatus {
  tellProblems(problems);
  if (!problems.some(isError)) {
    const { message, nextStep } = noPropertiesError(files, flags.grep);
    complain(message, nextStep);
  }
  if (flags.json) {
    printJson({ properties: [], problems });
  }
  return 2;
}

function noPropertiesError(files: readonly string[], grep: string | undefined): CommandError {
  const where = files.length === 1 ? files[0] : count(files.length, 'test file');
  if (grep !== undefined) {
    return new CommandError(
      `No property in ${where} has "${grep}" in its name.`,
      'Run `longcheck list` to see the names.',
    );
  }
  return new CommandError(
    `No properties found in ${where}.`,
    "A property is a call of fast-check's `fc.assert` in a test that runs. Name the files that have one, or write one.",
  );
}
