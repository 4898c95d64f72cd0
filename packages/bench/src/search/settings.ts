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
  readonly without: readonly string[];
}

const USAGE = `npm run bench -- [flags]
  --rows A,B           groups or cases (default: all). Groups: zoo, real-bugs, published-bugs, planted,
                       easy, reports, shrinking, speed, short-speed
  --tools A,B          fast-check, jazzer, longcheck, or none to print what --results holds (default: all)
  --seeds N            seeds 1 to N (default: 5; 20 for shrinking; 1 for reports)
  --time SECONDS       for each search (default: 10; 30 for real-bugs, published-bugs and speed)
  --jobs N             searches at once, each on a core of its own (default: 1)
  --results FILE       keep trials in this file, and skip those that it has
  --again              run the chosen trials even if the file has them
  --jazzer-node WORDS  the command that runs Node for Jazzer.js, which needs glibc 2.38
  --without A,B        search in one process, without each of these stages, solvers or codecs in turn.
                       Also: each, none. Only --rows, --seeds and --time apply`;

function checkNames(flag: string, given: readonly string[], known: readonly string[]): void {
  const unknown = given.find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new Error(`--${flag} has no "${unknown}". Choose from: ${[...new Set(known)].join(', ')}.`);
}

/** `parts` are the names that `--without` may give. */
export function readSettings(args: string[], parts: readonly string[] = []): Settings {
  const text = { type: 'string' } as const;
  const options = {
    rows: text,
    tools: text,
    seeds: text,
    time: text,
    jobs: text,
    results: text,
    without: text,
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
  const without = values.without?.split(',') ?? [];
  checkNames('without', without, [...parts, 'each', 'none']);
  return {
    without: parts.filter((part) => without.includes(part) || without.includes('each')),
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

export function settingsOrExit(parts: readonly string[] = []): Settings {
  if (process.argv.includes('--help')) {
    console.log(USAGE);
    process.exit(0);
  }
  try {
    return readSettings(process.argv.slice(2), parts);
  } catch (error) {
    console.error(`${error instanceof Error ? error.message : String(error)}\n\n${USAGE}`);
    process.exit(2);
  }
}
