import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { axeViolations, openPage, startServer } from './harness.mjs';
import { button, cell, changeElsewhere, enter, field, hasStatus, id, input } from './order.mjs';

const LOOKS = {
  light: { colorScheme: 'light', viewport: { width: 1280, height: 900 } },
  dark: { colorScheme: 'dark', viewport: { width: 1280, height: 900 } },
  phone: { colorScheme: 'light', viewport: { width: 375, height: 740 } },
};

const hasRows = (page) => page.locator('[data-row]').first().waitFor();
const order = (protocol) => `/${protocol}/orders/${id(101)}`;

async function showPrompts(page) {
  await enter(cell(page, 0, 'Quantity'), '101');
  await enter(cell(page, 1, 'Quantity'), '0');
  await enter(field(page, 'PaymentDueDate'), '3/4/');
  await cell(page, 1, 'Quantity').locator('[data-prompt=error]').waitFor();
}

/** Each scene's address, and what to do there before it is looked at. */
const SCENES = {
  'erpnet-list': ['/erpnet/orders', hasRows],
  'workflow-list': ['/workflow/orders', hasRows],
  'plain-list': ['/plain/orders', (page) => hasRows(page).then(() => button(page, 'Filters').click())],
  order: [order('erpnet'), hasRows],
  'new-order': ['/erpnet/orders/new', (page) => button(page, 'Add row').waitFor()],
  'missing-order': [`/erpnet/orders/${id(999)}`, (page) => page.getByRole('alert').waitFor()],
  'erpnet-prompts': [order('erpnet'), showPrompts],
  'workflow-prompts': [order('workflow'), showPrompts],
  picker: [order('plain'), async (page) => {
    await input(field(page, 'Customer')).fill('har');
    await page.getByRole('option', { selected: true }).waitFor();
  }],
  'grid-picker': [order('workflow'), async (page) => {
    await input(cell(page, 1, 'Product')).press('Alt+ArrowDown');
    await page.getByRole('option', { name: 'Ball valve' }).waitFor();
  }],
  conflict: [`/plain/orders/${id(102)}`, async (page, server) => {
    await hasRows(page);
    await changeElsewhere(server, `Orders(${id(102)})`, { Notes: 'Call first.' });
    await enter(field(page, 'Notes'), 'Leave at reception.');
    await hasStatus(page, 'conflict');
  }],
  'right-to-left': [`${order('workflow')}?locale=ar-EG`, hasRows],
  'explorer-sets': ['/explore', (page) => page.locator('[data-set]').first().waitFor()],
  'explorer-list': ['/explore?set=Products', hasRows],
  'explorer-form': [`/explore?set=Products&key=${id(401)}`, (page) => field(page, 'Price').waitFor()],
  saga: ['/saga?fail=ship', (page) => button(page, 'Run').click().then(() => page.getByText('Refund').waitFor())],
};

for (const [look, context] of Object.entries(LOOKS)) {
  for (const [name, [path, prepare]] of Object.entries(SCENES)) {
    test(`${name}, ${look}, meets WCAG 2.2 AA and needs no sideways scrolling`, async (t) => {
      const server = await startServer(t);
      const page = await openPage(t, server.url + path, context);
      await prepare(page, server);
      await page.evaluate(() => document.getAnimations().forEach((animation) => animation.finish()));
      if (process.env.SCREENSHOTS) {
        await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}-${look}.png`), fullPage: true });
      }
      assert.deepEqual(await axeViolations(page), []);
      assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= window.innerWidth));
    });
  }
}
