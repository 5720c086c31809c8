import assert from 'node:assert/strict';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { brotliCompressSync } from 'node:zlib';
import { eventually, openPage, startServer } from '../e2e/harness.mjs';
import { cell, enter, save, stored, textOf } from '../e2e/order.mjs';

const ALLOWED_GROWTH = 1.05;

const read = (path) => readFileSync(join(import.meta.dirname, path), 'utf8');

test('the page edits and saves an order', async (t) => {
  const server = await startServer(t);
  const page = await openPage(t, server.url);
  await enter(cell(page, 0, 'Quantity'), '4');
  await eventually(async () => assert.equal(await textOf(page, 'TotalAmount'), '107.00 EUR'));
  await save(page);
  assert.equal((await stored(server)).TotalAmount, 107);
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
