import { expect, it } from 'vitest';
import { planSetUp } from '../src/set-up.ts';
import { writeProject } from '../../harness/test/runners/project.ts';

function plan(script: string, file: string, text?: string) {
  const project = writeProject({
    'package.json': { scripts: { test: script } },
    ...(text !== undefined && { [file]: text }),
  });
  const [step] = planSetUp(project.root, {});
  expect(step.file).toBe(file);
  if (step.state === 'edit') {
    project.write({ [file]: step.after });
    expect(planSetUp(project.root, {})).toMatchObject([{ state: 'present' }]);
  }
  return step;
}

// In each text, what the edit adds stands between ⟦ and ⟧.
it.each([
  [
    'vitest',
    'vitest.config.ts',
    "export default defineConfig({\n  test: {\n⟦    setupFiles: ['longcheck/register'],\n⟧    globals: true,\n  },\n});\n",
  ],
  [
    'vitest',
    'vitest.config.ts',
    `export default defineConfig(() => ({ test: { setupFiles: [⟦"longcheck/register", ⟧"./a.ts"] } }));`,
  ],
  [
    'vitest -c unit.mjs',
    'unit.mjs',
    "export default { test: { setupFiles: ⟦['longcheck/register', ⟧'./a.ts'⟦]⟧ } };",
  ],
  [
    'vitest',
    'vitest.config.js',
    "// test: { 'longcheck/register'\nexport default mergeConfig(base, defineConfig({ ⟦test: { setupFiles: ['longcheck/register'] }, ⟧define: { test: /}/ } }));",
  ],
  [
    'vitest',
    'vite.config.ts',
    `⟦/// <reference types="vitest/config" />\n⟧export default defineConfig({⟦test: { setupFiles: ['longcheck/register'] }⟧});`,
  ],
  [
    'jest',
    'jest.config.ts',
    "const config: Config = {\r\n⟦\tsetupFiles: ['longcheck/register'],\r\n⟧\tsetupFilesAfterEnv: ['a'],\r\n};\r\nexport default config;\r\n",
  ],
  [
    'jest',
    'package.json',
    '\uFEFF{ "scripts": { "test": "jest" }, "jest": { ⟦"setupFiles": ["longcheck/register"], ⟧"verbose": true } }',
  ],
  [
    'mocha',
    'package.json',
    '{\n  ⟦"mocha": { "require": ["longcheck/register"] },\n  ⟧"scripts": { "test": "mocha" }\n}',
  ],
  ['mocha', '.mocharc.jsonc', '// Mocha\n{ "require": [⟦"longcheck/register", ⟧"tsx"] }'],
  ['mocha', '.mocharc.yml', 'require: # first\r\n⟦  - longcheck/register\r\n⟧  - tsx\r\n'],
  ['mocha', '.mocharc.yml', "\uFEFFrequire: ⟦[longcheck/register, ⟧'tsx'⟦]⟧ # loader\n"],
  ['mocha', '.mocharc.yaml', 'spec: test⟦\nrequire: longcheck/register\n⟧'],
  ['ava', 'ava.config.js', "export default { ⟦require: ['longcheck/register'], ⟧files: ['test/*'] };"],
  [
    '',
    'package.json',
    '{ "scripts": { "test": "node lint.js && node ⟦--import longcheck/register ⟧--import tsx --test \\"a/*.ts\\"" } }',
  ],
])('adds the line for %s to %s, once', (script, file, marked) => {
  const before = marked.replaceAll(/⟦[^⟧]*⟧/g, '');
  expect(plan(script, file, before)).toMatchObject({
    state: 'edit',
    before,
    after: marked.replaceAll(/[⟦⟧]/g, ''),
  });
});

it('creates a Vitest configuration where there is none', () => {
  expect(plan('vitest', 'vitest.config.mjs')).toMatchObject({ state: 'edit', before: undefined });
});

it.each([
  ['jest', 'jest.config.js', 'module.exports = { ...base };'],
  ['jest', 'jest.config.js', 'module.exports = { setupFiles };'],
  ['jest', 'jest.config.js', 'module.exports = require("./shared");'],
  ['vitest', 'vitest.config.ts', "export default { test: { projects: ['packages/*'] } };"],
  ['vitest', 'vitest.config.ts', 'export default { test: shared };'],
])('leaves an edit that could do harm to the user: %s, %s, %s', (script, file, text) => {
  expect(plan(script, file, text)).toMatchObject({
    state: 'manual',
    instruction: expect.stringContaining('longcheck/register'),
  });
});
