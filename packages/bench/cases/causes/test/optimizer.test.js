import { test } from 'node:test';
import * as fc from 'fast-check';
import { evaluate, optimize } from '../src/optimizer.js';

const { node } = fc.letrec((tie) => ({
  node: fc.oneof(
    { maxDepth: 3 },
    fc.nat(9),
    fc.tuple(fc.constantFrom('+', '-', '*'), tie('node'), tie('node')),
  ),
}));

test('optimizing keeps the value', () =>
  fc.assert(fc.property(node, (tree) => evaluate(optimize(tree)) === evaluate(tree))));
