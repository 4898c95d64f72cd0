import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compareChoices, compareExamples } from '../src/simpler.ts';
import { decodeTree, encodeTree, MAX_TREE_DEPTH, TreeFormatError } from '../src/tree-codec.ts';

const codeUnit = fc.nat(0xffff).map((code) => String.fromCharCode(code));
const anyText = fc.string({
  unit: fc.oneof(codeUnit, fc.constantFrom('\ud83d', '\ude00', '\0')),
  maxLength: 3,
});
const shaped = (kind, fields) => fc.record({ kind: fc.constant(kind), ...fields }, { noNullPrototype: true });

const { choice } = fc.letrec((tie) => {
  const children = fc.array(tie('choice'), { maxLength: 3 });
  return {
    choice: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(
        shaped('integer', { value: fc.maxSafeInteger() }),
        shaped('bigint', { value: fc.bigInt() }),
        shaped('float', { value: fc.double() }),
        shaped('text', { units: fc.array(anyText) }),
        shaped('pick', { index: fc.nat(), label: fc.option(anyText) }),
        shaped('hole', {}),
      ),
      shaped('list', { children }),
      shaped('branch', { index: fc.nat(3), children }),
      shaped('group', { keys: fc.option(fc.array(fc.option(anyText))), children }),
      shaped('draws', { bias: fc.nat(5), children }),
    ),
  };
});

describe('the stored form of a tree', () => {
  it('is ASCII and reads back exactly', () => {
    const roundTrip = fc.property(choice, fc.nat(), (root, seed) => {
      const encoded = encodeTree({ root, seed });
      expect(encoded).toMatch(/^[ -~]+$/);
      expect(decodeTree(encoded)).toEqual({ root, seed });
    });
    fc.assert(roundTrip, { seed: 1, numRuns: 500 });
  });

  it('is spelt in version 1 as it always will be', () => {
    const encoded =
      '[7,["g",["a",null],[["l",[-3,["n","10"],["f","-0"]]],["b",1,[["d",2,["\\u00e9\\u0000",["t",["ab"]],["p",1,"true"],null]]]]]]]';
    const leaves = [
      { kind: 'text', units: ['é', '\0'] },
      { kind: 'text', units: ['ab'] },
      { kind: 'pick', index: 1, label: 'true' },
      { kind: 'hole' },
    ];
    const numbers = [
      { kind: 'integer', value: -3 },
      { kind: 'bigint', value: 10n },
      { kind: 'float', value: -0 },
    ];
    const children = [
      { kind: 'list', children: numbers },
      { kind: 'branch', index: 1, children: [{ kind: 'draws', bias: 2, children: leaves }] },
    ];
    expect(decodeTree(encoded)).toEqual({ seed: 7, root: { kind: 'group', keys: ['a', null], children } });
    expect(encodeTree(decodeTree(encoded))).toBe(encoded);
  });

  it.each([
    ['', 'not JSON'],
    ['[0,1.5]', 'integer is missing'],
    ['[-1,0]', 'negative'],
    ['[0,["n","1e5"]]', 'big integer'],
    ['[0,["f","one"]]', 'misspelt'],
    ['[0,["x"]]', 'unknown kind'],
    [`[0,${'["l",['.repeat(MAX_TREE_DEPTH + 1)}${']]'.repeat(MAX_TREE_DEPTH + 1)}]`, 'levels deep'],
  ])('refuses bad input, case %#', (encoded, reason) => {
    expect(() => decodeTree(encoded)).toThrow(TreeFormatError);
    expect(() => decodeTree(encoded)).toThrow(reason);
  });
});

describe('simpler', () => {
  it('is a consistent order', () => {
    const isOrder = fc.property(choice, choice, choice, (...trees) => {
      const [first, second, third] = trees.sort(compareChoices);
      expect(compareChoices(first, third)).toBeLessThanOrEqual(0);
      expect(Math.sign(compareChoices(first, second)) + Math.sign(compareChoices(second, first))).toBe(0);
    });
    fc.assert(isOrder, { seed: 1, numRuns: 500 });
  });

  it.each([
    ['integer', [0, 1, -1, 2, -2, 1000]],
    ['float', [0, -0, 1, -1, 500, 0.5, 0.25, 1e300, Infinity, -Infinity, NaN]],
  ])('orders each %s as a person would', (kind, values) => {
    const sorted = values
      .toReversed()
      .sort((left, right) => compareChoices({ kind, value: left }, { kind, value: right }));
    expect(sorted).toEqual(values);
  });

  it('puts fewer choices first, and an example that cannot be read last', () => {
    const trees = ['[0,["l",[900]]]', '[0,["l",[0,0]]]', 'damaged'];
    expect(
      trees.toReversed().sort((left, right) => compareExamples({ tree: left }, { tree: right })),
    ).toEqual(trees);
  });
});
