import { describe, expect, it } from 'vitest';
import { compareCauses, groupByCause, isOutdated } from '../src/causes.ts';
import { reachedCode, reachesBranch } from '../src/reached-code.ts';

const piece = (index, more = {}) => ({
  file: 1,
  version: 10,
  index,
  within: 5,
  condition: 100 + index,
  statement: 200 + index,
  constants: [],
  isAlarm: false,
  ...more,
});
const [entry, first, second, alarm] = [piece(0), piece(1), piece(2), piece(3, { isAlarm: true })];

/** `passed` is what the example also reaches, and some passing run did too. */
const cause = (code, { passed = [entry], ...more } = {}) => ({
  code,
  reached: reachedCode([...code, ...passed]),
  isCommon: false,
  ...more,
});

describe('two causes', () => {
  it.each([
    ['with their own branches', cause([first]), cause([second]), 'different'],
    ['that end in one alarm', cause([first, alarm]), cause([second, alarm]), 'different'],
    ['that are only one alarm', cause([alarm]), cause([alarm]), 'same'],
    ['that share a later branch', cause([first, second]), cause([second]), 'same'],
    ['of which one has no branch', cause([first]), cause([]), 'different'],
    ['of which one is missing', cause([first]), undefined, 'unclear'],
    ['with no branches', cause([]), cause([]), 'unclear'],
    ['of which one was searched without probes', cause([first]), cause([], { passed: [] }), 'unclear'],
    ['of which one saw more runs pass', cause([first]), cause([], { passed: [entry, first] }), 'unclear'],
    ['with one trigger', cause([first], { trigger: 7 }), cause([], { trigger: 7 }), 'unclear'],
  ])('%s', (_, one, other, likeness) => {
    expect([compareCauses(one, other), compareCauses(other, one)]).toEqual([likeness, likeness]);
  });
});

it.each([
  ['start at one branch', [cause([first, second]), cause([second]), cause([first, alarm])], '010'],
  ['start at an alarm', [cause([alarm]), cause([alarm])], '01'],
  ['are of a property that mostly fails', Array(2).fill(cause([first], { isCommon: true })), '01'],
  ['have no evidence', [undefined, undefined, cause([]), cause([])], '0123'],
  ['are two with one trigger', Array(2).fill(cause([], { trigger: 7 })), '01'],
  ['are three with one trigger', [8, 7, 7, 7].map((trigger) => cause([], { trigger })), '0111'],
])('groups failures that %s', (_, causes, groups) => {
  const failures = causes.map((its, at) => ({ id: String(at), signature: `signature ${at}`, cause: its }));
  expect([...groupByCause(failures).values()].join('')).toBe(groups);
});

it('renews a stored cause when its code has changed, but not for a search that knows less', () => {
  expect(isOutdated(cause([first]), cause([{ ...first, version: 11 }]))).toBe(true);
  expect(isOutdated(cause([first]), cause([second, first]))).toBe(false);
  expect(isOutdated(cause([], { passed: [entry, first] }), cause([first]))).toBe(false);
});

it('knows every branch that a run reached, and few others', () => {
  const pieces = Array.from({ length: 2400 }, (_, index) => piece(index));
  const reached = reachedCode(pieces.slice(0, 400));
  const found = pieces.filter((place) => reachesBranch(reached, place));
  expect(found.slice(0, 400)).toEqual(pieces.slice(0, 400));
  expect(found.length).toBeLessThan(410);
});
