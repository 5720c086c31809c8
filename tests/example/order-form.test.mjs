import assert from 'node:assert/strict';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { brotliCompressSync } from 'node:zlib';
import { eventually, openPage, startServer } from '../e2e/harness.mjs';
import { isSchema } from '../e2e/model.mjs';
import { cell, enter, id, save, stored, textOf } from '../e2e/order.mjs';

const ALLOWED_GROWTH = 1.05;

const read = (path) => readFileSync(join(import.meta.dirname, path), 'utf8');

test('the page edits and saves an order, and reads no metadata', async (t) => {
  const server = await startServer(t);
  const page = await openPage(t, 'about:blank');
  const urls = [];
  page.on('request', (request) => urls.push(request.url()));
  await page.goto(server.url);
  await enter(cell(page, 0, 'Quantity'), '4');
  await eventually(async () => assert.equal(await textOf(page, 'TotalLineAmount'), '107.00 EUR'));
  await save(page);
  assert.equal((await stored(server)).TotalAmount, 107);
  assert.deepEqual(urls.filter(isSchema), []);
});

test('the page says why a released order is read-only', async (t) => {
  const server = await startServer(t);
  const page = await openPage(t, 'about:blank');
  // The page names one order, so the released one is served in its place.
  await page.route(`**/*(${id(101)})*`, async (route) => {
    const response = await route.fetch({ url: route.request().url().replace(id(101), id(112)) });
    await route.fulfill({ response, body: (await response.text()).replaceAll(id(112), id(101)) });
  });
  await page.goto(server.url);
  assert.match(await page.locator('[data-lock=state]').textContent(), /Released/);
  await cell(page, 0, 'Quantity').waitFor();
  assert.equal(await page.locator('input').count(), 0);
});

test('the page is the code in the README, in under 40 lines', () => {
  const code = read('../../examples/order-form/src/main.rs');
  assert.ok(code.split('\n').length < 40);
  assert.ok(read('../../README.md').includes(code));
});

test('the download is within 5% of its recorded size', (t) => {
  const dist = process.env.E2E_DIST;
  const code = readdirSync(dist, { recursive: true }).filter((name) => /\.(wasm|js|css)$/.test(name));
  assert.ok(code.some((name) => name.endsWith('.wasm')));
  const bytes = code.reduce((sum, name) => sum + brotliCompressSync(readFileSync(join(dist, name))).length, 0);
  const recorded = JSON.parse(read('size.json')).brotliBytes;
  t.diagnostic(`${bytes} bytes; ${recorded} are recorded`);
  assert.ok(bytes <= recorded * ALLOWED_GROWTH, `${bytes} bytes, against ${recorded} in tests/example/size.json`);
});

test('the download has its own protocol and fields, and no other, nor a reader of metadata', () => {
  const dist = process.env.E2E_DIST;
  const wasm = readFileSync(join(dist, readdirSync(dist).find((name) => name.endsWith('.wasm'))), 'latin1');
  const marks = {
    ErpNet: 'BeginTransaction',
    Batch: 'Repeatability-Request-ID',
    paging: 'The rows could not be read',
    pagedGrid: 'Loading rows',
    SapDraft: 'PreserveChanges',
    batchNotice: 'Out of date',
    batchStyle: '[data-outdated',
    sapLock: 'Take over',
    sapWarnings: 'Save anyway',
    Plain: 'return=representation',
    businessCentral: 'Request_EntityChanged',
    dataverse: 'OData-MaxVersion',
    Workflow: 'Workflow-Index',
    modelReader: 'currentmodel',
    csdlReader: 'NavigationProperty',
    unusedField: 'CustomerPurchaseOrderNo',
    unusedSet: 'Crm_Sales_OrderContacts',
  };
  assert.deepEqual(Object.keys(marks).filter((name) => wasm.includes(marks[name])), ['ErpNet']);
});
