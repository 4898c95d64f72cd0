// Needs: property names that `fc.object` must give to a destructuring.
// Fails for: [{ retries: 1, backoff: null }]
import { test } from 'node:test';
import * as fc from 'fast-check';
import { delays } from '../src/options.js';

test('any options give a list', () =>
  fc.assert(fc.property(fc.object(), (options) => Array.isArray(delays(options)))));
