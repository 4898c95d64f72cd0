// Needs: an escape that is decoded after the check for it.
// Fails for: ['/pub/%2e%2e/']
import { test } from 'node:test';
import * as fc from 'fast-check';
import { resolve } from '../src/traversal.js';

test('a path stays in its folder', () =>
  fc.assert(fc.property(fc.string(), (path) => (resolve(path) ?? ['pub'])[0] === 'pub')));
