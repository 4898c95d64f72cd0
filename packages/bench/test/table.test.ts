import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { readSettings } from '../src/search/settings.ts';
import { tableRows } from '../src/search/table.ts';
import { idOf, Trials } from '../src/search/trials.ts';

const failure = (runsToFind, reproducible = true) => ({
  kind: 'falsified',
  counterexample: '[0]',
  reproducible,
  runsToFind,
});

function record(trials, item, tool, failuresBySeed) {
  for (const [index, failures] of failuresBySeed.entries()) {
    const results = [{ property: item.name, runs: 1000, seconds: 1, failures }];
    trials.add({ case: idOf(item), tool, seed: index + 1, seconds: item.seconds, results });
  }
}

const cells = (cases, trials) =>
  Object.fromEntries(tableRows(cases, trials, () => true).map(([label, ...rest]) => [label, rest]));

test('a miss, an unconfirmed failure and a wrong number of failures all count against a tool', () => {
  const { cases } = readSettings(['--rows', 'fees,threebugs']);
  const trials = new Trials(undefined);
  const three = [failure(1), failure(9), failure(2)];
  record(trials, cases[0], 'longcheck', [
    [failure(10)],
    [failure(30)],
    [failure(20)],
    [],
    [failure(1, false)],
  ]);
  record(trials, cases[0], 'fast-check', Array(5).fill([failure(10)]));
  record(trials, cases[1], 'longcheck', [three, three, three, three, [...three, failure(3)]]);
  expect(cells(cases, trials)).toMatchObject({
    fees: ['5/5 in 10 runs', '-', '3/5 in 30 runs'],
    threebugs: ['-', '-', '4/5 in 9 runs'],
    '**zoo: found on 4 seeds of 5, in 10 s**': ['**1 of 1**', '-', '**1 of 2**'],
    'found in at most twice its runs': ['1 of 1', '-', '0 of 1'],
  });
});

test('a file of results gives its latest trials, and only those with the same time limit', () => {
  const folder = mkdtempSync(join(tmpdir(), 'longcheck-bench-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const file = join(folder, 'results.jsonl');
  const { cases } = readSettings(['--rows', 'fees']);
  record(new Trials(file), cases[0], 'jazzer', [[]]);
  record(new Trials(file), cases[0], 'jazzer', [[failure(7)]]);
  expect(cells(cases, new Trials(file)).fees).toEqual(['-', '1/1 in 7 runs', '-']);
  expect(cells(readSettings(['--rows', 'fees', '--time', '1']).cases, new Trials(file)).fees).toEqual([
    '-',
    '-',
    '-',
  ]);
});

test('an unknown row or a bad number is refused', () => {
  expect(() => readSettings(['--rows', 'zo'])).toThrow('--rows has no "zo"');
  expect(() => readSettings(['--time', '10s'])).toThrow('--time must be a number above 0');
});
