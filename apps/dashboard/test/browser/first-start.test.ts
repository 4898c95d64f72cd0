import { expect, onTestFinished, test } from 'vitest';
import { canTest } from '../../../../infra/scripts/tools.mjs';
import { startServer } from '../../../server/test/server.ts';
import { card, follow, goToSection, launchBrowser, openVisitor, see, signIn } from './browser.ts';

test.runIf(canTest('chromium'))(
  "a first start prints a link that leads to the quickstart's bug",
  async () => {
    const server = await startServer({ demo: true });
    onTestFinished(() => server.stop());
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    const { page, complaints } = await openVisitor(browser, server.url);

    const [link] = await server.printed(/http\S+#token=\S+/);
    await signIn(page, link);
    await follow(page, 'quickstart');
    await follow(card(page, 'Open failures'), /Not an amount of money: NaN/);

    await see(page.getByRole('group', { name: 'Argument 2' }), /^"SAVE"$/i);
    await see(page, 'checkout > no coupon code raises the total');
    await see(page.getByRole('group', { name: 'Source of src/money.ts' }), 'throw');

    await goToSection(page, 'Commits');
    await see(page.getByRole('row', { name: 'Add the checkout and its tests' }), '1 new');
    expect(complaints()).toEqual([]);
  },
);
