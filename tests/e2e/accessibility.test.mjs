import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { axeViolations, openPage, startOdatapy, startServer } from './harness.mjs';
import { NEEDS_MODEL, ORDERS, explore, findReleased, openSection, startModel } from './model.mjs';
import { button, cell, changeElsewhere, choose, enter, field, hasStatus, id, input } from './order.mjs';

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
  'locked-order': [`/erpnet/orders/${id(112)}`, hasRows],
  'allowed-values': [order('erpnet'), async (page) => {
    await input(field(page, 'CustomProperty_Priority')).press('ArrowDown');
    await page.locator('[role=option]:not([aria-disabled])').first().waitFor();
  }],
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
  'batch-outdated': [order('batch'), async (page) => {
    await enter(cell(page, 0, 'Quantity'), '4');
    await field(page, 'TotalAmount').getByText('Estimate until saved').waitFor();
  }],
  'sap-selection': ['/sap/orders', (page) => page.getByRole('checkbox', { name: 'SO-1002' }).check()],
  'sap-parameters': [order('sap'), async (page) => {
    await button(page, 'Apply discount').click();
    await input(field(page, 'Percent')).press('Enter');
    await field(page, 'Percent').locator('[data-prompt=error]').waitFor();
  }],
  'remove-question': ['/explore', async (page, server, t) => {
    await page.goto(`${server.url}/explore?protocol=batch&set=Categories&key=1&service=${await startOdatapy(t)}`);
    await button(page, 'Remove row 2').click();
    await page.getByRole('alertdialog', { name: 'Remove row 2 from Products?' }).waitFor();
  }],
  preview: [order('batch'), async (page) => {
    await hasRows(page);
    await choose(page, 'Order 17\nQty;Product;Colour;Unit price\n3;Junction box;grey;4,50\n2;screws, box of 20;zinc;1,25\nsome;EL-15;;2\n');
    await button(page, 'Use “Wood screws, box of 200”').waitFor();
  }],
  columns: [order('workflow'), (page) => button(page, 'Columns').click()],
  'remove-several': ['/explore', async (page, server, t) => {
    await page.goto(`${server.url}/explore?protocol=batch&set=Categories&key=1&service=${await startOdatapy(t)}`);
    await page.locator('[data-row] input').first().press('Shift+ArrowDown');
    await button(page, 'Remove').click();
    await page.getByRole('alertdialog', { name: 'Remove 2 rows from Products?' }).waitFor();
  }],
  'new-customer': [order('batch'), async (page) => {
    await input(field(page, 'Customer')).fill('Zenith Tools');
    await page.getByRole('option', { name: 'Create “Zenith Tools”' }).waitFor();
  }],
  'right-to-left': [`${order('workflow')}?locale=ar-EG`, hasRows],
  'explorer-sets': ['/explore', (page) => page.locator('[data-set]').first().waitFor()],
  'explorer-list': ['/explore?set=Products', hasRows],
  'explorer-form': [`/explore?set=Products&key=${id(401)}`, (page) => field(page, 'Price').waitFor()],
  saga: ['/saga?fail=ship', (page) => button(page, 'Run').click().then(() => page.getByText('Refund').waitFor())],
};

/** The same, on the vendor's model. */
const MODEL_SCENES = {
  'model-sets': [explore(), (page) => page.locator('[data-set]').first().waitFor()],
  'model-list': [explore(ORDERS), (page) => hasRows(page).then(() => button(page, 'Filters').click())],
  'model-order': [explore(ORDERS, id(101)), hasRows],
  'model-sections': [explore(ORDERS, id(101)), async (page) => {
    await page.getByText('More fields').click();
    await field(page, 'UserStatus').waitFor();
    for (const name of ['Comments', 'StateChanges']) await (await openSection(page, name)).getByRole('grid').waitFor();
  }],
  'model-locked': [explore(), async (page, server) => {
    await page.goto(server.url + explore(ORDERS, await findReleased(server)));
    await hasRows(page);
  }],
};

for (const [scenes, start, options] of [[SCENES, startServer, {}], [MODEL_SCENES, startModel, NEEDS_MODEL]]) {
  for (const [look, context] of Object.entries(LOOKS)) {
    for (const [name, [path, prepare]] of Object.entries(scenes)) {
      test(`${name}, ${look}, passes axe and needs no sideways scrolling`, options, async (t) => {
        const server = await start(t);
        const page = await openPage(t, server.url + path, context);
        await prepare(page, server, t);
        await page.evaluate(() => document.getAnimations().forEach((animation) => animation.finish()));
        if (process.env.SCREENSHOTS) {
          await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}-${look}.png`), fullPage: true });
        }
        // A button that has scrolled half under the sticky bar would count as too small a target.
        await page.addStyleTag({ content: '.lds-bar { position: static !important }' });
        assert.deepEqual(await axeViolations(page), []);
        assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= window.innerWidth));
      });
    }
  }
}
