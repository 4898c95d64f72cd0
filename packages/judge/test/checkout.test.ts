import { expect, test } from 'vitest';
import { nextStanding, nextStandings } from '../src/checkout.ts';
import { survivesEdit } from '../src/symptoms.ts';

const HERE = { node: '22.1.0', platform: 'linux-x64', timeZone: 'UTC', locale: 'en-US' };
const on = (code, changes = {}) => ({ code, environment: { ...HERE, ...changes } });
const after = (...runs) =>
  runs.reduce((standing, [outcome, conditions]) => nextStanding(standing, true, outcome, conditions), {
    settled: false,
  });

test.each([
  ['on changed code', on('b'), undefined],
  ['under a later minor version of Node', on('b', { node: '22.9.1' }), undefined],
  ['under another name for UTC', on('b', { timeZone: 'Etc/UTC' }), undefined],
  ['on the same code', on('a'), 'the code is the same'],
  ['in another time zone', on('b', { timeZone: 'Asia/Tokyo' }), 'Asia/Tokyo'],
  ['in another locale', on('b', { locale: 'tr-TR' }), 'tr-TR'],
  ['under another Node', on('b', { node: '24.0.0' }), 'Node 24'],
  ['on another platform', on('b', { platform: 'win32-x64' }), 'win32'],
])('a pass %s', (_, conditions, doubt) => {
  expect(after(['fails', on('a')], ['passes', conditions])).toMatchObject({
    settled: doubt === undefined,
    doubt: doubt && expect.stringContaining(doubt),
  });
});

test('going back to code that failed before is no fix', () => {
  expect(after(['fails', on('a')], ['fails', on('b')], ['passes', on('a')]).settled).toBe(false);
});

test('an example with no record is fixed only after it has failed again', () => {
  expect(after(['passes', on('b')])).toMatchObject({
    settled: false,
    doubt: expect.stringContaining('no record'),
  });
  expect(after(['passes', on('b')], ['fails', on('a')], ['passes', on('b')]).settled).toBe(true);
});

test('a flaky example must pass on three versions of the code', () => {
  const passes = (...codes) =>
    after(['flaky', on('a')], ...codes.map((code) => ['passes', on(code)])).settled;
  expect([passes('b', 'b', 'c'), passes('b', 'c', 'd')]).toEqual([false, true]);
});

test.each([
  [
    ['passes', 'stale'],
    [true, true],
  ],
  [
    ['passes', 'fails'],
    [true, false],
  ],
  [
    ['stale', 'untried'],
    [false, false],
  ],
])('examples that give %j are fixed: %j', (outcomes, settled) => {
  const standing = after(['fails', on('a')]);
  const runs = outcomes.map((outcome) => ({ standing, reproducible: true, outcome, conditions: on('b') }));
  expect(nextStandings(runs).map((run) => run.standing.settled)).toEqual(settled);
});

const thrown = (message, functionName = 'take', line = 2, path = 'lib.js') => ({
  kind: 'falsified',
  signature: `${functionName} ${line} ${message}`,
  message,
  frames: [{ functionName, path, line, column: 1 }],
});

test.each([
  [true, 'its message', thrown('Error: take(5) is bad', 'grab', 9, 'other.js')],
  [true, 'its line', thrown('Error: reworded')],
  [true, 'its message but for a name', thrown('Error: grab(5) is bad', 'grab', 9)],
  [false, 'the message of the next assertion', thrown('Error: give(5) is bad', 'take', 3)],
  [false, 'another value', thrown('Error: take(6) is bad', 'grab', 9)],
  [false, 'another class of error', thrown('TypeError: take(5) is bad', 'grab', 9)],
])('a failure outlives an edit: %s, with %s', (expected, _, later) => {
  expect(survivesEdit(thrown('Error: take(5) is bad'), later)).toBe(expected);
});
