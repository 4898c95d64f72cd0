// Oracle: a Y.Array follows a plain array through transactions of edits.
// Wrong in yjs@13.5.6, right in yjs@13.5.8: https://github.com/yjs/yjs/issues/297
// A cached position still points at an item after that item was merged into its neighbour.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as fc from 'fast-check';
import * as lib from 'yjs-search-marker';

test('yjs-search-marker', () => {
  const edit = fc.oneof(
    fc.tuple(fc.constant('insert'), fc.nat(), fc.array(fc.integer(), { minLength: 1 })),
    fc.tuple(fc.constant('delete'), fc.nat(), fc.integer({ min: 1, max: 5 })),
  );
  const property = fc.property(fc.array(fc.array(edit)), (transactions) => {
    const doc = new lib.Doc();
    const list = doc.getArray('list');
    const model = [];
    for (const edits of transactions) {
      doc.transact(() => {
        for (const [name, position, arg] of edits) {
          const at = position % (model.length + 1);
          if (name === 'insert') {
            model.splice(at, 0, ...arg);
            list.insert(at, arg);
          } else {
            list.delete(at, model.splice(at, arg).length);
          }
        }
      });
      assert.deepEqual(list.toArray(), model);
      assert.equal(list.length, model.length);
    }
  });
  return fc.assert(property);
});
