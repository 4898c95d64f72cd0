// Needs: two tags in one string, read by a hand-written scanner.
// Fails for: ['{{#a}}{{^}}']
import { test } from 'node:test';
import * as fc from 'fast-check';
import { parse } from '../src/template.js';

test('any text parses', () => fc.assert(fc.property(fc.string(), (text) => Array.isArray(parse(text)))));
