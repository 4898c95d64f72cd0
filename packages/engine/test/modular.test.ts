import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { stepToMultiple } from '../src/solvers/modular.ts';

it('agrees with trying every step', () => {
  const small = fc.integer({ min: -200, max: 200 });
  const agrees = fc.property(small, small, fc.integer({ min: 1, max: 100 }), (slope, gap, modulus) => {
    const step = [...Array(modulus).keys()].find((candidate) => (slope * candidate + gap) % modulus === 0);
    expect(stepToMultiple(BigInt(slope), BigInt(gap), BigInt(modulus))).toBe(
      step === undefined ? undefined : BigInt(step),
    );
  });
  fc.assert(agrees, { seed: 1, numRuns: 1000 });
});
