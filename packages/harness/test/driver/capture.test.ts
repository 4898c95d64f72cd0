import { createRequire } from 'node:module';
import * as four from 'fast-check';
import { describe, expect, it } from 'vitest';
import { captureShrunk } from '../../src/driver/capture.ts';
import { replayExample } from '../../src/driver/replay.ts';
import { subjectOf } from './subjects.ts';

const three = createRequire(import.meta.url)('../toolchains/current/node_modules/fast-check-3');

const arbitraries = (fc) => ({
  integer: fc.integer(),
  bigInt: fc.bigInt(),
  double: fc.double(),
  float: fc.float(),
  string: fc.string({ minLength: 3 }),
  graphemes: fc.string({ unit: 'grapheme', minLength: 2 }),
  date: fc.date({ noInvalidDate: true }),
  constants: fc.constantFrom('a', { b: 1 }, 3),
  record: fc.record({ pair: fc.tuple(fc.nat(), fc.boolean()), name: fc.string() }),
  partialRecord: fc.record({ a: fc.nat(), b: fc.string() }, { requiredKeys: ['a'] }),
  dictionary: fc.dictionary(fc.string(), fc.nat(), { minKeys: 2 }),
  uniqueArray: fc.uniqueArray(fc.nat(), { minLength: 3 }),
  option: fc.option(fc.array(fc.oneof(fc.nat(), fc.string()))),
  mapped: fc
    .nat()
    .map((n) => ({ half: n / 2 }))
    .filter(({ half }) => half !== 0),
  chained: fc.integer({ min: 1, max: 5 }).chain((minLength) => fc.array(fc.nat(), { minLength })),
  json: fc.jsonValue(),
  bytes: fc.uint8Array({ minLength: 2 }),
  uuid: fc.uuid(),
});

/** Some steps down fast-check's own shrinking, where the value is not yet the simplest. */
function shrunkValues(arbitrary, seed, fc) {
  let value;
  const capturing = Object.assign(Object.create(arbitrary), {
    generate: (random, bias) => (value = arbitrary.generate(random, bias)),
  });
  fc.sample(capturing, { seed, numRuns: 1, unbiased: true });
  return [1, 2, 3].map(() => {
    const candidates = [...arbitrary.shrink(value.value_, value.context).take(4)];
    return (value = candidates.at(-1) ?? value);
  });
}

describe.each([
  [3, three],
  [4, four],
])('a value that fast-check %i has shrunk', (_, fc) => {
  const capture = (subject, value, printed = fc.stringify(value.value_)) =>
    captureShrunk(subject, { value, printed }, { error: undefined, args: value.value_ }, undefined);

  it('becomes an example of that very value, without a run', () => {
    for (const [name, arbitrary] of Object.entries(arbitraries(fc))) {
      const seen = [];
      const subject = subjectOf(fc, [arbitrary], (...args) => void seen.push(fc.stringify(args)));
      const values = [1, 2, 3, 4].flatMap((seed) => shrunkValues(subject.arbitrary, seed, fc));
      const findings = values.map((value) => capture(subject, value));
      expect(seen, name).toEqual([]);
      findings.forEach((finding) => finding && replayExample(subject, finding.example));
      expect(seen, name).toEqual(values.map((value) => fc.stringify(value.value_)));
    }
  });

  it('gives no example where the run has changed it', () => {
    const subject = subjectOf(fc, [fc.array(fc.nat(), { minLength: 2, maxLength: 5 })], () => false);
    const [value] = shrunkValues(subject.arbitrary, 1, fc);
    const printed = fc.stringify(value.value_);
    value.value_[0][0] += 1;
    expect(capture(subject, value, printed)).toBeUndefined();
  });
});
