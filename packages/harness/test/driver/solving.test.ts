import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { load } from '../../../instrument/test/load.ts';
import { search, subjectOf } from './subjects.ts';

const text = [fc.string()];

// Each condition is the body of an instrumented function of `x` and `y`, and holds for the inputs that fail.
it.each([
  [
    'a hexadecimal numeral',
    text,
    "return x.startsWith('0x') && parseInt(x.slice(2), 16) === 0xcafe12",
    /0xCAFE12/,
  ],
  ['numbers printed in hexadecimal', [fc.uuid()], "return x.startsWith('deadbeef')", /"deadbeef-0000-/],
  [
    'numbers printed in decimal',
    [fc.ipV4()],
    "return x.startsWith('192.168.') && x.endsWith('.255')",
    /192.168.0.255/,
  ],
  [
    'base64',
    [fc.base64String()],
    "return Buffer.from(x, 'base64').toString('latin1').startsWith('GIF8')",
    /R0lGOA==/,
  ],
  ['hexadecimal bytes', text, "return Buffer.from(x, 'hex').toString() === 'ping'", /70696E67/],
  [
    'a date as ISO text',
    [fc.date({ noInvalidDate: true })],
    "return x.toISOString().startsWith('2038-01-19T03:14')",
    /2038-01-19T03:14:00.000Z/,
  ],
  [
    'a Unicode property',
    [fc.string({ unit: 'binary' })],
    'return /^\\p{Script=Greek}{3}\\p{Script=Thai}$/u.test(x)',
    /"\p{Script=Greek}{3}ก"/u,
  ],
  [
    'one of many equal numbers',
    [fc.array(fc.integer())],
    'return x.length > 300 && x[299] === -77777',
    /-77777,0\]/,
  ],
  [
    'members of a generated list',
    [fc.array(fc.string())],
    "return x.includes('superuser') && x.indexOf('read-only') === 2",
    /\["","superuser","read-only"\]/,
  ],
  [
    'keys of a JSON text',
    text,
    "let v; try { v = JSON.parse(x) } catch {} return v?.limits?.mode === 'strict'",
    /limits.*mode.*strict/,
  ],
  ['a pair in a query string', text, "return new URLSearchParams(x).get('page') === '9999'", /"page=9999"/],
  [
    'an exclusive or that a later check disturbs',
    [fc.nat(), fc.nat()],
    'return (x ^ y) === 0x5eadbeef && (x & 0xfffff) === 0x12345',
    /^\[\d+,\d+\]$/,
  ],
  [
    'calculated character codes in a loop',
    text,
    'return [19, 4, 17, 2, 21, 8, 11, 10].every((key, at) => (x.charCodeAt(at) ^ 0x61) === key)',
    /"repctijk"/,
  ],
  [
    'deep brackets in balance',
    text,
    `let depth = 0, deepest = 0;
    for (const sign of x) {
      if (sign === '(') deepest = Math.max(deepest, ++depth);
      else if (sign !== ')' || --depth < 0) return false;
    }
    return depth === 0 && deepest > 30`,
    /"\({31}\){31}"/,
  ],
  [
    'many keys that are each added and removed',
    [fc.array(fc.tuple(fc.boolean(), fc.integer()))],
    `const open = new Set();
    let most = 0;
    for (const [isAdded, key] of x) {
      if (isAdded) most = Math.max(most, open.add(key).size);
      else if (open.delete(key) && open.size === 0 && most > 12) return true;
    }`,
    /^\[\[(\[true,-?\d+\],){13}(\[false,-?\d+\],?){13}\]\]$/,
  ],
  [
    'a text that is made step by step',
    [fc.array(fc.nat(25), { minLength: 12, maxLength: 12 })],
    `const letters = [...'abcdefghijklmnopqrstuvwxyz'];
    return x.map((at) => letters.splice(at % letters.length, 1)[0]).join('') === 'ambidextrous'`,
    /^\[\[0,11,0,6,/,
  ],
])('finds %s', async (_, arbitraries, condition, smallest) => {
  const fails = load(`return (x, y) => { ${condition} }`);
  const subject = subjectOf(fc, arbitraries, (...args) => !fails(...args));
  for (const seed of [1, 2, 3]) {
    const { findings } = await search(subject, { seed, maxRuns: 100_000, maxFailures: 1 });
    expect(findings[0]?.example.printed).toMatch(smallest);
  }
});
