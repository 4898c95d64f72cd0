import { expect, test } from 'vitest';
import { installProject, type Toolchain } from '../../harness/test/runners/project.ts';
import { about, eventsOf, hasty, searchJob } from './slices.ts';

/** Runners differ in how they treat an exit, a rejection and a dead worker. */
const CASES = {
  exit: ['crash', 'process.exit(3)'],
  rejection: ['unhandled-rejection', "void Promise.reject(new Error('lost'))"],
  stuck: ['hang', "/^(a+)+$/.test('a'.repeat(64) + '!')"],
};

const RUNNERS: [script: string, toolchain: Toolchain, file: string, head: string][] = [
  ['vitest --pool=threads', 'current', 'a.test.mjs', "import { it } from 'vitest';"],
  ['jest', 'current', 'a.test.js', ''],
  ['mocha', 'current', 'a.test.mjs', ''],
  [
    'ava',
    'current',
    'a.test.mjs',
    "import ava from 'ava';\nconst it = (name, body) => ava.serial(name, (t) => body().then(() => t.pass()));",
  ],
];

test.each(RUNNERS)('fatal failures get the same report under %s', async (script, toolchain, file, head) => {
  const tests = Object.entries(CASES).map(
    ([name, [, bug]]) =>
      `it('${name}', () => fc.assert(fc.asyncProperty(fc.nat(), async (n) => {\n  if (n === 48271) ${bug};\n})));`,
  );
  const fastCheck = file.endsWith('.mjs')
    ? "import * as fc from 'fast-check';"
    : "const fc = require('fast-check');";
  const { root } = installProject(toolchain, {
    'package.json': { scripts: { test: script } },
    [file]: [head, fastCheck, ...tests].join('\n'),
  });
  const events = [
    ...(await eventsOf(searchJob(file, ['exit', 'rejection'], { maxFailures: 1 }), root)),
    ...(await eventsOf(hasty(searchJob(file, ['stuck'], { maxFailures: 1 })), root)),
  ];
  expect(events.filter(({ type }) => type === 'load-error')).toEqual([]);
  expect(Object.keys(CASES).map((name) => about(events, file, name).summary)).toEqual(
    Object.values(CASES).map(([kind]) => [[kind, '[48271]', true]]),
  );
});
