// mock-sap imitates S/4HANA's sales order API. It is not SAP's product.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { explore, hasOneError, openEverySet, read, section } from './explorer.mjs';
import { eventually, startMockSap } from './harness.mjs';
import { button, cell, enter, field, hasFocus, hasStatus, holds, save } from './order.mjs';

const ORDER = "'0000004712'";
const REFERENCE = 'PurchaseOrderByCustomer';

async function open(t, place) {
  const service = await startMockSap(t);
  const page = await explore(t, { service, protocol: 'batch', ...place });
  const stored = (key = ORDER) => read(`${service}SalesOrder(${key})?$expand=to_Item`);
  return { page, service, stored, items: section(page, 'to_Item') };
}

const lines = (order) => order.to_Item.map((item) => [item.SalesOrderItem, item.Material, item.RequestedQuantity]);

async function addItem(items, row, values) {
  await button(items, 'Add row').click();
  for (const [path, text] of Object.entries(values)) await enter(cell(items, row, path), text);
}

test('the list and the form of every set open', async (t) => {
  const { page, service } = await open(t);
  const token = (await fetch(service, { headers: { 'X-CSRF-Token': 'Fetch' } })).headers.get('X-CSRF-Token');
  const headers = { 'X-CSRF-Token': token, 'Content-Type': 'application/json' };
  // These two sets start empty.
  for (const [set, key] of [
    ['SalesOrderPartnerAddress', { PartnerFunction: 'AG' }],
    ['SalesOrderHeaderPrElement', { PricingProcedureStep: '10', PricingProcedureCounter: '1' }],
  ]) {
    const reply = await fetch(service + set, { method: 'POST', headers, body: JSON.stringify({ SalesOrder: '0000004712', ...key }) });
    assert.ok(reply.ok, await reply.text());
  }
  const { opened, empty, failed } = await openEverySet(page);
  assert.deepEqual([opened.length, empty, failed], [7, [], []]);
});

test('a list is searched, though $search is refused', async (t) => {
  const { page } = await open(t, { set: 'SalesOrder' });
  await page.getByRole('searchbox').fill('4712');
  await eventually(async () => assert.deepEqual(await page.locator('[data-row] a').allTextContents(), ['0000004712']));
});

test('an order and its items are saved together, past the CSRF check', async (t) => {
  const { page, stored, items } = await open(t, { set: 'SalesOrder', key: ORDER });
  await enter(field(page, REFERENCE), 'PO-1');
  await enter(cell(items, 0, 'RequestedQuantity'), '3.5');
  await addItem(items, 1, { SalesOrderItem: '000020', Material: 'TG11', RequestedQuantity: '2' });
  await save(page);
  const order = await stored();
  assert.deepEqual([order[REFERENCE], lines(order)], ['PO-1', [['000010', 'TG31', 3.5], ['000020', 'TG11', 2]]]);

  // The model does not say that an order owns its items.
  await button(items, 'Remove row 1').click();
  await button(page, 'Delete').click();
  await hasStatus(page, 'dirty');
  await save(page);
  assert.deepEqual(lines(await stored()), [['000020', 'TG11', 2]]);
});

test('a new order is saved with new items', async (t) => {
  const { page, stored, items } = await open(t, { set: 'SalesOrder', key: 'new' });
  // The model does not say that the server can number them.
  await enter(field(page, 'SalesOrder'), '0000009001');
  await enter(field(page, 'SoldToParty'), '1000006');
  await addItem(items, 0, { SalesOrderItem: '000010', Material: 'TG11', RequestedQuantity: '2' });
  await addItem(items, 1, { SalesOrderItem: '000020', Material: 'TG12', RequestedQuantity: '5' });
  await save(page);
  await page.getByRole('heading', { name: "SalesOrder('0000009001')" }).waitFor();
  const order = await stored("'0000009001'");
  assert.deepEqual([order.SoldToParty, lines(order)], ['1000006', [['000010', 'TG11', 2], ['000020', 'TG12', 5]]]);
});

test('one bad part stores nothing, and a reply that names no part blames the whole save', async (t) => {
  const { page, stored, items } = await open(t, { set: 'SalesOrder', key: ORDER });
  const before = await stored();
  await enter(field(page, REFERENCE), 'PO-1');
  await addItem(items, 1, { SalesOrderItem: '000010', Material: 'TG11' });
  await button(page, 'Save').click();
  await hasStatus(page, 'rejected');
  await hasOneError(page, /same key already exists/, '');
  assert.deepEqual(await stored(), before);
  await holds(field(page, REFERENCE), 'PO-1');
});

test('the prompt is at the field where the only part names one', async (t) => {
  const { page, stored } = await open(t, { set: 'SalesOrder', key: ORDER });
  const before = await stored();
  await enter(field(page, REFERENCE), 'PO-1');
  // The server computes it, though its model does not say so.
  await enter(field(page, 'TotalNetAmount'), '1');
  await button(page, 'Save').click();
  await hasOneError(page, /TotalNetAmount/, 'Net Value');
  await hasFocus(field(page, 'TotalNetAmount'));
  assert.deepEqual(await stored(), before);
});
