// Invariant: a header row gives as many distinct field names as it has columns.
// Wrong in papaparse@5.5.2, right in papaparse@5.5.3: https://github.com/mholt/PapaParse/pull/1095
// Renaming a repeated column never ends when its name is that of the prototype accessor.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as fc from 'fast-check';
import * as lib from 'papaparse-header-hang';

test('papaparse-header-hang', () => {
  const Papa = lib.default;
  const property = fc.property(fc.array(fc.string({ minLength: 1 }), { minLength: 1 }), (header) => {
    const csv = Papa.unparse([header, header.map((_, index) => index)]);
    const { meta } = Papa.parse(csv, { header: true, delimiter: ',' });
    assert.equal(new Set(meta.fields).size, header.length);
  });
  return fc.assert(property);
});
