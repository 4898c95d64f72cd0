import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as fc from 'fast-check';
import { parse, stringify } from 'yaml-round-trip';

test('JSON values survive a round trip', () =>
  fc.assert(
    fc.property(fc.jsonValue({ stringUnit: 'binary' }), (value) => {
      assert.equal(JSON.stringify(parse(stringify(value))), JSON.stringify(value));
    }),
  ));
