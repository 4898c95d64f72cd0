import { expect, test } from 'vitest';
import { shareReads } from '../src/frame/shared-read.ts';

test('a burst makes two reads of each key, and nobody gets one that started before they asked', async () => {
  let reads = 0;
  const read = shareReads(async (key) => `${key}${++reads}`);
  expect(await Promise.all(['a', 'a', 'b', 'a', 'a'].map(read))).toEqual(['a1', 'a3', 'b2', 'a3', 'a3']);
  expect(await read('a')).toBe('a4');
});

test('a read that fails does not fail the next', async () => {
  const answers = [() => Promise.reject(new Error('away')), () => Promise.resolve('back')];
  const read = shareReads(() => answers.shift()());
  expect(await Promise.allSettled([read('a'), read('a')])).toMatchObject([
    { status: 'rejected' },
    { value: 'back' },
  ]);
});
