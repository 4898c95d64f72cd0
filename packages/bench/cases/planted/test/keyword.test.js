// Needs: a keyword behind a change of case, in another case than the code has.
// Fails for: ['savepoint']
import { test } from 'node:test';
import * as fc from 'fast-check';
import { quote } from '../src/keyword.js';

test('quoting keeps a name', () =>
  fc.assert(fc.property(fc.string(), (name) => quote(name).slice(1, -1) === name)));
