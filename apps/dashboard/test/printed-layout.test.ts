import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { layOutArguments } from '../src/text/printed-layout.ts';
import { tokenizePrinted } from '../src/text/printed-tokens.ts';

const SEED = { seed: 6 };
const joined = (tokens) => tokens.map((token) => token.text).join('');
const layOut = (printed) => layOutArguments(printed)?.map(joined);
const withoutSpace = (text) => joined(tokenizePrinted(text).filter((token) => token.text.trim() !== ''));

const anyValue = fc.anything({
  stringUnit: 'binary',
  withBigInt: true,
  withBoxedValues: true,
  withDate: true,
  withMap: true,
  withNullPrototype: true,
  withSet: true,
  withSparseArray: true,
  withTypedArray: true,
});

describe('laying out a counterexample', () => {
  test('gives each argument whole, with only white space changed', () => {
    fc.assert(
      fc.property(fc.array(anyValue, { minLength: 1, maxLength: 4 }), (values) => {
        const expected = values.map((value) => withoutSpace(fc.stringify(value)));
        expect(layOut(fc.stringify(values))?.map(withoutSpace)).toEqual(expected);
      }),
      { ...SEED, numRuns: 500 },
    );
  });

  test('loses no character of any text', () => {
    const awkward = fc.string({ unit: fc.constantFrom(...'[]{}(),:"`\\/* a1\n\r\u2028\ud800'.split('')) });
    fc.assert(
      fc.property(awkward, (text) => {
        expect(joined(tokenizePrinted(text))).toBe(text);
        const laidOut = layOut(`[${text}]`)?.join(',') ?? text;
        expect(laidOut.replaceAll(/\s/g, '')).toBe(text.replaceAll(/\s/g, ''));
      }),
      { ...SEED, numRuns: 2000 },
    );
  });

  test('keeps a short value on a line and breaks a long one', () => {
    const order = { customer: 'a rather long name, with "quotes"', items: [{ sku: 'mug', price: 99 }] };
    expect(layOut(fc.stringify([{ a: -0 }, order]))).toEqual([
      '{ "a": -0 }',
      [
        '{',
        String.raw`  "customer": "a rather long name, with \"quotes\"",`,
        '  "items": [{ "sku": "mug", "price": 99 }]',
        '}',
      ].join('\n'),
    ]);
  });

  test('gives each step of a stateful plan a line, and each fault schedule a row', () => {
    expect(layOut('[client 0: put("a; b"); crash; client 1: get() {delay-reply #0 by 3},flush()]')).toEqual([
      'client 0: put("a; b");\ncrash;\nclient 1: get() { delay-reply #0 by 3 }',
      'flush()',
    ]);
    expect(layOut('[faults {},faults {fail-before #0}]')).toEqual(['faults {}', 'faults { fail-before #0 }']);
  });

  test('fills lines with numbers', () => {
    const [list] = layOut(fc.stringify([Array.from({ length: 40 }, (_, index) => index)]));
    expect(list.split('\n')).toHaveLength(5);
  });

  test('puts commands one to a line, as one argument', () => {
    expect(layOut('[4,push(1, 2),at 12:30,pop /*replayPath="AB:F"*/,clear()]')).toEqual([
      '4',
      'push(1, 2),\nat 12:30,\npop /*replayPath="AB:F"*/',
      'clear()',
    ]);
    expect(layOut('[[push(1),pop()]]')).toEqual(['[\n  push(1),\n  pop()\n]']);
  });

  test("keeps a scheduler's steps one to a line", async () => {
    const [scheduler] = fc.sample(fc.scheduler(), { ...SEED, numRuns: 1 });
    const tasks = ['a', 'b'].map((name) => scheduler.schedule(Promise.resolve([name, 1]), name));
    await scheduler.waitFor(Promise.all(tasks));
    const printed = fc.stringify(scheduler);
    expect(printed.split('\n')).toHaveLength(3);
    expect(layOut(fc.stringify([scheduler, 1]))).toEqual([printed, '1']);
  });

  test.each([
    ['a table', '[a | b\n1 | 2]'],
    ['unbalanced text', '[smile :)]'],
    ['text that was cut', '[["abc'],
    ['very deep nesting', `${'['.repeat(10_000)}${']'.repeat(10_000)}`],
  ])('leaves %s alone', (_, printed) => {
    expect(layOut(printed)).toBeUndefined();
  });
});
