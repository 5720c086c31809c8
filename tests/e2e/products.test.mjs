// The reference server's mocks follow public documents. They are not the vendors' products.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { explore, read } from './explorer.mjs';
import { eventually, startServer } from './harness.mjs';
import { button, cell, enter, field, holds, id, input, noteWrites, save } from './order.mjs';

test("Business Central: a company's order and its contained lines are saved by one $batch", async (t) => {
  const server = await startServer(t);
  const service = '/business-central/api/v2.0/';
  const page = await explore(t, { service, protocol: 'business-central', company: id(1) }, { server });
  const writes = noteWrites(page);
  await page.locator('[data-set="salesOrders"]').click();
  await page.locator(`[data-row] a[href$="${id(101)}"]`).click();
  await enter(cell(page, 0, 'quantity'), '5');
  await button(page, 'Remove row 3').click();
  await save(page);
  const order = await read(`${server.url}${service}companies(${id(1)})/salesOrders(${id(101)})?$expand=salesOrderLines`);
  assert.deepEqual([order.salesOrderLines.map((line) => line.quantity), order.totalAmountExcludingTax], [[5, 2], 691]);
  assert.deepEqual(writes, [`POST ${service}$batch`]);
});

test('Business Central: the company may be part of the root', async (t) => {
  const server = await startServer(t);
  const [service, key] = ["/business-central/ODataV4/Company('Demo Company')/", "Document_Type='Order',No='SO-1001'"];
  const page = await explore(t, { service, protocol: 'business-central', set: 'SalesOrder', key }, { server });
  await enter(cell(page, 1, 'Quantity'), '4');
  await save(page);
  const order = await read(`${server.url}${service}SalesOrder(${key})`);
  assert.equal(order.Total_Amount, 359.75);
});

test("Dataverse: a line and its lookup are saved by one $batch", async (t) => {
  const server = await startServer(t);
  const service = '/dataverse/api/data/v9.2/';
  const page = await explore(t, { service, protocol: 'dataverse', set: 'salesorders', key: id(101) }, { server });
  const writes = noteWrites(page);
  await enter(cell(page, 0, 'quantity'), '5');
  await input(cell(page, 0, 'productid')).fill('shelf');
  await page.getByRole('option', { name: 'Shelf' }).click();
  await save(page);
  const line = await read(`${server.url}${service}salesorderdetails(${id(201)})`);
  assert.deepEqual([line.quantity, line._productid_value, writes], [5, id(404), [`POST ${service}$batch`]]);
});

test('ASP.NET Core: Enter takes the typed customer in any case, though $search is ignored', async (t) => {
  const server = await startServer(t);
  const page = await explore(t, { service: '/asp-net/odata/', protocol: 'plain', set: 'Orders', key: '1' }, { server });
  await input(field(page, 'Customer')).fill('customer 58');
  await page.keyboard.press('Enter');
  await holds(field(page, 'Customer'), 'Customer 58');
  await eventually(async () => assert.equal((await read(`${server.url}/asp-net/odata/Orders(1)`)).CustomerId, 58));
});
