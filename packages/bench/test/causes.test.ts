import { expect, test } from 'vitest';
import { scoreOf } from '../src/causes/score.ts';

test('each cause is scored by the groups that its counterexamples are in', () => {
  const failures = ['1 whole', '1 whole', '2 halved', '3 halved', '4 left', '4 right', '5'].map((text) => {
    const [group, ...causes] = text.split(' ');
    return { group, causes };
  });
  expect(scoreOf(['whole', 'halved', 'left', 'right', 'unseen'], failures)).toEqual({
    right: 1,
    split: 1,
    merged: 2,
    missed: 1,
    other: 1,
  });
});
