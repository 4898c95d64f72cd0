// Oracle: a tree follows a Map, and its clones keep the contents that they were taken with.
// Wrong in sorted-btree@1.6.0, right in sorted-btree@1.7.0: https://github.com/qwertie/btree-typescript#v162
// Some nodes shared with a clone are not marked so, and later edits show through.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as fc from 'fast-check';
import * as lib from 'btree-shared-nodes';

test('btree-shared-nodes', () => {
  const BTree = lib.default.default ?? lib.default;
  const key = fc.nat(100);
  const step = fc.oneof(
    fc.tuple(fc.constant('set'), key, fc.integer()),
    fc.tuple(fc.constant('delete'), key),
    fc.tuple(fc.constant('clone')),
  );
  const sorted = (map) => [...map].sort(([a], [b]) => a - b);
  const property = fc.property(
    fc.array(step, { size: 'medium' }),
    fc.integer({ min: 4, max: 32 }),
    (steps, nodeSize) => {
      const tree = new BTree(undefined, undefined, nodeSize);
      const model = new Map();
      const clones = [];
      for (const [name, ...args] of steps) {
        if (name === 'clone') clones.push([tree.clone(), sorted(model)]);
        else for (const target of [tree, model]) target[name](...args);
      }
      for (const [copy, expected] of [[tree, sorted(model)], ...clones])
        assert.deepEqual(copy.toArray(), expected);
    },
  );
  return fc.assert(property);
});
