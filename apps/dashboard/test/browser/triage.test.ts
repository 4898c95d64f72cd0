import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { canTest } from '../../../../infra/scripts/tools.mjs';
import { startServer } from '../../../server/test/server.ts';
import {
  answer,
  card,
  click,
  copy,
  expectSoundPage,
  follow,
  goToSection,
  launchBrowser,
  openVisitor,
  see,
  signIn,
} from './browser.ts';
import { createRepository } from './repository.ts';

const MARKUP = '<img src=x onerror="window.injected = true">';
const RENDER_FAILURE = /^Error: Cannot render/;
/** For a commit whose stored failures are replayed, and in which there is nothing to find. */
const BRIEFLY = '100ms';
const SOUND_FILE = 'test/notes.test.js';

let server, browser, repository, page, complaints;
let settings, goodCommit, badCommit, failureAddress;

beforeAll(async () => {
  [server, browser, repository] = await Promise.all([
    startServer({ workers: 2 }),
    launchBrowser(),
    createRepository(),
  ]);
  ({ page, complaints } = await openVisitor(browser, server.url));
});
afterEach(() => expect(complaints()).toEqual([]));
afterAll(async () => {
  await browser?.close();
  await Promise.all([server?.stop(), repository?.remove()]);
});

const rows = () => page.getByRole('list', { name: 'Failures' }).getByRole('listitem');
const status = (name) => page.locator('.page-header').getByText(name, { exact: true }).waitFor();
const parameter = (name) => new URL(page.url()).searchParams.get(name);

// One story: each test starts where the one before it ended.
describe.runIf(canTest('chromium'))('from sign-in to fixed', () => {
  test('a new project gives the commands, and moves on when the upload arrives', async () => {
    await signIn(page, await server.loginLink());
    await click(page, 'New project');
    await answer(page, { Name: 'notes' }, 'Create project');
    await click(page, 'Create a token and fill it in');
    await see(page, 'Copy the token now');
    await expectSoundPage(page);
    const exports = await copy(page, 'the settings');
    settings = Object.fromEntries(
      [...exports.matchAll(/^export (\w+)=(\S+)$/gm)].map((match) => match.slice(1)),
    );

    goodCommit = await repository.commit('Add notes', { buggy: false });
    await repository.upload(settings, BRIEFLY);
    await see(card(page, 'Latest commits'), 'Add notes');
    await see(page, '1 test file could not be searched');
  });

  test('the overview shows new failures as they are found', async () => {
    await page.getByRole('region', { name: 'Campaign on' }).waitFor({ state: 'detached' });
    badCommit = await repository.commit(`Drop the checks ${MARKUP}`, { buggy: true });
    // Both bugs take a few thousand runs. A slow machine searches again, from the corpus that it has by then.
    for (let seed = 1, found = 0; found < 2; seed++) {
      const search = repository.upload(settings, '2s', '--seed', String(seed), '--wait', '--json');
      const { stdout } = await search.catch((exit) => exit);
      found = JSON.parse(stdout).properties.flatMap(({ failures }) => failures).length;
    }
    await page.getByRole('link', { name: '2 open failures' }).waitFor();
    await page.getByRole('region', { name: 'Campaign on' }).waitFor({ state: 'detached' });
    await see(card(page, 'Latest commits'), '2 new');
    await page.getByRole('img', { name: 'Line coverage over commits' }).locator('canvas').waitFor();
    await expectSoundPage(page);
  });

  test('a failure says what broke, in which commit, and how to reproduce it', async () => {
    await follow(page, RENDER_FAILURE);
    await see(card(page, 'Commits'), `Its parent ${goodCommit} passes`);
    await page.getByRole('link', { name: `Fails on ${badCommit}, the first bad commit` }).waitFor();
    failureAddress = page.url();

    expect(await page.getByRole('group', { name: 'Argument 1' }).innerText()).toBe('"<b id=injected>U+202E"');
    expect(await copy(page, 'the counterexample')).toBe('["<b id=injected>\u202e",0]');
    await see(page, 'Argument 2 did not matter');
    expect(await page.getByRole('group', { name: 'Error message' }).innerText()).toContain(
      '\nclient 1  |--write--|\nclient 2       |--read--|',
    );
    await see(page.locator('.code-line[data-tone=bad]'), 'throw');
    await see(page, `renders ${MARKUP}`);
    expect(await copy(page, 'the replay command')).toBe(`npx longcheck replay ${parameter('id')}`);
  });

  test('a comment stays text, and is there after a reload', async () => {
    await page.getByLabel('Your comment').fill(`Looking.\n${MARKUP}`);
    await click(page, 'Comment');
    await see(page.getByRole('list', { name: 'History' }), MARKUP);
    await page.reload();
    await see(page.getByRole('list', { name: 'History' }), MARKUP);
    await expectSoundPage(page);
  });

  test('someone who acts on what they saw earlier is told, and undoes nothing', async () => {
    const other = await openVisitor(browser, server.url);
    await signIn(other.page, await server.loginLink());
    await other.page.goto(failureAddress);
    await click(other.page, 'Assign');
    await other.page.getByLabel('Assignee').selectOption('Nobody');

    await page.keyboard.press('i');
    await see(page, 'Assigned 1 failure');
    await click(other.page.getByRole('dialog'), 'Assign');
    await see(other.page.getByRole('dialog').getByRole('alert'), /changed/);
    await see(other.page.getByRole('dialog'), 'Now assigned to Administrator');
    await expectSoundPage(other.page);
    expect(other.complaints()).toEqual([expect.stringContaining('409')]);
    await other.page.close();
  });

  test('the inbox keeps its search and filters in the address', async () => {
    await goToSection(page, 'Failures');
    await see(page, '2 failures');
    await expectSoundPage(page);
    await page.getByLabel('Assignee').selectOption('Unassigned');
    await see(page, /^1 failure$/);
    await page.reload();
    await see(rows(), 'Returned false: every line is on a page');

    await page.keyboard.press('/');
    await page.keyboard.type('cannot render');
    await see(page, 'No failure matches');
    expect([parameter('q'), parameter('assignee')]).toEqual(['cannot render', 'none']);
    await follow(page, 'Clear the filters');
    await see(page, '2 failures');
    expect(await page.getByRole('searchbox').inputValue()).toBe('');
  });

  test('the keyboard mutes one failure after another, and both reopen at once', async () => {
    await page.keyboard.press('j');
    for (const left of [/^1 failure$/, 'No open failures']) {
      await page.keyboard.press('m');
      await page.getByLabel('Reason').waitFor();
      await page.keyboard.type('Known, and harmless');
      await page.keyboard.press('Enter');
      await see(page, left);
      await page.getByRole('dialog').waitFor({ state: 'detached' });
    }
    await follow(page, 'Muted');
    await see(page, /^2 failures$/);
    await page.getByLabel('Select all on this page').check();
    await click(page, 'Reopen');
    await see(page, 'No muted failures');
  });

  test('two failures merge, and split again', async () => {
    await follow(page, 'Open');
    await see(page, /^2 failures$/);
    await page.getByLabel('Select all on this page').check();
    await click(page, 'Merge');
    await page.getByRole('radio', { name: RENDER_FAILURE }).check();
    await answer(page, {}, 'Merge');
    await see(page, /^1 failure$/);

    await page.keyboard.press('j');
    await page.keyboard.press('Enter');
    await see(card(page, 'All examples'), 'Merged in');
    await click(page, 'Split');
    await page.getByRole('checkbox', { name: '48271' }).check();
    await answer(page, {}, 'Split');
    await goToSection(page, 'Failures');
    await see(page, /^2 failures$/);
  });

  test('a commit shows its failures, its properties and the file that did not load', async () => {
    await goToSection(page, 'Commits');
    await see(page, '2 new');
    await expectSoundPage(page);
    await follow(page, /^Drop the checks/);
    await see(card(page, 'New failures'), RENDER_FAILURE);
    await see(card(page, 'Not searched'), 'No <i id=injected>settings</i> file');
    await expectSoundPage(page);
    await follow(page.getByRole('navigation', { name: 'Commit' }), 'Properties');
    await follow(page, 'every line is on a page');
    await page.getByRole('img', { name: 'Coverage against runs' }).locator('canvas').waitFor();
    await see(card(page, 'Outcomes'), 'Passed');
    await see(card(page, 'What more time would find'), /1 run in/);
    await expectSoundPage(page);
    await goToSection(page, 'Properties');
    await see(page, `renders ${MARKUP}`);
    await expectSoundPage(page);
  });

  test('the source marks its lines, and gives an example that reaches one', async () => {
    await goToSection(page, 'Source');
    await follow(page, 'src/notes.js');
    await page.getByRole('button', { name: 'Line 22: Covered' }).waitFor();
    await page.getByRole('button', { name: 'Line 20: Missed' }).waitFor();
    await click(page, 'Line 12: Only by search');
    await page.reload();
    await see(page.getByRole('region', { name: 'Line 12' }), '"<b id=injected>');
    await see(page.locator('[style*=token-keyword]'), 'export');
    await expectSoundPage(page);
  });

  test('a fix on a branch shows in the list of commits, and a large file opens at any line', async () => {
    await repository.git('switch', '--create', 'mend');
    const lines = Array.from({ length: 50_000 }, (_, at) => `export const number${at + 1} = ${at + 1};`);
    await repository.write('src/large.js', lines.join('\n'));
    await repository.commit('Mend it on a branch', { buggy: false });
    await repository.upload(settings, BRIEFLY, SOUND_FILE);
    await repository.git('switch', 'main');
    await goToSection(page, 'Commits');
    await see(page, '2 fixed on branch');
    await follow(page, 'Mend it on a branch');
    await see(card(page, 'Fixed on its branch'), RENDER_FAILURE);

    await page.goto(
      `/source/?project=${parameter('project')}&commit=${parameter('id')}&path=src/large.js&line=40000`,
    );
    await see(page.locator('.code-line[aria-current]'), 'number40000');
    await page.evaluate(() => scrollTo(0, document.documentElement.scrollHeight));
    await see(page.locator('.code-line'), 'number50000');
    expect(await page.locator('.code-line').count()).toBeLessThan(2000);
  });

  test('a commit is picked by searching for it', async () => {
    await goToSection(page, 'Properties');
    await click(page, 'Commit: Latest commit');
    await see(page.getByRole('dialog'), MARKUP);
    await expectSoundPage(page);
    await page.getByLabel('Search commits').fill('add NOTES');
    await page.getByRole('dialog').getByText(MARKUP).waitFor({ state: 'detached' });
    await page.getByRole('list', { name: 'Commits' }).getByRole('button').click();
    await page.getByRole('button', { name: `Commit: ${goodCommit} Add notes` }).waitFor();
    expect(parameter('commit')).toMatch(new RegExp(`^${goodCommit}`));
  });

  test('a fix shows on the open page of the failure, and in a comparison', async () => {
    await page.goto(failureAddress);
    await status('Open');
    const fix = await repository.commit('Put the checks back', { buggy: false });
    await repository.upload(settings, BRIEFLY, SOUND_FILE);
    await status('Fixed');
    await see(card(page, 'Commits'), `Fixed in ${fix}`);

    await follow(card(page, 'Commits'), fix);
    await follow(page, 'Compare');
    await see(card(page, /^Fixed/), RENDER_FAILURE);
    await expectSoundPage(page);
    await click(page, 'Swap');
    await see(card(page, 'New failures'), RENDER_FAILURE);
  });

  test('a campaign can be paused, resumed, extended and cancelled', async () => {
    await repository.git('switch', '--create', 'longer');
    await repository.commit('Search for longer', { buggy: false });
    await repository.upload(settings, '10m', SOUND_FILE);
    await goToSection(page, 'Campaigns');
    await click(page.getByRole('region', { name: 'Campaign on Search for longer' }), 'Pause');
    await see(page, 'Paused');
    await expectSoundPage(page);
    await follow(page, 'Search for longer');
    await status('Paused');
    await expectSoundPage(page);
    await click(page, 'Extend');
    await answer(page, { 'Time to add': '1h' }, 'Extend');
    await see(page, 'of 1h 10m');
    await click(page, 'Resume');
    await click(page, 'Cancel campaign');
    await answer(page, {}, 'End it now');
    await status('Cancelled');

    await goToSection(page, 'Workers');
    await see(page.getByRole('table', { name: 'Workers' }), /\d of 2/);
    await expectSoundPage(page);
  });

  test('a link to nothing says so', async () => {
    await page.goto(failureAddress.replace(/id=\w+/, 'id=0000000000000000'));
    await see(page.getByRole('alert'), 'Not found');
    await expectSoundPage(page);
    await page.goto('/nowhere/');
    await see(page, 'No such page');
    await expectSoundPage(page);
    expect(complaints().filter((complaint) => !complaint.includes('404'))).toEqual([]);
  });

  test('a lost connection keeps the page, and says so until it is back', async () => {
    await page.goto(failureAddress);
    await status('Fixed');
    await page.route('**/api/**', (route) => route.abort());
    await see(page.getByRole('alert'), 'The server cannot be reached');
    await status('Fixed');
    await page.unrouteAll();
    await page.getByText('The server cannot be reached').waitFor({ state: 'detached' });
    expect(complaints().filter((complaint) => !complaint.includes('ERR_FAILED'))).toEqual([]);
  });
});
