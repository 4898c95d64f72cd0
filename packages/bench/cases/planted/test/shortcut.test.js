// Needs: a list of numbers that is compared as joined text.
// Fails for: [[17, 16, 73, 123]]
import { test } from 'node:test';
import * as fc from 'fast-check';
import { actionOf } from '../src/shortcut.js';

test('every chord has an action', () =>
  fc.assert(fc.property(fc.array(fc.nat(255)), (keyCodes) => actionOf(keyCodes) !== undefined)));
