// What only the demo's ERP.net pages have.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { eventually, openPage, startServer } from './harness.mjs';
import { ORDERS, isSchema, noteRequests, readErpNet } from './model.mjs';
import { NAMES, button, cell, enter, field, holds, id, input, openOrder, save, shows } from './order.mjs';

const { total } = NAMES.erpnet;
const PRIORITY = 'CustomProperty_Priority';

for (const flags of [[], ['--omit-calculated']]) {
  test(`the total follows every edit, with the flags [${flags}]`, async (t) => {
    const { server, page } = await openOrder(t, 'erpnet', { flags });
    for (const [row, quantity, line, sum] of [[0, '4', '50.00', '107.00'], [1, '6', '48.00', '115.00'], [0, '1', '12.50', '77.50']]) {
      await enter(cell(page, row, 'Quantity'), quantity);
      await cell(page, row, 'LineAmount').getByText(line).waitFor();
      await shows(page, total, `${sum} EUR`);
    }
    await button(page, 'Remove row 2').click();
    await shows(page, total, '29.50 EUR');
    await save(page);
    const order = await readErpNet(server, `${ORDERS}(${id(101)})?$select=${total}`);
    assert.equal(Number(order[total].Value), 29.5);
  });
}

test("a line's unit is picked, or typed with the quantity, and a price keeps its currency", async (t) => {
  const { server, page } = await openOrder(t, 'erpnet');
  const unitOf = async (line) =>
    (await readErpNet(server, `Crm_Sales_SalesOrderLines(${id(line)})?$select=Quantity`)).Quantity;
  const [other, title] = [(await unitOf(203)).Unit, await input(cell(page, 2, 'QuantityUnit')).inputValue()];
  assert.notEqual((await unitOf(202)).Unit, other);

  await enter(cell(page, 0, 'Quantity'), `3 ${other}`);
  await holds(cell(page, 0, 'QuantityUnit'), title);
  await input(cell(page, 1, 'QuantityUnit')).fill(title);
  await page.getByRole('option', { name: title, exact: true }).click();
  await enter(cell(page, 1, 'Quantity'), '7');
  await enter(cell(page, 1, 'UnitPrice'), '5 USD');
  await cell(page, 1, 'UnitPrice').getByText("This is in EUR, which can't be changed here.").waitFor();
  await input(cell(page, 1, 'UnitPrice')).press('Escape');
  await save(page);
  assert.deepEqual([await unitOf(201), await unitOf(202)], [{ Value: 3, Unit: other }, { Value: 7, Unit: other }]);
});

test('a custom property takes one of its allowed values', async (t) => {
  const { server, page } = await openOrder(t, 'erpnet');
  await input(field(page, PRIORITY)).press('ArrowDown');
  await page.locator('[role=option]:not([aria-disabled])').last().click();
  await save(page);
  const { Value, ValueId } = (await readErpNet(server, `${ORDERS}(${id(101)})?$select=${PRIORITY}`))[PRIORITY];
  assert.ok(ValueId);
  await holds(field(page, PRIORITY), Value);
});

test('a released order is read-only and says why, and the next one is not', async (t) => {
  const { page } = await openOrder(t, 'erpnet', { order: id(112) });
  assert.deepEqual(await page.locator('[data-lock=state]').allTextContents(), [
    "This document can't be changed, because it is Released.",
  ]);
  await cell(page, 0, 'Quantity').waitFor();
  assert.equal(await page.locator('[data-path] :is(input, textarea, button):not([type=search], [aria-haspopup])').count(), 0);
  await page.getByRole('link', { name: 'Sales orders' }).click();
  await page.getByRole('link', { name: 'SO-1001' }).click();
  await button(page, 'Add row').waitFor();
  assert.equal(await page.locator('[data-lock]').count(), 0);
});

test("a schema is read once for all pages, and a referenced set's only when its picker opens", async (t) => {
  const server = await startServer(t);
  const page = await openPage(t, 'about:blank');
  const urls = noteRequests(page);
  const schemas = () => urls.filter(isSchema).map((url) => url.split('/').at(-1));
  await page.goto(`${server.url}/erpnet/orders`);
  for (const number of ['SO-1001', 'SO-1002']) {
    await page.getByRole('link', { name: number }).click();
    await input(cell(page, 0, 'Quantity')).waitFor();
    assert.deepEqual(schemas(), [ORDERS, 'Crm_Sales_SalesOrderLines']);
    await page.goBack();
  }
  await page.goForward();
  await input(field(page, 'Customer')).press('ArrowDown');
  await eventually(() => assert.deepEqual(schemas().slice(2), ['Crm_Sales_Customers']));
});
