// Long pastes and paged collections, on our own server and on the three independent ones.

import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { explore, read, section } from './explorer.mjs';
import { axeViolations, eventually, startMockSap, startOdatapy, startPeer, startServer } from './harness.mjs';
import { cell, choose, enter, hasFocus, hasStatus, holds, id, input, noteWrites, openOrder, save, storedLines } from './order.mjs';

const numbers = (count) => Array.from({ length: count }, (_, at) => at);
const hasCount = (grid, rows) =>
  eventually(async () => assert.equal(await grid.getByRole('grid').getAttribute('aria-rowcount'), String(rows)));

function noteRequests(page, piece) {
  const urls = [];
  page.on('request', (request) => request.url().includes(piece) && urls.push(decodeURIComponent(request.url())));
  return urls;
}

for (const [protocol, most] of [['erpnet', 30], ['batch', 15], ['sap', 30]]) {
  test(`${protocol}: 500 lines of 200 part numbers are entered and saved in at most ${most} requests`, async (t) => {
    const { page, server } = await openOrder(t, protocol, { flags: ['--extra-products', '200'] });
    await holds(cell(page, 0, 'Quantity'), '2');
    const requests = noteRequests(page, '/odata/');
    const line = (at) => `X-${String((at % 200) + 1).padStart(4, '0')},${(at % 9) + 1}`;
    await choose(page, ['Product,Quantity', ...numbers(500).map(line)].join('\n'));
    await hasStatus(page, 'dirty');
    await hasCount(section(page, 'Lines'), 505);
    await save(page);
    assert.ok(requests.length <= most, requests.join('\n'));
    const saved = (await storedLines(server)).slice(3).map((it) => [it.ProductId, it.Quantity]);
    assert.deepEqual(saved, numbers(500).map((at) => [id(10_001 + (at % 200)), (at % 9) + 1]));
  });
}

test('rows that are still loading show as such', async (t) => {
  const server = await startServer(t, ['--big-order-lines', '2000']);
  const page = await explore(t, { protocol: 'erpnet', set: 'Crm_Sales_SalesOrders', key: id(199), paged: true }, { server });
  const [grid, gate] = [section(page, 'Lines'), {}];
  await hasCount(grid, 2001);
  const opened = new Promise((resolve) => (gate.resolve = resolve));
  await page.route(/skip=/, (route) => opened.then(() => route.continue()));
  await grid.getByRole('grid').evaluate((it) => it.scrollTo(0, 1000 * 40));
  await grid.locator('[aria-busy=true]').waitFor();
  if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, 'paged-loading.png'), fullPage: true });
  gate.resolve();
  await holds(cell(grid, 1000, 'LineNo'), '10,010');
  await grid.locator('[aria-busy=false]').waitFor();
  assert.deepEqual(await axeViolations(page), []);
});

test('fe-mockserver: many new lines go into the draft together, and are paged afterwards', async (t) => {
  const service = await startPeer(t, 'trips');
  const page = await explore(t, { service, protocol: 'sap', set: 'Trips', key: '10000000-0000-4000-8000-000000000001', paged: true });
  const [grid, writes] = [section(page, 'Expenses'), noteWrites(page)];
  const saved = async () => (await read(`${service}Trips?$filter=IsActiveEntity eq true&$expand=Expenses`)).value.find((it) => it.Purpose === 'Site survey').Expenses;
  await hasCount(grid, 3);
  await choose(page, ['Item,Cost', ...numbers(130).map((at) => `Meal ${at},${at}`)].join('\n'));
  await hasCount(grid, 133);
  await save(page);
  assert.ok(writes.length <= 8, writes.join('\n'));
  assert.equal(new Set((await saved()).map((it) => it.Item)).size, 132);

  const reads = noteRequests(page, '/Expenses?');
  await page.reload();
  await hasCount(grid, 133);
  await input(cell(grid, 0, 'Item')).press('Control+ArrowDown');
  await hasFocus(cell(grid, 131, 'Item'));
  const last = (await saved()).toSorted((one, other) => one.ID.localeCompare(other.ID)).at(-1);
  await holds(cell(grid, 131, 'Item'), last.Item);
  await enter(cell(grid, 131, 'Item'), 'Ferry');
  await save(page);
  assert.equal((await saved()).find((it) => it.ID === last.ID).Item, 'Ferry');
  assert.ok(reads.some((url) => url.includes('$skip=')), reads.join('\n'));
});

test('odatapy: a paged collection is scrolled, edited and saved', async (t) => {
  const service = await startOdatapy(t);
  for (const at of numbers(110)) {
    const body = JSON.stringify({ ID: 1000 + at, Name: `Part ${at}` });
    const reply = await fetch(`${service}Categories(1)/Products`, { method: 'POST', headers: { 'Content-Type': 'application/json' }, body });
    assert.ok(reply.ok, await reply.text());
  }
  const { length } = (await read(`${service}Categories(1)/Products?$top=1000&$filter=ID lt 1000`)).value;
  const page = await explore(t, { service, protocol: 'batch', set: 'Categories', key: '1', paged: true });
  const [grid, last] = [section(page, 'Products'), length + 109];
  await hasCount(grid, last + 2);
  await input(cell(grid, 0, 'Name')).press('Control+ArrowDown');
  await holds(cell(grid, last, 'Name'), 'Part 109');
  await enter(cell(grid, last, 'Name'), 'Hinge');
  await save(page);
  assert.equal((await read(`${service}Products(1109)`)).Name, 'Hinge');
});

test('mock-sap: paged items with compound keys are edited and saved', async (t) => {
  const service = await startMockSap(t);
  const page = await explore(t, { service, protocol: 'batch', set: 'SalesOrder', key: "'0000004712'", paged: true });
  const stored = async () => (await read(`${service}SalesOrder('0000004712')?$expand=to_Item`)).to_Item;
  const grid = section(page, 'to_Item');
  await hasCount(grid, (await stored()).length + 1);
  await enter(cell(grid, 0, 'RequestedQuantity'), '77');
  await save(page);
  assert.equal(Number((await stored())[0].RequestedQuantity), 77);
});
