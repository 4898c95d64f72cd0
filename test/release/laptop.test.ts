// Today's client opens the `.longcheck/` and the pins that the release wrote.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { byId, named, shown, unpacked, upgraded } from './released.ts';

const laptop = upgraded(unpacked('checkouts'), 'laptop');
const list = async () => (await laptop.json('failures', '--all')).failures;
const idOf = (name: string) => named(shown.localFailures, name).id;
const failedTests = ({ output }) => [...output.matchAll(/^\s*not ok \d+ - (\w+)$/gm)].map(([, name]) => name);

test('the failures and the last search are listed as they were', async () => {
  expect(byId(await list())).toMatchObject(byId(shown.localFailures));
  const { stdout } = await laptop.longcheck(['export', '--format', 'junit']);
  expect(stdout).toContain('the fee table has a gap');
});

test('an ordinary run replays them, but for the flaky one', async () => {
  expect(failedTests(await laptop.test())).toEqual(['fee', 'weigh', 'wrap', 'label', 'pay']);
});

test('one that passes is not called fixed, since nothing says where and on what code it failed', async () => {
  laptop.fix('cents === 734211');
  await laptop.longcheck(['replay', idOf('fee')]);
  expect(named(await list(), 'fee').status).toBe('open');
  laptop.break('cents === 734211');
});

test('a search meets the same ids, and a fix after it is a fix', async () => {
  await laptop.json('fuzz', '--time', '2s', '--seed', '2', '--jobs', '1');
  const ids = (failures) => byId(failures).map(({ id }) => id);
  expect(ids(await list())).toEqual(ids(shown.localFailures));

  laptop.fix('cart.items === 3');
  expect((await laptop.longcheck(['replay', idOf('pay')])).status).toBe(0);
  expect(named(await list(), 'pay').status).toBe('fixed');
});

test('a pin replays by itself', async () => {
  rmSync(join(laptop.root, '.longcheck'), { recursive: true });
  laptop.edit('sheets >= 2', 'sheets < 0');
  expect(failedTests(await laptop.test())).toEqual(['label']);
  laptop.fix("item.name === 'null'");
  expect(await laptop.test()).toMatchObject({ status: 0, output: expect.not.stringContaining('stale') });
});
