// Needs: hundreds of commands with none of one kind between them.
// Fails for: [Array(256).fill(append)]
import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as fc from 'fast-check';
import { Journal } from '../src/journal.js';

const append = {
  check: () => true,
  run(model, journal) {
    journal.append();
    assert.equal(journal.length, ++model.length);
  },
  toString: () => 'append',
};
const flush = { check: () => true, run: (_, journal) => journal.flush(), toString: () => 'flush' };

test('the journal counts its entries', () =>
  fc.assert(
    fc.property(fc.commands([fc.constant(append), fc.constant(flush)]), (commands) => {
      fc.modelRun(() => ({ model: { length: 0 }, real: new Journal() }), commands);
    }),
  ));
