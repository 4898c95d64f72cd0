import { transformSync } from 'esbuild';
import { expect, test } from 'vitest';
import { freshPath, load, observe, probes, sensors } from './load.ts';

const inProject = (path) => path.slice('/project/'.length);
const coverable = (path) => probes.sources().files.find((file) => file.path === inProject(path));

test.each([
  ['if', '(x) => { if (x) x++; }', [true, false]],
  ['else if', '(x) => { if (x === 1) x++; else if (x === 2) x--; else x = 0; }', [1, 2, 3]],
  ['?:', '(x) => (x ? 1 : 2)', [true, false]],
  ['&&', '(x) => x && 1', [true, false]],
  ['??=', '(x) => { x ??= 1; }', [null, 0]],
  ['?.', '(x) => x?.a?.b', [null, {}, { a: {} }]],
  ['?. in a call', '(x) => x?.trim()', [null, '']],
  ['a default value', '(x = 1) => x', [undefined, 0]],
  ['switch', '(x) => { switch (x) { case 1: case 2: x++; } }', [1, 2, 3]],
  ['a loop', '(x) => { while (x-- > 0); }', [0, 1, 2]],
  [
    'a call that throws',
    '(x) => { try { x.a(); x.b(); x = 0; } catch {} }',
    [{}, { a() {} }, { a() {}, b() {} }],
  ],
])('tells apart the ways through %s', (_, source, inputs) => {
  const subject = load(`return ${source}`);
  const paths = inputs
    .map((input) => observe(() => subject(input)))
    .map(({ branches, hits }) => JSON.stringify([branches, hits]));
  expect(new Set(paths).size).toBe(inputs.length);
});

test('gives a function that was suspended to the run that resumes it', () => {
  const steps = load('return function* (x) { yield 1; if (x) yield 2; }')(true);
  const first = observe(() => steps.next());
  const second = observe(() => steps.next());
  expect(second.hits).toEqual([1, 1]);
  expect(second.branches).not.toContain(first.branches[0]);
});

test('an observation holds while other code runs, and forgets the run before', () => {
  const subject = load('return (x) => (x ? 1 : 2)');
  const [, taken] = observe(() => subject(true)).branches;
  sensors.begin('distances');
  subject(false);
  const { hits, branches, branchCount, totalHits } = sensors.end();
  subject(false);
  expect([branchCount, hits[0], hits[1], totalHits]).toEqual([2, 1, 1, 2]);
  expect(branches.subarray(0, branchCount)).not.toContain(taken);
});

const TYPESCRIPT = `interface Order {
  total: number;
}
const LIMIT: number = 5;

export function check(order: Order): string {
  if (order.total > LIMIT) {
    return 'large';
  }
  return 'small';
}
`;

test.each([
  ['a map that is given', { sourcemap: 'external' }],
  ['an inline map of minified code', { sourcemap: 'inline', minify: true }],
])('reports lines and branches of the original through %s', (_, settings) => {
  const original = freshPath().replace('.js', '.ts');
  const sourcefile = `../${inProject(original)}`;
  const { code, map } = transformSync(TYPESCRIPT, { loader: 'ts', format: 'cjs', sourcefile, ...settings });
  const module = {};
  load(code, {
    path: `/project/dist/${inProject(original)}.js`,
    sourceMap: map || undefined,
    scope: { module },
  });

  const [covered] = probes.locate(observe(() => module.exports.check({ total: 1 })).branches);
  const { lines, branchLines } = coverable(original);
  expect(covered.path).toBe(inProject(original));
  expect(covered.lines).toEqual([7, 10]);
  expect(lines).toEqual([4, 7, 8, 10]);
  expect(branchLines).toHaveLength(2);
  expect(covered.branches).toEqual([1]);
  expect(probes.sources().loaded.find(({ path }) => path === covered.path).lines).toContain(4);
});

test('a module that loads during a run counts as loaded, and a second evaluation is the same module', () => {
  const path = freshPath();
  const code = 'const x = 1;\nreturn () =>\n x;';
  let first;
  expect(observe(() => (first = load(code, { path }))).branches).toEqual([]);
  expect(observe(load(code, { path })).branches).toEqual(observe(first).branches);
  expect(probes.sources().loaded).toContainEqual({ path: inProject(path), lines: [1, 2], branches: [] });
});

test('test files and files outside the project guide the search, but are not reported', () => {
  for (const options of [{ isTest: true }, { path: '/elsewhere/file.js' }]) {
    const { branches } = observe(load('return () => 1', options));
    expect(branches).toHaveLength(1);
    expect(probes.locate(branches)).toEqual([]);
  }
});
