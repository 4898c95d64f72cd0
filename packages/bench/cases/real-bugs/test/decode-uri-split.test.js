// No crash: any text of up to 50 characters decodes to a string.
// Wrong in decode-uri-component@0.2.0, right in decode-uri-component@0.2.1: https://github.com/SamVerschueren/decode-uri-component/issues/5
// Some runs of escapes that are not valid UTF-8 end in a TypeError.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as fc from 'fast-check';
import * as lib from 'decode-uri-split';

test('decode-uri-split', () => {
  const decode = lib.default;
  const property = fc.property(fc.string({ maxLength: 50, size: 'max' }), (text) => {
    assert.equal(typeof decode(text), 'string');
  });
  return fc.assert(property);
});
