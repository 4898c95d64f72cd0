// Needs: a string that matches a regular expression, with an optional group.
// Fails for: ['P1DT0,5S']
import { test } from 'node:test';
import * as fc from 'fast-check';
import { toSeconds } from '../src/duration.js';

test('a duration is a number', () =>
  fc.assert(fc.property(fc.string(), (text) => !Number.isNaN(toSeconds(text)))));
