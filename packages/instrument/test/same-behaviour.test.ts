import * as fc from 'fast-check';
import { types } from 'node:util';
import { Script } from 'node:vm';
import { expect, test } from 'vitest';
import { instrument } from '../src/rewrite/instrument.ts';
import { evaluate, freshPath, sensors } from './load.ts';
import { createWorld, program } from './programs.ts';

const callSites = (_, frames) => frames;

/** What the program did, in words. */
function run(code, path) {
  const lines = [];
  const describe = (value) => {
    if (types.isProxy(value)) return 'proxy';
    if (typeof value === 'function') return `function ${value.name}/${value.length} ${String(value)}`;
    if (!types.isNativeError(value)) return typeof value === 'object' ? typeof value : String(value);
    const frames = value.stack.filter((frame) => frame.getFileName() === path);
    // V8 prints these words once for each statement of a function that stands in the callee.
    const message = value.message.replace(/(?:\(intermediate value\))+/g, '(intermediate value)');
    return `${value.name}: ${message} at ${frames.map((frame) => frame.getLineNumber()).join()}`;
  };
  const log = (...values) => (lines.push(...values.map(describe)), values[0]);
  Object.defineProperty(globalThis, 'globalGetter', { get: () => lines.push('global'), configurable: true });
  const prepareStackTrace = Reflect.get(Error, 'prepareStackTrace');
  Error.prepareStackTrace = callSites;
  try {
    log(evaluate(code, path, { log, world: createWorld((line) => lines.push(line)) })());
    log(RegExp.$1);
  } finally {
    Error.prepareStackTrace = prepareStackTrace;
  }
  return lines;
}

function isValid(code) {
  try {
    return Boolean(new Script(`(function () {${code}\n})`));
  } catch {
    return false;
  }
}

test('generated programs do the same with probes, traced or not', () => {
  const property = fc.property(program.filter(isValid), (code) => {
    const path = freshPath();
    const probed = instrument(code, { path, root: '/project' }).code;
    /(start)/.test('start');
    const plain = run(code, path);
    for (const trace of [false, true]) {
      /(start)/.test('start');
      sensors.begin(trace ? 'comparisons' : 'distances');
      const seen = run(probed, path);
      expect(sensors.end().branchCount).toBeGreaterThan(0);
      expect(seen).toEqual(plain);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 600 });
});
