// No crash: any text of up to 50 characters renders.
// Wrong in markdown-it@12.0.3, right in markdown-it@12.0.4: https://github.com/markdown-it/markdown-it/issues/742
// Certain runs of strikethrough markers send the delimiter matcher outside its list.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as fc from 'fast-check';
import * as lib from 'markdown-it-strike';

test('markdown-it-strike', () => {
  const md = lib.default();
  const property = fc.property(fc.string({ maxLength: 50, size: 'max' }), (text) => {
    assert.equal(typeof md.render(text), 'string');
  });
  return fc.assert(property);
});
