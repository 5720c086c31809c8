// The code that real models give, and the manual's.

import assert from 'node:assert/strict';
import { readFileSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { openPage, startServer } from '../e2e/harness.mjs';
import { NEEDS_MODEL, readErpNet, startModel } from '../e2e/model.mjs';
import { button, cell, enter, field, holds, id, input, save } from '../e2e/order.mjs';
import { EXAMPLE, ROOT, command, compile, run, scratch } from './compiler.mjs';

const SHARED = process.env.CONFORMANCE_DIR;
const PROTOCOLS = { 'business-central.xml': 'Batch::business_central', 'aspnet.xml': 'Plain::asp_net', 'sap-cap.xml': 'SapDraft', 'sap-rap.xml': 'SapDraft' };

const manual = (name) => readFileSync(join(ROOT, 'docs', name), 'utf8');
const rustIn = (text) => [...text.matchAll(/```rust\n(.*?)```/gs)].map((block) => block[1]).join('\n');

/** Links the program and makes it the page that the tests' servers serve. */
async function serve(t, source, home) {
  const { problems, folder } = await compile(t, source, { home, flags: [] });
  assert.deepEqual(problems, []);
  const dist = process.env.E2E_DIST;
  assert.equal((await run('wasm-bindgen', ['--target', 'web', '--out-dir', dist, join(folder, 'app.wasm')])).status, 0);
  writeFileSync(join(dist, 'index.html'), `<!doctype html><body><script type="module">import start from '/app.js'; start();</script>`);
}

test('every version 4 model gives code with no warning', NEEDS_MODEL, async (t) => {
  const files = ['csdl', 'services'].flatMap((folder) => readdirSync(join(SHARED, folder)).map((name) => [folder, name]));
  const models = files.filter((path) => /Version="4\./.test(/<edmx:Edmx[^>]*>/.exec(readFileSync(join(SHARED, ...path), 'utf8'))?.[0]));
  assert.ok(models.length >= 9);
  for (const [folder, name] of [...models, ['.', 'erpnet-model']]) {
    const protocol = PROTOCOLS[name] ?? (folder === '.' ? 'ErpNet' : 'Plain');
    const source = `//! A model.\n#![deny(missing_docs)]\nleptos_dataset_ui::service!(pub mod model: ${protocol} = "${folder}/${name}");`;
    assert.deepEqual((await compile(t, source, { home: SHARED })).problems, [], name);
  }
});

test('the compiler reports the copy as an input, so that cargo builds again when it is edited', async (t) => {
  const { folder } = await compile(t, 'leptos_dataset_ui::service!(mod sales: ErpNet = "model");');
  const inputs = readFileSync(join(folder, 'app.d'), 'utf8');
  for (const name of readdirSync(join(EXAMPLE, 'model'))) assert.ok(inputs.includes(`model/${name}`), name);
});

test("the manual's page on checked paths compiles", async (t) => {
  assert.deepEqual((await compile(t, `#![allow(dead_code)]\n${rustIn(manual('checked-paths.md'))}`)).problems, []);
});

test('Getting started pulls a model, and its page saves a customer', async (t) => {
  const [text, home] = [manual('getting-started.md'), scratch(t)];
  const first = await startServer(t);
  const words = /^leptos-dataset (pull .*)/m.exec(text)[1].replace('http://127.0.0.1:8081', first.url).split(' ');
  assert.equal((await command(words.map((word) => (word === 'model' ? join(home, word) : word)))).status, 0);
  await serve(t, rustIn(text), home);
  const page = await openPage(t, first.url);
  await enter(field(page, 'CreditLimit'), '1,234');
  await save(page);
  assert.equal((await (await fetch(`${first.url}/odata/Customers(${id(3001)})`)).json()).CreditLimit, 1234);
});

test("the example, compiled against the vendor's model, edits an order, and adds a line to it", NEEDS_MODEL, async (t) => {
  const home = scratch(t);
  symlinkSync(join(SHARED, 'erpnet-model'), join(home, 'model'));
  await serve(t, readFileSync(join(EXAMPLE, 'src/main.rs'), 'utf8'), home);
  const server = await startModel(t);
  const page = await openPage(t, server.url, { timezoneId: 'America/New_York' });
  await enter(cell(page, 0, 'Quantity'), '41');
  await enter(field(page, 'DocumentDate'), '5/8/2020');
  const count = await page.locator('[data-row]').count();
  await button(page, 'Add row').click();
  await input(cell(page, count, 'Product')).press('Alt+ArrowDown');
  const option = page.locator('[role=option]:not([aria-disabled])').nth(1);
  const product = await option.textContent();
  await option.click();
  await enter(cell(page, count, 'Quantity'), '43');
  await save(page);

  const lines = 'Lines($select=Quantity,Product;$expand=Product($select=DisplayText))';
  const order = await readErpNet(server, `Crm_Sales_SalesOrders(${id(101)})?$select=DocumentDate,Lines&$expand=${lines}`);
  const lineOf = (quantity) => order.Lines.find((line) => Number(line.Quantity.Value) === quantity);
  assert.deepEqual([order.DocumentDate, order.Lines.length], ['2020-05-08T00:00:00Z', count + 1]);
  assert.ok(lineOf(41));
  assert.equal(lineOf(43).Product.DisplayText, product);
  await page.reload();
  await holds(field(page, 'DocumentDate'), '05/08/2020');
});
