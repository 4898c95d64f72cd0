import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createContext, runInContext, runInNewContext } from 'node:vm';
import { expect, onTestFinished, test } from 'vitest';
import { instrument } from '../src/rewrite/instrument.ts';
import { stripProbes } from '../src/probes/markers.ts';
import { evaluate, freshPath, load, observe, probes } from './load.ts';

const probed = (code, options = {}) => instrument(code, { path: freshPath(), root: '/project', ...options });

function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'longcheck-instrument-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown');
}

test('a cycle of ES modules can call a function before its module starts, with no probes installed', () => {
  const folder = temporaryFolder();
  const files = {
    'main.mjs': `#!/usr/bin/env node
      import { early } from './other.mjs';
      const Symbol = 1, globalThis = 2;
      export function pick({ size = 3 } = {}, name = () => 'n') { return size > 2 ? name().trim().split('') : 0 }
      export default function () { return 'default' }
      console.log(early, pick.name)`,
    'other.mjs': `import other, { pick } from './main.mjs'; export const early = pick() + other() // no newline`,
  };
  for (const [name, code] of Object.entries(files)) writeFileSync(join(folder, name), probed(code).code);
  expect(execFileSync(process.execPath, [join(folder, 'main.mjs')], { encoding: 'utf8' })).toBe(
    'ndefault pick\n',
  );
});

test('scripts in a vm context share its scope, and get its own errors and function texts', () => {
  const context = createContext();
  const register = Symbol.for('longcheck.register');
  runInContext('globalThis', context)[register] = globalThis[register];
  const source = 'function first(x) { return x.a.includes(1) }';
  for (const code of [source, source, 'var second = (x) => x > 1']) runInContext(probed(code).code, context);
  expect(runInContext('String(first)', context)).toBe(source);
  expect(runInContext('try { first({ a: 1 }) } catch (error) { error instanceof TypeError }', context)).toBe(
    true,
  );
  expect(observe(() => context.second(5)).sites).toMatchObject([{ above: 4 }]);
});

test('a module that runs twice keeps its counters, and leaves nothing on the global object', () => {
  const before = Reflect.ownKeys(globalThis);
  const path = freshPath();
  const [first, second] = [1, 2].map(() => load('return (x) => x > 1 && x', { path }));
  expect(observe(() => first(2)).branches).toHaveLength(2);
  expect(observe(() => second(2))).toEqual(observe(() => first(2)));
  expect(Reflect.ownKeys(globalThis)).toEqual(before);
});

test('the text of a function runs elsewhere', () => {
  const [arrow, Class] = load(
    'return [0 || ((x) => x > 1 && x.toFixed().endsWith("2")), class { a = 1 || 2 }]',
  );
  expect(runInNewContext(`(${String(arrow)})(2) && new (${String(Class)})().a`)).toBe(1);
  expect(String(Reflect.get(Function.prototype, 'toString'))).toBe('function toString() { [native code] }');
});

test('code that does not parse, or has its probes, is left to run as it is', () => {
  expect(probed('const x: number = 1')).toBeUndefined();
  expect(probed(probed('f(1)').code)).toBeUndefined();
  expect(probed(`x = ${'['.repeat(100_000)}${']'.repeat(100_000)}`)).toBeUndefined();
});

test.each(['{', { version: 3, sources: [null], names: [], mappings: 'AGAC' }, { version: 3, mappings: 7 }])(
  'a broken source map does not stop the code: %j',
  (sourceMap) => {
    expect(load('return 1 < 2', { sourceMap })).toBe(true);
  },
);

test('only text is added, and the calls that runners hoist get none', () => {
  const mock = "jest.mock('./a', () => ({ size: (x) => x > 1 }))";
  const code = `if (a) b\r\n${mock}\nwith (c) d ? e : f\n`;
  const output = probed(code, { mockers: ['jest'] }).code;
  expect(stripProbes(output)).toBe(`${code}\n\n`);
  expect(output).toContain(mock);
  expect(output).toContain('with (c) d ? e : f');
});

const THROWERS = [
  'if (x > 1 && x.toFixed().length < 3) throw new Error()',
  'return x === 2 ? x.a.b : 0',
  'const y = x || 1; return y.absent.startsWith("a")',
  'return x < 3 && [x].at(0).includes(1)',
  'return x < 3 && x.toFixed()\n  .replace(/2/, () => x.no())',
  'const a = { b: new Map() }; a.b.get = () => null.c; return x && a.b.get(x)',
];

function framesOf(action, path) {
  const prepareStackTrace = Reflect.get(Error, 'prepareStackTrace');
  Error.prepareStackTrace = (_, frames) => frames;
  try {
    return thrownBy(action)
      .stack.filter((frame) => frame.getFileName() === path)
      .map((frame) => ({ file: path, line: frame.getLineNumber(), column: frame.getColumnNumber() }));
  } finally {
    Error.prepareStackTrace = prepareStackTrace;
  }
}

test.each(THROWERS)('stack positions map back: %s', (body) => {
  const path = freshPath();
  const code = `return (x) => { ${body} }`;
  const result = probed(code, { path });
  const plain = framesOf(() => evaluate(code, path)(2), path);
  const raw = framesOf(() => evaluate(result.code, path)(2), path);
  expect(raw).not.toEqual(plain);
  expect(raw.map(probes.originalPosition)).toEqual(plain);
  expect(probes.originalPosition({ ...raw[0], file: pathToFileURL(path).href }).column).toBe(plain[0].column);
});

test('assert words its message as it does without probes', () => {
  const path = join(temporaryFolder(), 'file.cjs');
  const code = `const assert = require('node:assert/strict');
    const say = (check) => { try { check(5) } catch (error) { console.log(error.message) } };
    say((x) => x > 1 && assert.ok(x < 3));
    say((x) => {
      assert(
        x === 1 || x === 2,
      );
    });`;
  writeFileSync(path, code);
  const lines = [];
  load(code, {
    path,
    scope: {
      require: (name) => process.getBuiltinModule(name),
      console: { log: (line) => lines.push(`${line}\n`) },
    },
  });
  expect(lines.join('')).toBe(execFileSync(process.execPath, [path], { encoding: 'utf8' }));
  expect(lines[0]).toContain('assert.ok(x < 3)');
});
