import { expect, it } from 'vitest';
import { Rng } from '../src/random.ts';

it.each([
  [-2, 2],
  [0, 2 ** 31],
  [Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER],
])('spreads integers evenly from %d to %d', (min, max) => {
  const rng = new Rng(5);
  const fifths = [0, 0, 0, 0, 0];
  const parities = new Set();
  for (let draw = 0; draw < 10_000; draw++) {
    const value = rng.integer(min, max);
    fifths[Math.floor(((value - min) / (max - min + 1)) * 5)]++;
    parities.add(Math.abs(value % 2));
  }
  expect(fifths.map((count) => Math.round(count / 500))).toEqual([4, 4, 4, 4, 4]);
  expect(parities).toEqual(new Set([0, 1]));
});

it('gives each seed its own numbers, above 32 bits too', () => {
  const first = (seed) => new Rng(seed).uint32();
  expect(first(1)).toBe(first(1));
  expect(new Set([0, 1, -1, 2 ** 32, 2 ** 32 + 1].map(first)).size).toBe(5);
});
