// Needs: a version that matches a pattern and then passes comparisons of its numbers.
// Fails for: ['v12.4.0-rc.7']
import { test } from 'node:test';
import * as fc from 'fast-check';
import { channelOf } from '../src/release.js';

test('every tag has a channel', () =>
  fc.assert(fc.property(fc.string(), (tag) => channelOf(tag) !== undefined)));
