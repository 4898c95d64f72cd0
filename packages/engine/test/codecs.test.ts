import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { CODECS } from '../src/codecs/table.ts';
import { Rng } from '../src/random.ts';
import { hashOf } from '../src/tree/hash.ts';
import { replaceAll, TreePlaces } from '../src/tree/places.ts';
import { domainOf, EVERY_KIND } from './inputs.ts';

const text = fc.string();
const bytes = fc.array(fc.nat(255));
const date = fc.date({ noInvalidDate: true });

/** By codec and method: an arbitrary, an input, the operand that the code gets from it, and the one that it wants. */
const FORMS = {
  character: { replaceNumber: [text, 'abc', (x) => x.charCodeAt(1), 55] },
  decimal: {
    replaceNumber: [text, 'n=12;', (x) => parseInt(x.slice(2)), 4096],
    replaceText: [fc.nat(), 12, (x) => `v${x}`, 'v4096'],
  },
  hexadecimal: {
    replaceNumber: [text, '#1f', (x) => parseInt(x.slice(1), 16), 0xcafe],
    replaceText: [fc.nat(0xffff), 0x1f, (x) => x.toString(16).padStart(4, '0'), 'cafe'],
  },
  bytes: {
    replaceNumber: [bytes, [9, 1, 2, 3, 4], (x) => Buffer.from(x).readUInt32LE(1), 0xdeadbeef],
    replaceText: [bytes, [9, 65, 66], (x) => Buffer.from(x).toString('latin1', 1), 'GIF'],
  },
  date: {
    replaceNumber: [date, 0, (x) => x.getUTCFullYear(), 2038],
    replaceText: [date, 0, (x) => x.toISOString().slice(5, 10), '12-24'],
  },
  base64: { replaceText: [text, '* YWJj!', (x) => atob(x.slice(2, -1)), 'root'] },
  'hex-bytes': {
    replaceText: [text, '* 6162!', (x) => Buffer.from(x.slice(2, -1), 'hex').toString(), 'ping'],
  },
  json: {
    replaceText: [text, '{"a":7}', (x) => String(JSON.parse(x).a), 'on'],
    addKey: [text, '{"a":7}', (x) => Object.keys(JSON.parse(x)).at(0), 'mode'],
  },
  object: { addKey: [fc.dictionary(text, fc.nat()), [], (x) => Object.keys(x).at(0), 'mode'] },
};

function propose(codec, method, root, have, want) {
  const [rng, places] = [new Rng(1), new TreePlaces(root)];
  const proposals =
    method === 'addKey' ? codec.addKey(rng, places, want) : codec[method]({ rng, places, have, want });
  return proposals.map((edits) => replaceAll(root, edits));
}

const everyKind = domainOf(...EVERY_KIND);
const ODD_OPERANDS = {
  replaceNumber: [0, -1, 0.5, NaN, Infinity, 2 ** 53, -(2n ** 80n)],
  replaceText: ['', '0', '$&', '\ud800', 'f'.repeat(600)],
  addKey: ['', '"', '__proto__'],
};

describe.each(CODECS)('$name', (codec) => {
  const methods = Object.keys(ODD_OPERANDS).filter((method) => method in codec);

  it.each(methods)('%s makes the code see the operand that it wants', (method) => {
    const [arbitrary, start, operandOf, want] = FORMS[codec.name][method];
    const domain = domainOf(arbitrary);
    const { root, args } = domain.inputOf(start);
    const drafts = propose(codec, method, root, operandOf(...args), want);
    expect(drafts.map((draft) => operandOf(...domain.rebuild(draft).args))).toContain(want);
  });

  it.each(methods)('%s takes any operands, and leaves the input as it was', (method) => {
    const { root } = everyKind.generate();
    const before = hashOf(root);
    for (const have of ODD_OPERANDS[method]) {
      for (const want of ODD_OPERANDS[method]) {
        propose(codec, method, root, have, want).forEach((draft) => everyKind.generate(draft));
      }
    }
    expect(hashOf(root)).toBe(before);
  });
});

it.each([
  ['base64', 'base64'],
  ['hex-bytes', 'hex'],
])("%s encodes as Node's own encoder does", (name, encoding) => {
  const codec = CODECS.find((row) => row.name === name);
  const domain = domainOf(text);
  const encoded = (latin1) => `* ${Buffer.from(latin1, 'latin1').toString(encoding)}!`;
  const latin1 = fc.uint8Array({ minLength: 1 }).map((array) => Buffer.from(array).toString('latin1'));
  const agrees = fc.property(latin1, latin1, latin1, (have, rest, want) => {
    fc.pre(have !== want);
    const drafts = propose(codec, 'replaceText', domain.inputOf(encoded(have + rest)).root, have, want);
    expect(drafts.map((draft) => domain.rebuild(draft).args[0])).toContain(encoded(want + rest));
  });
  fc.assert(agrees, { seed: 1 });
});
