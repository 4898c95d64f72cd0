import * as fc from 'fast-check';
import { operations } from 'longcheck/http';
import { test } from 'vitest';
import openApi from '../openapi.json' with { type: 'json' };
import { handle } from '../src/api.ts';

for (const { name, property } of operations(openApi, { fetch: handle })) {
  test(`${name} keeps to its description`, () => fc.assert(property));
}
