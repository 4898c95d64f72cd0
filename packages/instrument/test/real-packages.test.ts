import { parse } from 'acorn';
import * as fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { Session } from 'node:inspector/promises';
import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { childrenOf } from '../src/rewrite/syntax.ts';
import { evaluate, load, observe, probes } from './load.ts';
import { program } from './programs.ts';

const require = createRequire(import.meta.url);

/** A fresh copy of a CommonJS package. `run` evaluates one of its files. */
function loadPackage(name, run) {
  const modules = new Map();
  function loadFile(path) {
    if (!modules.has(path)) {
      const module = { exports: {} };
      const outer = createRequire(path);
      const inner = (request) =>
        request.startsWith('.') ? loadFile(outer.resolve(request)) : outer(request);
      modules.set(path, module);
      run(readFileSync(path, 'utf8'), path, { module, exports: module.exports, require: inner });
    }
    return modules.get(path).exports;
  }
  return loadFile(require.resolve(name));
}

const withProbes = (code, path, scope) => load(code, { path, root: '/', scope });
const words = (...parts) =>
  fc.array(fc.constantFrom(...parts), { size: 'medium', maxLength: 24 }).map((list) => list.join(''));

const PACKAGES = {
  acorn: {
    inputs: fc
      .tuple(program, fc.nat(2000))
      .map(([code, cut]) => `function f() {${code.slice(0, cut)}${code.slice(cut + 1)}}`),
    use: (acorn, code) => acorn.parse(code, { ecmaVersion: 'latest' }),
  },
  picomatch: {
    inputs: words(...'ab/*?.,!{}[]()|@+\\'.split(''), '**', '[:alpha:]'),
    use: (picomatch, glob) => [
      picomatch.makeRe(glob).source,
      picomatch.scan(glob),
      picomatch.isMatch('a/b.a', glob),
    ],
  },
  yaml: {
    inputs: words(
      ...'a1 \n-?#|>"\'[]{},'.split(''),
      ': ',
      '- ',
      '  ',
      '&x ',
      '*x',
      '!!str ',
      '---\n',
      '0x1f',
      '~',
    ),
    use: (yaml, text) => {
      const document = yaml.parseDocument(text, { logLevel: 'silent' });
      return [
        document.errors.map(({ message }) => message),
        document.errors.length === 0 && String(document),
      ];
    },
  },
};

function attempt(action) {
  try {
    return fc.stringify(action());
  } catch (error) {
    return String(error);
  }
}

test.each(Object.entries(PACKAGES))('%s gives the same results with probes', (name, { inputs, use }) => {
  const [plain, probed] = [loadPackage(name, evaluate), loadPackage(name, withProbes)];
  const property = fc.property(inputs, fc.boolean(), (input, trace) => {
    let result;
    const { branches } = observe(() => (result = attempt(() => use(probed, input))), { trace });
    expect(result).toBe(attempt(() => use(plain, input)));
    expect(branches).not.toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});

const acts = (node) =>
  /Statement|VariableDeclaration/.test(node.type) && !/Block|Empty/.test(node.type) && !node.directive;

/** The lines that begin with a statement, each with the offsets of that statement and those before it in its block. */
function statementLines(code) {
  const lines = code.split('\n');
  const found = new Map();
  const visit = (node, siblings = []) => {
    const { line, column } = node.loc.start;

    if (acts(node) && lines[line - 1].search(/\S/) === column) {
      const before = siblings.filter((sibling) => acts(sibling) && sibling.start < node.start);
      found.set(
        line,
        [...before, node].map(({ start }) => start),
      );
    }
    for (const child of childrenOf(node)) visit(child, node.type === 'BlockStatement' ? node.body : []);
  };
  visit(parse(code, { ecmaVersion: 'latest', locations: true }));
  return found;
}

async function v8Coverage(action) {
  const session = new Session();
  session.connect();
  await session.post('Profiler.enable');
  await session.post('Profiler.startPreciseCoverage', { callCount: true, detailed: true });
  const kept = action();
  const { result } = await session.post('Profiler.takePreciseCoverage');
  session.disconnect();
  return { scripts: result, kept };
}

test.each(['picomatch', 'yaml'])("the lines of %s that ran are those of V8's own coverage", async (name) => {
  const { inputs, use } = PACKAGES[name];
  const samples = fc.sample(inputs, { seed: 2, numRuns: 200 });
  const useAll = (library) => (samples.forEach((input) => attempt(() => use(library, input))), library);
  const { scripts } = await v8Coverage(() =>
    useAll(loadPackage(name, (code, path, scope) => evaluate(`${code}\n// plain`, `plain:${path}`, scope))),
  );
  const library = loadPackage(name, (code, path, scope) => withProbes(code, `/covered${path}`, scope));
  const ours = [...probes.locate(observe(() => useAll(library)).branches), ...probes.sources().loaded];

  const expected = [];
  const actual = [];
  for (const { url, functions } of scripts.filter((script) => script.url.startsWith('plain:'))) {
    const path = url.slice('plain:'.length);
    const ran = new Set(ours.filter((file) => file.path === `covered${path}`).flatMap(({ lines }) => lines));
    const length = (range) => range.endOffset - range.startOffset;
    const ranges = functions
      .flatMap((entry) => entry.ranges)
      .sort((left, right) => length(left) - length(right));
    const isCounted = (offset) =>
      ranges.find(({ startOffset, endOffset }) => startOffset <= offset && offset < endOffset).count > 0;
    for (const [line, offsets] of statementLines(readFileSync(path, 'utf8'))) {
      // After a `?.`, V8 can count the rest of a block that was never reached.
      if (offsets.every(isCounted)) expected.push(`${path}:${line}`);
      if (ran.has(line)) actual.push(`${path}:${line}`);
    }
  }
  expect(expected.length).toBeGreaterThan(500);
  expect(actual).toEqual(expected);
});
