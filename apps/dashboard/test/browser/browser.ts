import axe from 'axe-core';
import { chromium, type Browser, type Page } from 'playwright-core';
import { expect } from 'vitest';
import { findTool } from '../../../../infra/scripts/tools.mjs';

/** Only a guard against a stuck test, and below Vitest's own, so that the error names what was awaited. */
const WAIT_MILLISECONDS = 150_000;

export const DESKTOP = { width: 1280, height: 800 };
export const PHONE = { width: 375, height: 740 };

export function launchBrowser(): Promise<Browser> {
  const executablePath = findTool('chromium');
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--in-process-gpu', '--disable-quic'] });
}

/** One person's browser. `complaints()` takes what the console has said since it was last asked. */
export async function openVisitor(browser: Browser, baseURL: string) {
  const permissions = ['clipboard-read', 'clipboard-write'];
  const context = await browser.newContext({
    baseURL,
    viewport: DESKTOP,
    permissions,
    reducedMotion: 'reduce',
  });
  context.setDefaultTimeout(WAIT_MILLISECONDS);
  const page = await context.newPage();
  const said: string[] = [];
  page.on('console', (message) => said.push(`${message.type()}: ${message.text()}`));
  page.on('pageerror', (error) => said.push(`uncaught: ${error.message}`));
  page.on('request', (request) => {
    if (new URL(request.url()).hostname !== new URL(baseURL).hostname) {
      said.push(`another host: ${request.url()}`);
    }
  });
  return { page, complaints: () => said.splice(0) };
}

export async function signIn(page: Page, link: string) {
  await page.goto(link);
  await page.getByRole('heading', { name: 'Projects' }).waitFor();
}

export function click(scope: Pick<Page, 'getByRole'>, name: string) {
  return scope.getByRole('button', { name, exact: true }).click();
}

export function follow(scope: Pick<Page, 'getByRole'>, name: string | RegExp) {
  return scope.getByRole('link', { name, exact: true }).first().click();
}

export async function goToSection(page: Page, name: string) {
  await follow(page.getByRole('navigation', { name: 'Sections' }), name);
}

/** Fills the open dialog, submits it and waits for it to go. */
export async function answer(page: Page, fields: Record<string, string>, submit: string) {
  const dialog = await page.getByRole('dialog').elementHandle();
  for (const [label, value] of Object.entries(fields)) {
    await page.getByRole('dialog').getByLabel(label, { exact: true }).fill(value);
  }
  await click(page.getByRole('dialog'), submit);
  await dialog.waitForElementState('hidden');
}

export function see(scope: Pick<Page, 'getByText'>, text: string | RegExp) {
  return scope.getByText(text).first().waitFor();
}

export function card(page: Page, title: string | RegExp) {
  return page.locator('.card').filter({ has: page.getByRole('heading', { name: title }) });
}

export async function copy(page: Page, what: string): Promise<string> {
  await page.evaluate(() => navigator.clipboard.writeText(''));
  await click(page, `Copy ${what}`);
  const read = () => page.evaluate(() => navigator.clipboard.readText());
  await expect.poll(read, { timeout: WAIT_MILLISECONDS }).not.toBe('');
  return read();
}

/** What must hold on every page: light on a desktop, and dark on a phone. */
export async function expectSoundPage(page: Page) {
  await page.getByRole('heading', { level: 1 }).waitFor();
  await page.locator('[aria-busy=true]').first().waitFor({ state: 'detached' });
  if (!(await page.evaluate(() => 'axe' in window))) {
    await page.evaluate(axe.source);
  }
  for (const [colorScheme, viewport] of [
    ['dark', PHONE],
    ['light', DESKTOP],
  ] as const) {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize(viewport);
    const found = await page.evaluate(async () => {
      // A rule has one impact, so those below serious could report nothing that counts.
      const runOnly = window.axe._audit.rules
        .filter(
          ({ enabled, impact, tags }) =>
            enabled && /serious|critical/.test(impact) && !tags.includes('experimental'),
        )
        .map(({ id }) => id);
      const { violations } = await window.axe.run({ runOnly, resultTypes: ['violations'], preload: false });
      return {
        violations: violations.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`),
        scrollsSideways: document.documentElement.scrollWidth > window.innerWidth,
        // The fixtures' markup would set this global, or make an element with this id.
        markupRan: 'injected' in window,
      };
    });
    expect(found, `${page.url()}, ${colorScheme}`).toEqual({
      violations: [],
      scrollsSideways: false,
      markupRan: false,
    });
  }
}
