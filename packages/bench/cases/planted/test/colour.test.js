// Needs: a string that passes a loose pattern and nearly matches a strict one.
// Fails for: ['rgb(1,2,)']
import { test } from 'node:test';
import * as fc from 'fast-check';
import { channels } from '../src/colour.js';

test('a colour has three channels', () =>
  fc.assert(fc.property(fc.string(), (text) => channels(text).length === 3)));
