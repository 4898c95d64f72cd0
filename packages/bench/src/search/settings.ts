import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { positiveNumber } from '../figures.ts';
import { allCases, type Case, type Tool, TOOLS } from './cases.ts';

export interface Settings {
  readonly cases: readonly Case[];
  readonly tools: readonly Tool[];
  readonly jobs: number;
  readonly results: string | undefined;
  readonly again: boolean;
  readonly jazzerNode: readonly string[];
}

export const USAGE = `npm run bench -- [flags]
  --rows A,B           groups or cases (default: all). Groups: zoo, published-bugs, planted, held-out,
                       easy, reports, shrinking, speed, short-speed
  --tools A,B          fast-check, jazzer, longcheck, or none to print what --results holds (default: all)
  --seeds N            seeds 1 to N (default: 5; 20 for shrinking; 1 for reports)
  --time SECONDS       for each search (default: 10; 30 for published-bugs and speed)
  --jobs N             searches at once, each on a core of its own (default: 1)
  --results FILE       keep trials in this file, and skip those that it has
  --again              run the chosen trials even if the file has them
  --jazzer-node WORDS  the command that runs Node for Jazzer.js, which needs glibc 2.38`;

function checkNames(flag: string, given: readonly string[], known: readonly string[]): void {
  const unknown = given.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new Error(`--${flag} has no "${unknown}".`);
}

export function readSettings(args: string[]): Settings {
  const text = { type: 'string' } as const;
  const options = {
    rows: text,
    tools: text,
    seeds: text,
    time: text,
    jobs: text,
    results: text,
    'jazzer-node': text,
  };
  const { values } = parseArgs({ args, options: { ...options, again: { type: 'boolean' } } });
  const cases = allCases();
  const rows = values.rows?.split(',');
  checkNames(
    'rows',
    rows ?? [],
    cases.flatMap(({ group, name }) => [group, name]),
  );
  const tools = values.tools?.split(',') ?? TOOLS;
  checkNames('tools', tools, [...TOOLS, 'none']);
  return {
    cases: cases
      .filter(({ group, name }) => rows === undefined || rows.includes(group) || rows.includes(name))
      .map((item) => ({
        ...item,
        seeds: values.seeds === undefined ? item.seeds : positiveNumber('seeds', values.seeds),
        seconds: values.time === undefined ? item.seconds : positiveNumber('time', values.time),
      })),
    tools: TOOLS.filter((tool) => tools.includes(tool)),
    jobs: Math.ceil(positiveNumber('jobs', values.jobs ?? '1')),
    results: values.results === undefined ? undefined : resolve(values.results),
    again: values.again ?? false,
    jazzerNode: values['jazzer-node']?.split(' ') ?? [process.execPath],
  };
}
