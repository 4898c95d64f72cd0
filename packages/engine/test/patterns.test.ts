import { describe, expect, it } from 'vitest';
import { samplePattern } from '../src/patterns/sample.ts';
import { Rng } from '../src/random.ts';

const samples = (pattern, nearly) => {
  const rng = new Rng(1);
  return Array.from({ length: 200 }, () => samplePattern(rng, pattern, nearly));
};

describe('samplePattern', () => {
  it.each([/^\d{4}-[A-F]+(?:x|yz)?$/, /^(["'])[^"']*\1$/, /^\p{Lu}\s\W$/u, /^(?<word>[а-я]{2})=\k<word>$/i])(
    'makes texts that match %s, and texts that nearly do',
    (pattern) => {
      expect(samples(pattern, false).filter((text) => !pattern.test(text))).toEqual([]);
      expect(samples(pattern, true).filter((text) => !pattern.test(text)).length).toBeGreaterThan(40);
    },
  );

  it('bounds a sample of nested repetitions', () => {
    expect(samplePattern(new Rng(1), /(a{90}){200}/, false).length).toBeLessThan(10_000);
    expect(samplePattern(new Rng(1), /((a{4000}){4000}){4000}/, false)).toBeUndefined();
  });

  it('has no sample for a source that is no expression', () => {
    expect(samplePattern(new Rng(1), { source: '(', flags: '' }, false)).toBeUndefined();
  });
});
