// Invariant: whatever JSON array parse is given, the result holds no built-in prototype.
// Wrong in flatted@3.4.1, right in flatted@3.4.2: https://github.com/advisories/GHSA-rf6f-7fwh-wjgh
// A reference that is not a number is still looked up in the list, and can reach Array.prototype.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as fc from 'fast-check';
import * as lib from 'flatted-proto-index';

test('flatted-proto-index', () => {
  const property = fc.property(fc.array(fc.jsonValue(), { minLength: 1 }), (list) => {
    let root;
    try {
      root = lib.parse(JSON.stringify(list));
    } catch {
      return;
    }
    const seen = new Set([root]);
    for (const node of seen)
      if (typeof node === 'object' && node) for (const child of Object.values(node)) seen.add(child);
    assert.ok(!seen.has(Array.prototype) && !seen.has(Object.prototype));
  });
  return fc.assert(property);
});
