import assert from 'node:assert/strict';
import { test } from 'node:test';
import { openPage, startServer } from '../../e2e/harness.mjs';
import { cell, enter, save, shows, stored } from '../../e2e/order.mjs';

test('the released example edits and saves an order', async (t) => {
  const server = await startServer(t);
  const page = await openPage(t, server.url);
  await enter(cell(page, 0, 'Quantity'), '4');
  await shows(page, 'TotalAmount', '107.00 EUR');
  await save(page);
  assert.equal((await stored(server)).TotalAmount, 107);
});
