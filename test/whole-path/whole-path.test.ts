import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { deserialize } from 'node:v8';
import { stringify } from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { startServer } from '../../apps/server/test/server.ts';
import { createProject, repository } from './checkout.ts';

let server: Awaited<ReturnType<typeof startServer>>;

beforeAll(async () => {
  server = await startServer();
});

afterAll(() => server.stop());

async function environmentOf(project: string) {
  return { LONGCHECK_URL: server.url, LONGCHECK_TOKEN: await server.token(project) };
}

async function shopWith(project: string, ...tests: string[]) {
  return createProject(join(import.meta.dirname, 'fixtures/shop'), {
    files: ['package.json', 'longcheck.config.json', 'src', ...tests.map((name) => `test/${name}.test.js`)],
    environment: await environmentOf(project),
  });
}

const TEST_WITH_REPLAY = ['test', '--', 'npm', 'test'];

test('a failure that an ordinary run meets by itself reaches another checkout', async () => {
  const author = await shopWith('ordinary', 'fee');
  author.edit('src/fee.js', 'cents === 734_211', 'cents >= 1000');
  author.commit('Widen the gap');
  expect((await author.longcheck(TEST_WITH_REPLAY)).status).toBe(1);

  const teammate = author.clone();
  expect((await teammate.json(['failures'])).failures).toMatchObject([{ counterexample: '[1000]' }]);
  teammate.edit('src/fee.js', 'cents >= 1000', 'cents === 1000');
  expect(await teammate.longcheck(TEST_WITH_REPLAY)).toMatchObject({
    status: 1,
    output: expect.stringContaining('[1000]'),
  });
});

test('awkward values go through the server and replay exactly', async () => {
  const values = {
    small: ['\0', '\ud800', -0, Number.NaN, 2n ** 100n],
    megabyte: ['\0\ud8001'.padStart(100, 'x').repeat(10_500)],
  };
  const author = await shopWith('awkward', 'awkward');
  const { properties } = await author.json(['upload', '--time', '4s', '--seed', '1', '--wait']);
  const teammate = author.clone();
  expect((await teammate.longcheck(TEST_WITH_REPLAY, { RECORD_FIRST_INPUT: '1' })).status).toBe(1);

  for (const [name, args] of Object.entries(values)) {
    const { failures } = properties.find((property) => property.name === name);
    // Compared as booleans, so that a mismatch does not print megabytes.
    const checks = failures.map(({ counterexample, message, reproducible }) => ({
      counterexample: counterexample === stringify(args),
      message: message === `Error: <${args.join()}>`,
      reproducible,
      replayed: isDeepStrictEqual(deserialize(readFileSync(join(teammate.root, `${name}.first`))), args),
    }));
    expect(checks, name).toEqual([
      { counterexample: true, message: true, reproducible: true, replayed: true },
    ]);
  }
});

test("fatal failures are found in the sandbox, and named in a teammate's run", async () => {
  const author = await shopWith('fatal', 'stock', 'weight');
  const { properties } = await author.json(['upload', '--time', '4s', '--seed', '1', '--wait']);
  const failuresOf = (name: string) => properties.find((property) => property.name === name).failures;
  expect(failuresOf('restocking ends')).toMatchObject([{ kind: 'hang', counterexample: '[48271]' }]);
  expect(failuresOf('an order returns')).toMatchObject([{ kind: 'crash', counterexample: '["--halt"]' }]);
  expect(failuresOf('weighing returns')).toMatchObject([{ kind: 'crash', counterexample: '[31337]' }]);

  const { status, output } = await author
    .clone()
    .longcheck(['test', '--', 'node', '--test', '--test-reporter=tap']);
  expect(status).toBe(1);
  expect(output).toMatch(/not ok \d+ - restocking ends[^]*\[48271\]/);
  expect(output).toMatch(/not ok \d+ - an order returns[^]*--halt/);
  expect(output).toMatch(/^ok \d+ - a later test/m);
  expect(output).toMatch(/the test process died while it replayed[^]*\[31337\]/);
});

test('a Vitest project in TypeScript takes the same path, with the set-up line', async () => {
  const quickstart = join(repository, 'examples/quickstart');
  const author = createProject(quickstart, {
    files: ['package.json', 'tsconfig.json', 'vitest.config.ts', 'src', 'test/checkout.test.ts'],
    packages: join(quickstart, 'node_modules'),
    environment: await environmentOf('vitest'),
  });
  expect((await author.longcheck(['init'])).status).toBe(0);
  author.commit('Turn replay on');
  const { properties } = await author.json(['upload', '--time', '8s', '--seed', '1', '--wait']);
  const failures = properties.flatMap((property) => property.failures);
  expect(failures).toMatchObject([{ reproducible: true, counterexample: expect.stringMatching(/SAVE/i) }]);

  const teammate = author.clone();
  expect(await teammate.run(['npm', 'test'])).toMatchObject({
    status: 1,
    output: expect.stringContaining(failures[0].url),
  });
  teammate.edit('src/coupons.ts', 'Number(value)', 'Math.max(Math.trunc(Number(value)) || 0, 0)');
  expect((await teammate.run(['npm', 'test'])).status).toBe(0);
});
