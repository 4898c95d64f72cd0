import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as fc from 'fast-check';
import { escape, unescape } from '../src/entities.js';

test('escaped text reads back', () =>
  fc.assert(
    fc.property(fc.string(), (text) => {
      assert.equal(unescape(escape(text)), text);
    }),
  ));
