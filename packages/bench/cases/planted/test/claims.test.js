// Needs: a property name and a value inside the text of `fc.json`.
// Fails for: ['{"role":"owner"}']
import { test } from 'node:test';
import * as fc from 'fast-check';
import { quotaOf } from '../src/claims.js';

test('every token has a quota', () => fc.assert(fc.property(fc.json(), (text) => quotaOf(text) !== null)));
