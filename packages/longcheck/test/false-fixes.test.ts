import { expect, test } from 'vitest';
import { digestCode } from '../src/project/code-digest.ts';
import { sampleProject, temporaryFolder, testFile } from './support/project.ts';

test('a failure that depends on the time zone is fixed only by an edit, and only in that zone', async () => {
  const isUtc = 'new Date(0).getTimezoneOffset() === 0';
  const suite = (rule: string) => ({
    'test/fee.test.js': testFile('is early', `fc.property(fc.nat(9), (n) => ${rule})`),
  });
  const project = sampleProject(suite(`n !== 4 || ${isUtc}`));
  const fuzz = (TZ: string) => project.longcheck(['fuzz', '--time', '1s'], { TZ });
  const listed = async () =>
    JSON.parse((await project.longcheck(['failures', '--all', '--json'])).stdout).failures;

  expect((await fuzz('Asia/Kolkata')).stdout).toMatch(/Environment .*Asia\/(Kolkata|Calcutta)/);
  const [{ id }] = await listed();
  expect((await project.longcheck(['replay', id], { TZ: 'UTC' })).stderr).toContain('the code is the same');
  project.write(suite('n < 10'));
  expect((await fuzz('UTC')).stderr).toMatch(/stays open.*failed under .*Asia.*passed under .*UTC/);
  expect(await listed()).toMatchObject([{ status: 'open', doubt: expect.stringContaining('Asia') }]);
  await project.longcheck(['replay', id], { TZ: 'Asia/Kolkata' });
  expect(await listed()).toMatchObject([{ id, status: 'fixed' }]);
});

test.each([true, false])('only a change of code changes its digest (in git: %s)', (isInGit) => {
  const folder = temporaryFolder().write({ 'a.ts': '1', 'lib/b.js': '2' });
  const digests = [digestCode(folder.path)];
  const change = (files) => digests.push(digestCode(folder.write(files).path));
  if (isInGit) {
    folder.init().commit('Start');
  }
  change({ 'notes.md': 'x', 'out.json': '{}', 'node_modules/p/index.js': '3' });
  change({ 'lib/b.js': '4' });
  change({ 'lib/b.js': '2' });
  change({ 'c.mjs': '5' });
  expect(digests.map((digest) => digests.indexOf(digest))).toEqual([0, 0, 2, 0, 4]);
});
