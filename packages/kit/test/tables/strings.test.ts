import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { breaks, stringsKeeping } from '../../src/text/strings.ts';

const { expression } = fc.letrec((tie) => ({
  atom: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom('a', 'b', '[ab]', '.', '[^a]'),
    tie('expression').map((inner) => `(${inner as string})`),
  ),
  piece: fc.oneof(
    {
      weight: 6,
      arbitrary: fc
        .tuple(tie('atom'), fc.constantFrom('', '', '*', '+', '?', '{2}', '{1,2}'))
        .map((parts) => parts.join('')),
    },
    { weight: 1, arbitrary: fc.constantFrom('^', '$') },
  ),
  expression: fc
    .array(fc.array(tie('piece'), { maxLength: 3 }), { minLength: 1, maxLength: 2 })
    .map((alternatives) => alternatives.map((pieces) => pieces.join('')).join('|')),
}));

function wordsUpTo(length) {
  return length === 0
    ? ['']
    : ['', ...wordsUpTo(length - 1).flatMap((word) => ['a', 'b', 'c'].map((letter) => word + letter))];
}

test('every string keeps the rules, and rules are refused exactly where brute force finds no string', () => {
  const words = wordsUpTo(4);
  const affix = fc.constantFrom('', '', 'a', 'b', 'ab', 'ba');
  const rules = fc.record({
    pattern: fc
      .tuple(expression, fc.boolean())
      .map(([source, isWhole]) => new RegExp(isWhole ? `^(${source})$` : source, 'u')),
    prefix: affix,
    suffix: affix,
    minLength: fc.nat(3),
    maxLength: fc.integer({ min: 2, max: 4 }),
  });
  let refused = 0;
  const property = fc.property(rules, (each) => {
    const strings = stringsKeeping(each);
    expect(strings !== undefined).toBe(words.some((word) => breaks(word, each) === undefined));
    if (strings === undefined) refused++;
    else
      for (const text of fc.sample(strings, { seed: 1, numRuns: 10 }))
        expect(breaks(text, each)).toBeUndefined();
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
  expect(refused).toBeGreaterThan(25);
});

test.each([
  /^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}$/,
  /^\p{Script=Greek}+\d$/u,
  /^[😀-🙏]{2,}$/u,
  /^[\w.+-]+@[a-z]+\.(com|org)$/i,
  /needle/g,
  /^(\d{3})+$/,
  /^.{200,300}x$/,
])('%s gets varied strings with no filtering', (pattern) => {
  const texts = fc.sample(stringsKeeping({ pattern }), { seed: 1, numRuns: 100 });
  expect(texts.filter((text) => text.search(pattern) < 0)).toEqual([]);
  expect(new Set(texts).size).toBeGreaterThan(60);
});
