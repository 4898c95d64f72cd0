// No crash: a pattern of up to 10 characters expands to a list of strings.
// Wrong in brace-expansion@2.0.2, right in brace-expansion@2.0.3: https://github.com/advisories/GHSA-f886-m6hf-6m8v
// A sequence whose step is zero never reaches its end.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as fc from 'fast-check';
import * as lib from 'brace-zero-step';

test('brace-zero-step', () => {
  const expand = lib.default;
  const property = fc.property(fc.string({ maxLength: 10 }), (pattern) => {
    assert.ok(expand(pattern).every((each) => typeof each === 'string'));
  });
  return fc.assert(property);
});
