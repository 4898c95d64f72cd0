import { once } from 'node:events';
import { createServer } from 'node:http';
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { canTest } from '../../../../infra/scripts/tools.mjs';
import { startProvider } from '../../../api/test/oidc-provider.ts';
import { findFreePort } from '../../../server/src/free-port.ts';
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

const PASSWORD = 'a long enough password';

let provider, server, browser, page, complaints, settingsAddress;

beforeAll(async () => {
  provider = await startProvider();
  const port = await findFreePort();
  const env = {
    LONGCHECK_PUBLIC_URL: `http://127.0.0.1:${port}`,
    LONGCHECK_ALLOW_PRIVATE_WEBHOOKS: 'true',
    LONGCHECK_OIDC_ISSUER: provider.issuer,
    LONGCHECK_OIDC_CLIENT_ID: 'longcheck',
    LONGCHECK_OIDC_CLIENT_SECRET: 'secret',
    LONGCHECK_OIDC_LABEL: 'Test',
  };
  [server, browser] = await Promise.all([startServer({ port, workers: 0, env }), launchBrowser()]);
  provider.admit(server.url);
  await server.token('shop');
  ({ page, complaints } = await openVisitor(browser, server.url));
});
afterEach(() => expect(complaints()).toEqual([]));
afterAll(async () => {
  await browser?.close();
  await server?.stop();
  provider?.close();
});

const openTab = (name) => follow(page.getByRole('navigation', { name: 'Settings' }), name);

// Each test starts where the one before it ended.
describe.runIf(canTest('chromium'))('accounts and settings', () => {
  test('the first administrator sets a password, and a shared link opens after signing in with it', async () => {
    await signIn(page, await server.loginLink());
    await expectSoundPage(page);
    await follow(page, 'shop');
    await goToSection(page, 'Settings');
    await page.getByLabel('Longest campaign').waitFor();
    settingsAddress = page.url();

    await follow(page, /^Account/);
    await page.getByLabel('Email').fill('first@example.com');
    await click(page, 'Save profile');
    await page.getByLabel('New password').fill(PASSWORD);
    await click(page, 'Save password');
    await page.getByLabel('Current password').waitFor();
    await expectSoundPage(page);
    await click(page, 'Sign out');
    await page.getByRole('heading', { name: 'Sign in' }).waitFor();

    await page.goto(settingsAddress);
    await page.getByLabel('Email').fill('first@example.com');
    await page.getByLabel('Password').fill('not the password');
    await click(page, 'Sign in');
    await see(page.getByRole('main').getByRole('alert'), /password/);
    await expectSoundPage(page);
    expect(complaints()).toEqual([expect.stringContaining('401')]);
    await page.getByLabel('Password').fill(PASSWORD);
    await click(page, 'Sign in');
    await page.waitForURL(settingsAddress);
  });

  test('settings are checked and kept', async () => {
    await page.getByLabel('Longest campaign').fill('a while');
    await click(page, 'Save settings');
    await see(page, '"a while" is not a length of time');
    await page.getByLabel('Longest campaign').fill('90m');
    await page.getByLabel('Days to keep snapshots').fill('12');
    await click(page, 'Save settings');
    await see(page, 'Saved');
    await page.reload();
    expect(await page.getByLabel('Longest campaign').inputValue()).toBe('1h 30m');
    expect(await page.getByLabel('Days to keep snapshots').inputValue()).toBe('12');
    await expectSoundPage(page);
  });

  test('a token is shown once, and works until it is revoked', async () => {
    await openTab('Tokens');
    await click(page, 'New token');
    await answer(page, { Name: 'Nightly' }, 'Create token');
    const secret = await copy(page, 'the token');
    await click(page, 'Done');
    await expectSoundPage(page);
    expect(await page.content()).not.toContain(secret);

    const use = () =>
      fetch(`${server.url}/api/v1/projects/-`, { headers: { authorization: `Bearer ${secret}` } });
    expect((await use()).status).toBe(200);
    await click(page.getByRole('row', { name: 'Nightly' }), 'Revoke');
    await answer(page, {}, 'Revoke');
    await see(page, 'Revoked');
    expect((await use()).status).toBe(401);
  });

  test('a webhook gets a test delivery, which the log shows', async () => {
    const receiver = createServer((_request, response) => response.end()).listen(0, '127.0.0.1');
    onTestFinished(() => void receiver.close());
    await once(receiver, 'listening');

    await openTab('Webhooks');
    await click(page, 'New webhook');
    await answer(page, { URL: `http://127.0.0.1:${receiver.address().port}/` }, 'Add webhook');
    await click(page, 'Done');
    await click(page, 'Send a test');
    await see(page.getByRole('row', { name: 'ping' }), 'Delivered');
    await expectSoundPage(page);
  });

  test('an invited viewer joins and can only read, until made an administrator', async () => {
    await openTab('Members');
    await click(page, 'Invite');
    await page.getByRole('dialog').getByLabel('Role').selectOption('Viewer');
    await answer(page, { Email: 'second@example.com' }, 'Create link');
    const link = await copy(page, 'the invitation link');
    await click(page, 'Done');
    await expectSoundPage(page);

    const viewer = await openVisitor(browser, server.url);
    await viewer.page.goto(link);
    await viewer.page.getByLabel('Your name').fill('<u>Second</u>');
    await viewer.page.getByLabel('New password').fill(PASSWORD);
    await expectSoundPage(viewer.page);
    await click(viewer.page, 'Join the team');
    await see(viewer.page, 'shop');
    await viewer.page.goto(settingsAddress);
    expect(await viewer.page.getByLabel('Longest campaign').isDisabled()).toBe(true);
    expect(await viewer.page.getByRole('link', { name: 'Tokens' }).count()).toBe(0);

    await page.reload();
    await click(page.getByRole('row', { name: '<u>Second</u>' }), 'Change role');
    await page.getByRole('dialog').getByLabel('Role', { exact: true }).selectOption('Administrator');
    await answer(page, {}, 'Change role');
    await viewer.page.reload();
    await viewer.page.getByRole('link', { name: 'Tokens' }).waitFor();
    expect(viewer.complaints()).toEqual([]);
    await viewer.page.close();
  });

  test('the OpenID provider signs a person in once they are invited', async () => {
    const guest = await openVisitor(browser, server.url);
    await guest.page.setExtraHTTPHeaders({ 'x-account': 'third@example.com' });
    await guest.page.goto(settingsAddress);
    await follow(guest.page, 'Continue with Test');
    await see(guest.page, 'Nobody has invited your email address');

    await click(page, 'Invite');
    await answer(page, { Email: 'third@example.com' }, 'Create link');
    await click(page, 'Done');
    await guest.page.goto(settingsAddress);
    await follow(guest.page, 'Continue with Test');
    await guest.page.getByLabel('Longest campaign').waitFor();
    expect(guest.complaints()).toEqual([]);
    await guest.page.close();
  });

  test('the audit log has what was done', async () => {
    await goToSection(page, 'Teams');
    await card(page, 'Audit log of the server').getByRole('table').waitFor();
    await expectSoundPage(page);
    await page.getByRole('table', { name: 'Teams' }).getByRole('link').click();
    await follow(page, 'Audit log');
    await see(page.getByRole('row', { name: 'token.revoke' }), 'Nightly');
    await expectSoundPage(page);
  });

  test('a chosen theme outlasts a reload', async () => {
    const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    const light = await background();
    await click(page, 'Theme: system. Switch to light');
    await click(page, 'Theme: light. Switch to dark');
    const dark = await background();
    await page.reload();
    expect(dark).not.toBe(light);
    expect(await background()).toBe(dark);
  });
});
