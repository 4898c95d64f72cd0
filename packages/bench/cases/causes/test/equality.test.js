import { test } from 'node:test';
import * as fc from 'fast-check';
import { unique } from '../src/equality.js';

function startsAlike(actual, expected) {
  for (const [at, item] of actual.entries()) {
    if (item !== expected[at]) return false;
  }
  if (actual.length !== expected.length) return false;
  return true;
}

test('unique keeps each first item', () =>
  fc.assert(
    fc.property(fc.array(fc.nat(5)), (items) =>
      startsAlike(
        unique(items),
        items.filter((item, at) => items.indexOf(item) === at),
      ),
    ),
  ));
