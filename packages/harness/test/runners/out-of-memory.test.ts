import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { installProject } from './project.ts';

const FAILURES = '.longcheck/v1/failures';

/** With `FILL`, the stored input takes that many megabytes of the heap, and then passes. */
const BODY = `
function check(n) {
  if (process.env.FIND && n >= 5000) throw new Error('too large');
  const rows = [];
  while (n === 5000 && rows.length < Number(process.env.FILL)) rows.push(new Array(131072).fill(n));
  // The memory stays taken until the watchdog has looked.
  while (rows.length > 0 && process.env.HOLD);
}
const runs = { numRuns: process.env.FIND ? 100 : 0, seed: 1 };
it('fits', () => fc.assert(fc.property(fc.nat(), check), runs));
it('comes later', () => void fs.writeFileSync('later', 'ran'));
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
    'package.json': { type, scripts: { test: script } },
    'longcheck.config.json': { memoryMegabytes: 64, hangSeconds: 120 },
    'test/a.test.js': head + BODY,
  });
  const command = ['node', 'node_modules/longcheck/dist/cli.js', 'test', '--', ...project.testScript()];
  await project.run(command, { FIND: '1' });
  const [name] = readdirSync(join(project.root, FAILURES));
  const { id } = JSON.parse(project.read(`${FAILURES}/${name}`));
  project.edit(`${FAILURES}/${name}`, '"kind":"falsified"', '"kind":"out-of-memory"');
  project.write({ later: '' });

  const saved = await project.run(command, { FILL: '200', HOLD: '1' });
  expect(saved.status, saved.output).toBe(1);
  expect(saved.output).toContain(`Longcheck failure ${id}`);
  expect(saved.output).toContain(
    'Got out-of-memory: The run took more than 64 MB of memory (memoryMegabytes).',
  );
  expect(project.read('later')).toBe('ran');

  // V8's own limit is now the lower one, and nothing can save the process or thread.
  project.write({ 'longcheck.config.json': { memoryMegabytes: 4096, hangSeconds: 120 } });
  const dead = await project.run(command, { FILL: '400', NODE_OPTIONS: '--max-old-space-size=150' });
  expect(dead.status, dead.output).not.toBe(0);
  expect(dead.output).toContain(`died while it replayed failure ${id} of "fits" in test/a.test.js: [5000]`);
});
