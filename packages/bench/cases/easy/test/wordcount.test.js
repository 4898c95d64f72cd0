// Fails for: [['constructor']]
import { test } from 'node:test';
import * as fc from 'fast-check';
import { countWords } from '../src/wordcount.js';

test('counts are numbers', () =>
  fc.assert(
    fc.property(fc.array(fc.string()), (words) => Object.values(countWords(words)).every(Number.isInteger)),
  ));
