import { test } from 'node:test';
import * as fc from 'fast-check';
import { save } from '../src/reporter.js';

test('every person can be saved', () =>
  fc.assert(fc.property(fc.record({ age: fc.nat(120), name: fc.string() }), (person) => save(person))));
