// Needs: following `event()` through a table that has no branches.
// Fails for: [[3, 11, 7, 0, 14, 5, 9, 2]]
import { test } from 'node:test';
import * as fc from 'fast-check';
import { event } from 'longcheck';
import { ARCHIVED, step } from '../src/workflow.js';

test('no order of actions archives a draft', () =>
  fc.assert(
    fc.property(fc.array(fc.nat(15)), (actions) => {
      const stage = actions.reduce(step, 0);
      event('stage', stage);
      return [...Array(ARCHIVED).keys()].map(() => true).at(stage) ?? false;
    }),
  ));
