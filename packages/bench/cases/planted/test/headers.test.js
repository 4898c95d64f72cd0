// Needs: two property names and a value in `fc.dictionary`.
// Fails for: [{ upgrade: 'h2c', expect: '' }]
import { test } from 'node:test';
import * as fc from 'fast-check';
import { plan } from '../src/headers.js';

test('nothing provisional follows a change of protocol', () =>
  fc.assert(
    fc.property(
      fc.dictionary(fc.string(), fc.string()),
      (headers) => !plan(headers).join().startsWith('101,100'),
    ),
  ));
