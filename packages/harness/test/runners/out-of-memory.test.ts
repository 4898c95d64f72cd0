import { expect, it } from 'vitest';
import { findingOf, propertyOf, storeFailure } from './examples.ts';
import { installProject } from './project.ts';

const FILE = 'test/a.test.js';

/** The second example ends the process, which loses the runner's report. So the first writes its error down. */
const BODY = `
const limit = (memoryMegabytes) => fs.writeFileSync('longcheck.config.json', JSON.stringify({ memoryMegabytes, hangSeconds: 120 }));
const filling = (megabyte) => fc.property(fc.nat(), (n) => {
  const rows = [];
  while (rows.length < 1000) rows.push(megabyte(n));
});
// Slowly, so that it goes on growing however late the watchdog starts to look.
const outsideHeap = (n) => (Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5), Buffer.alloc(2 ** 20, n));
const inHeap = (n) => new Array(2 ** 17).fill(n);
it('is stopped', () => {
  limit(64);
  try {
    fc.assert(filling(outsideHeap), { numRuns: 0 });
  } catch (error) {
    fs.writeFileSync('error', error.message);
  }
});
it('dies', () => {
  // V8's own limit is now the lower one, and nothing can save the process or thread.
  limit(4096);
  fc.assert(filling(inHeap), { numRuns: 0 });
});
`;
const IMPORTS = "import fs from 'node:fs';\nimport * as fc from 'fast-check';\n";

const RUNNERS: [script: string, type: string, head: string][] = [
  ['node --test', 'module', `${IMPORTS}import { it } from 'node:test';`],
  ['vitest run --pool=forks', 'module', `${IMPORTS}import { it } from 'vitest';`],
  ['vitest run --pool=threads', 'module', `${IMPORTS}import { it } from 'vitest';`],
  ['jest', 'commonjs', "const fs = require('node:fs');\nconst fc = require('fast-check');"],
  ['mocha', 'module', IMPORTS],
  [
    'ava',
    'module',
    `${IMPORTS}import test from 'ava';\nconst it = (name, body) => test.serial(name, (t) => { body(); t.pass(); });`,
  ],
];

it.each(RUNNERS)('a stored out-of-memory example is named under %s', async (script, type, head) => {
  const project = installProject('current', {
    'package.json': { type, scripts: { test: script }, jest: { transform: {} } },
    [FILE]: head + BODY,
  });
  const [stopped, dead] = ['is stopped', 'dies'].map((name) =>
    storeFailure(project, propertyOf(FILE, name), findingOf(5000, 'out-of-memory')),
  );
  const NODE_OPTIONS = `--max-old-space-size=150 --require "${project.root}/node_modules/longcheck/dist/replay.cjs"`;
  const { status, output } = await project.test({ NODE_OPTIONS });

  expect(status, output).not.toBe(0);
  expect(output, output).toContain(`died while it replayed failure ${dead} of "dies" in ${FILE}: [5000]`);
  expect(project.read('error')).toContain(`Longcheck failure ${stopped}`);
  expect(project.read('error')).toContain(
    'Got out-of-memory: The run took more than 64 MB of memory (memoryMegabytes).',
  );
});
