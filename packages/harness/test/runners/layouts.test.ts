import { expect, it } from 'vitest';
import { type Files, installProject, type Toolchain } from './project.ts';

const HOLDS = 'fc.assert(fc.property(fc.nat(), (n) => n >= 0))';
const esm = (test: string, more = {}) => ({ type: 'module', scripts: { test }, ...more });
const vitestFile = (body: string) =>
  `import { it } from 'vitest';\nimport * as fc from 'fast-check';\n${body}`;

const layouts: [title: string, toolchain: Toolchain, files: Files, expected: string[]][] = [
  [
    'workspaces with a runner each, and fast-check behind a helper',
    'current',
    {
      'package.json': { workspaces: ['packages/*'] },
      'packages/a/package.json': esm('vitest'),
      'packages/a/vitest.config.js': "export default { test: { include: ['checks/*.js'] } };",
      'packages/a/checks/x.js': vitestFile(`it('is repeated', { repeats: 1 }, () => ${HOLDS});`),
      'packages/b/package.json': esm('node --test'),
      'packages/b/laws.js': `import * as fc from 'fast-check';\nexport const law = () => ${HOLDS};`,
      'packages/b/y.test.js':
        "import { it } from 'node:test';\nimport { law } from './laws.js';\nit('obeys', law);",
    },
    ['packages/a/checks/x.js: is repeated #0', 'packages/b/y.test.js: obeys #0'],
  ],
  [
    'Vitest with fast-check inlined and no isolation',
    'older',
    {
      'package.json': esm('vitest --no-isolate'),
      'vitest.config.js': "export default { test: { server: { deps: { inline: ['fast-check'] } } } };",
      'a.test.js': vitestFile(`it('holds', () => ${HOLDS});`),
    },
    ['a.test.js: holds #0'],
  ],
  [
    'Jest with projects, fake timers and modules that are reset',
    'current',
    {
      'package.json': {
        scripts: { test: 'jest' },
        jest: { projects: [{ transform: {}, resetModules: true, fakeTimers: { enableGlobally: true } }] },
      },
      'a.test.js': `it.each([1, 2])('loads %i', () => { const fc = require('fast-check'); ${HOLDS}; });`,
    },
    ['a.test.js: loads 1 #0', 'a.test.js: loads 2 #0'],
  ],
  [
    'Mocha with its files and root hooks in the configuration',
    'older',
    {
      'package.json': { scripts: { test: 'mocha' }, mocha: { spec: 'checks/*.js' } },
      'checks/a.js': `const fc = require('fast-check');\nit('is set up', () => globalThis.ready && ${HOLDS});`,
      'checks/b.js':
        "before(() => { globalThis.ready = true; });\nit('must not run', () => process.exit(1));",
    },
    ['checks/a.js: is set up #0'],
  ],
  [
    'AVA in child processes, with its own files',
    'current',
    {
      'package.json': esm('ava', { ava: { workerThreads: false, files: ['checks/*.js'] } }),
      'checks/a.js': `import test from 'ava';\nimport * as fc from 'fast-check';\ntest('holds', (t) => { ${HOLDS}; t.pass(); });`,
    },
    ['checks/a.js: holds #0'],
  ],
  [
    'a command from the config',
    'newest',
    {
      'package.json': esm('make test'),
      'longcheck.config.json': { command: ['node', '--test', '--test-isolation=none'] },
      'a.test.js': `import { it } from 'node:test';\nimport * as fc from 'fast-check';\nit('outer', (t) => t.test('inner', () => ${HOLDS}));`,
    },
    ['a.test.js: outer > inner #0'],
  ],
];

it.each(layouts)('lists the properties of %s', async (_, toolchain, files, expected) => {
  const { properties, problems } = await installProject(toolchain, files).json('list', '--jobs', '1');
  expect(problems).toEqual([]);
  expect(properties.map(({ file, name, position }) => `${file}: ${name} #${position}`)).toEqual(expected);
});
