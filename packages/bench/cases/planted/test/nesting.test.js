// Needs: forty levels of brackets.
// Fails for: ['['.repeat(40)]
import { test } from 'node:test';
import * as fc from 'fast-check';
import { isBalanced } from '../src/nesting.js';

test('openings followed by their closings are balanced', () =>
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom('[', '(') }), (openings) => {
      const closings = [...openings].reverse().map((bracket) => (bracket === '[' ? ']' : ')'));
      return isBalanced(openings + closings.join(''));
    }),
  ));
