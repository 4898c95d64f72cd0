import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { benchFolder } from '../repository.ts';

export const TOOLS = ['fast-check', 'jazzer', 'longcheck'] as const;
export type Tool = (typeof TOOLS)[number];

export type Goal = 'find' | 'report' | 'shrink' | 'speed';

export interface Case {
  readonly group: string;
  readonly name: string;
  readonly goal: Goal;
  /** Relative to the project of cases. */
  readonly file: string;
  readonly seconds: number;
  readonly seeds: number;
  /** How many distinct failures it holds. */
  readonly bugs: number;
  /** The installed package that is under test. */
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

/** For each published bug, the alias of the release that fixed it. */
const FIXED_RELEASES: Readonly<Record<string, string>> = {
  'immutable-null-hole': 'immutable-fixed',
  'js-yaml-end-marker': 'js-yaml-fixed',
  'json5-nul-digit': 'json5-fixed',
  'lru-initial-fill': 'lru-fixed',
  'qs-surrogate-chunk': 'qs-fixed',
  'semver-inc-identifier': 'semver-fixed',
  'yaml-tag-percent': 'yaml-fixed',
};

const SEEDS = 5;
const SECONDS = 10;
const PUBLISHED_SECONDS = 30;

const fileOf = (group: string, name: string): string => `${group}/test/${name}.test.js`;

function casesIn(group: string): Case[] {
  const names = readdirSync(join(benchFolder, 'cases', group, 'test')).map((file) =>
    file.replace('.test.js', ''),
  );
  return names.sort().map((name) => {
    const bugs = name === 'threebugs' ? 3 : 1;
    return { group, name, goal: 'find', file: fileOf(group, name), seconds: SECONDS, seeds: SEEDS, bugs };
  });
}

function speedCases(group: string, seconds: number): Case[] {
  return Object.values(FIXED_RELEASES).map((name) => {
    const file = fileOf('speed', name);
    return { group, name, goal: 'speed', file, seconds, seeds: SEEDS, bugs: 0, library: name };
  });
}

export function allCases(): Case[] {
  const zoo = casesIn('zoo');
  const isReport = ({ name }: Case): boolean => name in RIGHT_REPORTS;
  const published = casesIn('published-bugs');
  return [
    ...zoo.filter((item) => !isReport(item)),
    ...published.map((item) => ({ ...item, seconds: PUBLISHED_SECONDS, library: item.name })),
    ...['planted', 'held-out', 'easy'].flatMap(casesIn),
    ...zoo.filter(isReport).map((item): Case => ({ ...item, group: 'reports', goal: 'report', seeds: 1 })),
    ...casesIn('shrinking').map((item): Case => ({ ...item, goal: 'shrink', seconds: 60, seeds: 20 })),
    ...speedCases('speed', PUBLISHED_SECONDS),
    ...speedCases('short-speed', SECONDS),
  ];
}

/** Writes the published bugs' properties again, on the releases that fixed them. */
export function writeSpeedCases(root: string): void {
  mkdirSync(join(root, 'speed', 'test'), { recursive: true });
  for (const [bug, fixed] of Object.entries(FIXED_RELEASES)) {
    const test = readFileSync(join(root, fileOf('published-bugs', bug)), 'utf8');
    writeFileSync(join(root, fileOf('speed', fixed)), test.replaceAll(bug, fixed));
  }
}
