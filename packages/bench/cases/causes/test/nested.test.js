import { test } from 'node:test';
import * as fc from 'fast-check';
import { render } from '../src/nested.js';

test('any text renders', () => fc.assert(fc.property(fc.string(), (tag) => void render(tag))));
