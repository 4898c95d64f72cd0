import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { repository } from '../../longcheck/test/support/project.ts';
import { projectWith, toolchain } from './projects.ts';

const BODY = readFileSync(join(import.meta.dirname, 'fixtures/each-part.js'), 'utf8');

test('the built CommonJS modules work with fast-check 3, in the realm of Jest', async () => {
  const project = projectWith(toolchain('older')).write({
    'package.json': { jest: {} },
    'kit.test.js': BODY.replaceAll(/import (?:\* as )?(.*) from (.*);/g, 'const $1 = require($2);'),
  });
  const { output } = await project.run([process.execPath, 'node_modules/jest/bin/jest.js', '-i']);
  expect(output).toContain('3 passed, 3 total');
});

test('the built ES modules work with fast-check 5, under node:test', async () => {
  const project = projectWith(toolchain('newest')).write({
    'kit.test.mjs': `import { test } from 'node:test';\n${BODY}`,
  });
  const { output } = await project.run([
    join(toolchain('newest'), 'node_modules/node/bin/node'),
    'kit.test.mjs',
  ]);
  expect(output).toMatch(/pass 3\n.*fail 0/);
});

test('the built declarations type-check with TypeScript 5 and fast-check 3, and with 7 and 5', async () => {
  for (const [typescript, fastCheck] of [
    [toolchain('older'), toolchain('older')],
    [repository, toolchain('newest')],
  ]) {
    const fixture = readFileSync(join(import.meta.dirname, 'fixtures/types/stateful.ts'), 'utf8');
    const project = projectWith(repository, { typescript, 'fast-check': fastCheck }).write({
      'types.mts': `${fixture.replace("'vitest'", "'expect-type'")}\nvoid fc.assert(conforms(notes, { create: () => real }));\nimport 'longcheck/tables';\nimport 'longcheck/http';`,
    });
    const flags = [
      '--strict',
      '--noUncheckedIndexedAccess',
      '--noEmit',
      '--skipLibCheck',
      '--module',
      'nodenext',
      '--target',
      'esnext',
      '--types',
      'node',
    ];
    const run = await project.run([
      process.execPath,
      'node_modules/typescript/bin/tsc',
      ...flags,
      'types.mts',
    ]);
    expect(run).toMatchObject({ stdout: '', status: 0 });
  }
});
