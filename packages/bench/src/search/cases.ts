import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { casesFolder } from '../repository.ts';

export const TOOLS = ['fast-check', 'jazzer', 'longcheck'] as const;
export type Tool = (typeof TOOLS)[number];

export type Measure = 'find' | 'report' | 'shrink' | 'speed';

export interface Case {
  readonly group: string;
  readonly name: string;
  readonly measure: Measure;
  /** Relative to the project of cases. */
  readonly file: string;
  readonly seconds: number;
  readonly seeds: number;
  /** How many distinct failures it holds. */
  readonly bugs: number;
  /** The installed package that is under test. The release that fixed a real bug is installed as `<library>-fixed`. */
  readonly library?: string;
}

/** The zoo's cases that are about the report and not the search: the right kind and counterexample. */
export const RIGHT_REPORTS: Readonly<Record<string, string>> = {
  domain: '',
  exit: 'crash ["--halt"]',
  flaky: 'not reproducible',
  hang: 'hang [48271]',
  memory: 'out-of-memory [31337]',
  rejection: 'unhandled-rejection ["root"]',
};

const SEEDS = 5;
const SECONDS = 10;
const REAL_BUG_SECONDS = 30;

const fileOf = (group: string, name: string): string => `${group}/test/${name}.test.js`;

function casesIn(group: string): Case[] {
  const names = readdirSync(join(casesFolder, group, 'test')).map((file) => file.replace('.test.js', ''));
  return names.sort().map((name) => {
    const bugs = name === 'threebugs' ? 3 : 1;
    return { group, name, measure: 'find', file: fileOf(group, name), seconds: SECONDS, seeds: SEEDS, bugs };
  });
}

function speedCases(group: string, seconds: number): Case[] {
  return casesIn('published-bugs').map((bug) => {
    const name = `${bug.name}-fixed`;
    const file = fileOf('speed', name);
    return { group, name, measure: 'speed', file, seconds, seeds: SEEDS, bugs: 0, library: name };
  });
}

export function allCases(): Case[] {
  const zoo = casesIn('zoo');
  const isReport = ({ name }: Case): boolean => name in RIGHT_REPORTS;
  const real = ['real-bugs', 'published-bugs'].flatMap(casesIn);
  return [
    ...zoo.filter((item) => !isReport(item)),
    ...real.map((item) => ({ ...item, seconds: REAL_BUG_SECONDS, library: item.name })),
    ...['planted', 'easy'].flatMap(casesIn),
    ...zoo.filter(isReport).map((item): Case => ({ ...item, group: 'reports', measure: 'report', seeds: 1 })),
    ...casesIn('shrinking').map((item): Case => ({ ...item, measure: 'shrink', seconds: 60, seeds: 20 })),
    ...speedCases('speed', REAL_BUG_SECONDS),
    ...speedCases('short-speed', SECONDS),
  ];
}

/** Writes the published bugs' properties again, on the releases that fixed them. */
export function writeSpeedCases(root: string): void {
  mkdirSync(join(root, 'speed', 'test'), { recursive: true });
  for (const { name, file } of casesIn('published-bugs')) {
    const test = readFileSync(join(root, file), 'utf8');
    writeFileSync(join(root, fileOf('speed', `${name}-fixed`)), test.replaceAll(name, `${name}-fixed`));
  }
}
