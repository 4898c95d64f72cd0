// Needs: a keyword behind base 64.
// Fails for: ['cm9vdDo=']
import { test } from 'node:test';
import * as fc from 'fast-check';
import { userOf } from '../src/basicauth.js';

test('no guess is an administrator', () =>
  fc.assert(fc.property(fc.base64String(), (credentials) => !userOf(credentials).admin)));
