// Needs: keywords two levels down in `fc.jsonValue`, chosen by a `switch`.
// Fails for: [{ type: 'array', items: { type: 'enum' } }]
import { test } from 'node:test';
import * as fc from 'fast-check';
import { example } from '../src/schema.js';

test('every schema has an example', () =>
  fc.assert(fc.property(fc.jsonValue(), (schema) => example(schema) !== undefined)));
