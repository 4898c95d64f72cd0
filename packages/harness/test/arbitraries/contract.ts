// A program, because fast-check 5 needs a newer Node than the tests run on. It prints one JSON document.

import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { Rng } from '@longcheck/engine/random';
import { TreePlaces } from '@longcheck/engine/tree/places';
import { HOLE } from '@longcheck/protocol/tree';
import { RandomEntropy } from '../../src/arbitraries/entropy.ts';
import { Executor } from '../../src/driver/executor.ts';
import { replayExample } from '../../src/driver/replay.ts';
import { search, subjectOf } from '../driver/subjects.ts';
import { catalogue } from './catalogue.ts';

const [fastCheckPath, storedJson] = process.argv.slice(2);
const fc = createRequire(import.meta.url)(fastCheckPath);

/** A Random of fast-check's own, in the state that its runner would hand over. */
function randomFor(seed) {
  let random;
  const property = fc.property(fc.nat(), () => true);
  const generate = property.generate.bind(property);
  property.generate = (given, runId) => {
    random ??= given.clone();
    return generate(given, runId);
  };
  fc.sample(property, { seed, numRuns: 1 });
  return random;
}

async function drawsAsFastCheckDoes({ arbitrary, holds }) {
  const subject = subjectOf(fc, [arbitrary], holds);
  const executor = new Executor(subject);
  for (let seed = 0; seed < 12; seed++) {
    const bias = [undefined, 2, 3][seed % 3];
    const expected = subject.arbitrary.generate(randomFor(seed), bias).value;
    const built = executor.build(HOLE, 0, 'capture', randomFor(seed), bias);
    await subject.run(expected);
    const ran = executor.finish(built, await subject.run(built.args));
    const example = executor.exampleOf(ran.input, ran.args);
    assert.equal(example.printed, fc.stringify(expected));
    const { verdict, printed } = await replayExample(subject, example);
    assert.deepEqual({ verdict, printed }, { verdict: 'passes', printed: example.printed });
  }
}

async function staysInItsDomain({ arbitrary, holds }) {
  let count = 0;
  // Each input has an event of its own, which fills the corpus and so sets every mutator to work.
  const predicate = (value) => {
    globalThis[Symbol.for('longcheck.feedback')].event('input', count++ % 40);
    return holds(value);
  };
  const { findings, report } = await search(subjectOf(fc, [arbitrary], predicate), {
    maxRuns: 500,
    maxFailures: 1,
  });
  assert.deepEqual(
    findings.map((finding) => `${finding.example.printed} ${finding.message}`),
    [],
  );
  assert.deepEqual(
    report.warnings.map((warning) => warning.message),
    [],
  );
}

function kindsOf(arbitrary) {
  const executor = new Executor(subjectOf(fc, [arbitrary], () => true));
  const built = executor.build(HOLE, 0, 'search', new RandomEntropy(new Rng(3)), undefined);
  return [...new Set(new TreePlaces(built.input.root.children[0]).all.map(({ node }) => node.kind))].join(
    ' ',
  );
}

const one = { minLength: 1 };
const kinds = {
  integer: kindsOf(fc.integer()),
  bigInt: kindsOf(fc.bigInt()),
  double: kindsOf(fc.double()),
  float: kindsOf(fc.float({ noNaN: true })),
  date: kindsOf(fc.date()),
  string: kindsOf(fc.string()),
  grapheme: kindsOf(fc.string({ unit: 'grapheme' })),
  constantFrom: kindsOf(fc.constantFrom(1, 2)),
  array: kindsOf(fc.array(fc.nat(), one)),
  uniqueArray: kindsOf(fc.uniqueArray(fc.nat(), one)),
  record: kindsOf(fc.record({ a: fc.nat() })),
  oneof: kindsOf(fc.oneof(fc.nat(), fc.nat())),
  commands: kindsOf(fc.commands([fc.nat().map(() => ({}))])).split(' ')[0],
};

const portable = subjectOf(
  fc,
  [
    fc.record({ n: fc.integer(), big: fc.bigInt(), x: fc.double(), f: fc.float(), on: fc.boolean() }),
    fc.array(fc.tuple(fc.string(), fc.string({ unit: 'binary' })), one),
    fc.oneof(fc.option(fc.date({ noInvalidDate: true })), fc.constantFrom('a', 'b'), fc.uint8Array()),
  ],
  () => true,
);
const executor = new Executor(portable);
const examples = Array.from({ length: 12 }, (_, seed) => {
  const built = executor.build(HOLE, 0, 'capture', randomFor(seed), 2);
  return executor.exampleOf(built.input, built.args);
});
const verdicts = JSON.parse(storedJson).map((example) => replayExample(portable, example).verdict);

const entries = catalogue(fc);
const faults = [];
for (const check of [drawsAsFastCheckDoes, staysInItsDomain]) {
  for (const entry of entries) {
    await check(entry).catch((error) =>
      faults.push(`${entry.name}, ${check.name}: ${error.message.slice(0, 600)}`),
    );
  }
}
const functions = Object.keys(fc).filter((name) => /^[a-z]/.test(name) && typeof fc[name] === 'function');
const others = functions.filter((name) => !entries.some((entry) => entry.name === name));
process.stdout.write(JSON.stringify({ kinds, examples, verdicts, faults, others }));
