import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { eventually, openPage, startServer } from '../e2e/harness.mjs';
import { cell, enter, save, textOf } from '../e2e/order.mjs';

test('the server renders the loading state', () => {
  const html = readFileSync(join(process.env.E2E_DIST, 'index.html'), 'utf8');
  assert.match(html, /Loading…/);
  assert.match(html, /data-status="clean"/);
  assert.doesNotMatch(html, /data-path/);
});

test('the rendered page is taken over, edits and saves', async (t) => {
  const server = await startServer(t);
  const page = await openPage(t, server.url);
  await enter(cell(page, 0, 'Quantity'), '4');
  await eventually(async () => assert.equal(await textOf(page, 'TotalAmount'), '107.00 EUR'));
  await save(page);
  assert.equal((await server.state()).commits, 1);
  assert.equal(await page.locator('.lds-list [data-row]').count(), 12);
  assert.ok(await page.evaluate(() => window.renderedBar === document.querySelector('[data-status]')));
});
