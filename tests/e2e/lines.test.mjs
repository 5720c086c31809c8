// The demo's grid by keyboard, on a phone, on paper and from a file.

import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { eventually } from './harness.mjs';
import { button, cell, choose, field, hasFocus, hasStatus, holds, id, input, openOrder, save, storedLines } from './order.mjs';
import { closes, dialog, hasRows, inspect, isFocused, says } from './sap.mjs';

const CODES = ['CP-15', 'BV-20', 'WS-200', 'EL-15', 'WP-100', 'JB-80', 'CB-16', 'LP-60', 'PW-300', 'ST-10'];
const remark = (page) => page.locator('.lds-grid-foot .lds-notice');
const added = async (server) => (await storedLines(server)).slice(3).map((line) => [line.ProductId, Number(line.Quantity), line.Notes]);

async function tabTo(page, control) {
  for (let presses = 0; presses < 40 && !(await control.evaluate((it) => it.matches(':focus'))); presses++) await page.keyboard.press('Tab');
  await isFocused(control);
}

for (const protocol of ['erpnet', 'batch', 'sap']) {
  test(`${protocol}: an order of 20 lines is entered, reordered and saved with the keyboard alone`, async (t) => {
    const { server, page } = await openOrder(t, protocol, { order: 'new' });
    const { keyboard } = page;
    const pick = async (place, text, title) => {
      await keyboard.type(text);
      await keyboard.press('Enter');
      await eventually(async () => assert.match(await input(place).inputValue(), title));
    };
    await tabTo(page, input(field(page, 'Customer')));
    await pick(field(page, 'Customer'), 'acme trading', /Acme Trading/);
    for (const date of ['today', '+30']) {
      await keyboard.press('Tab');
      await keyboard.type(date);
    }
    await tabTo(page, button(page, 'Add row'));
    for (let row = 0; row < 20; row++) {
      await keyboard.press(row === 0 ? 'Enter' : 'Control+Enter');
      await hasFocus(cell(page, row, 'Product'));
      await pick(cell(page, row, 'Product'), CODES[row % 10], /[a-z]/);
      await keyboard.press('Tab');
      await keyboard.type(String(row + 1));
    }
    for (let row = 18; row >= 0; row--) {
      await keyboard.press('Alt+Shift+ArrowUp');
      await hasFocus(cell(page, row, 'Quantity'));
    }
    await keyboard.press('Control+s');
    await hasStatus(page, 'saved');
    await eventually(async () => assert.doesNotMatch(page.url(), /new$|false/));
    const key = /[0-9a-f-]{36}/.exec(decodeURIComponent(page.url()))[0];
    const quantities = (await storedLines(server, key)).map((line) => Number(line.Quantity));
    assert.deepEqual(quantities, [20, ...Array.from({ length: 19 }, (_, at) => at + 1)]);
  });
}

test('at 390 px a whole line is in view and can be edited', async (t) => {
  const context = { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true };
  const { server, page } = await openOrder(t, 'workflow', { context });
  await input(cell(page, 1, 'Quantity')).tap();
  await input(cell(page, 1, 'Quantity')).fill('6');
  await input(cell(page, 1, 'Notes')).fill('From the van');
  await says(cell(page, 1, 'LineAmount'), /48.00/);
  const boxes = await page.locator('[aria-rowindex="3"] [data-path]').evaluateAll((cells) => cells.map((it) => it.getBoundingClientRect()));
  assert.ok(boxes.length === 8 && boxes.every((box) => box.left >= 0 && box.right <= 390 && box.width > 300));
  await inspect(page, 'line-on-a-phone');
  await save(page);
  assert.equal((await storedLines(server))[1].Notes, 'From the van');

  await page.setViewportSize({ width: 844, height: 390 });
  await eventually(async () => assert.ok((await cell(page, 1, 'Quantity').boundingBox()).width < 200));
});

test('a printed order has all its lines as text, under headings that repeat, and no buttons', async (t) => {
  const { page } = await openOrder(t, 'workflow', { order: id(199), flags: ['--big-order-lines', '80'] });
  await input(cell(page, 0, 'Notes')).fill('Still being typed');
  if (process.env.SCREENSHOTS) await page.pdf({ path: join(process.env.SCREENSHOTS, 'order.pdf') });
  await page.emulateMedia({ media: 'print' });
  await page.evaluate(() => window.dispatchEvent(new Event('beforeprint')));
  const rows = await page.locator('table tbody tr').allInnerTexts();
  assert.equal(rows.length, 81);
  assert.match(rows[0], /Still being typed/);
  assert.match(rows[80], /^Total\s+[\d,.]+\sEUR/);
  assert.match(await page.locator('table thead').innerText(), /Product\s+Quantity/);
  assert.equal(await page.locator('button:visible, [role=grid]:visible').count(), 0);
  await page.evaluate(() => window.dispatchEvent(new Event('afterprint')));
  assert.equal(await page.locator('table').count(), 0);
});

test('a dragged width and a frozen column outlast a reload', async (t) => {
  const { page } = await openOrder(t, 'workflow', { context: { viewport: { width: 800, height: 900 } } });
  const heading = page.getByRole('columnheader', { name: 'Product' });
  const before = await heading.boundingBox();
  await page.mouse.move(before.x + before.width - 2, before.y + before.height / 2);
  await page.mouse.down();
  await page.mouse.move(before.x + 260, before.y + before.height / 2);
  await page.mouse.up();
  await button(page, 'Columns').press('Enter');
  await page.getByLabel('Frozen columns').selectOption('2');
  await page.getByLabel('Frozen columns').press('Enter');
  await closes(page);
  await page.reload();
  await input(cell(page, 0, 'Notes')).focus();
  const after = await cell(page, 0, 'Product').boundingBox();
  assert.ok(await page.getByRole('grid').evaluate((grid) => grid.scrollLeft > 100));
  assert.ok(Math.abs(after.x - before.x) < 1 && Math.abs(after.width - 260) < 2, JSON.stringify([before, after]));
  await inspect(page, 'frozen-columns');
});

const TEXT = 'Notes\tProduct\tQuantity\r\nGröße 2\tJB-80\t3\r\n';
const UTF_16 = Buffer.from(`\ufeff${TEXT}`, 'utf16le');

for (const [encoding, bytes] of Object.entries({ 'UTF-8': `\ufeff${TEXT}`, 'UTF-16': UTF_16, 'UTF-16 with no mark': Buffer.from(UTF_16.subarray(2)).swap16() })) {
  test(`a clean file in ${encoding} adds its lines at once`, async (t) => {
    const { server, page } = await openOrder(t, 'workflow');
    await choose(page, bytes);
    await hasRows(page, 4);
    await save(page);
    assert.deepEqual(await added(server), [[id(406), 3, 'Größe 2']]);
  });
}

test('the user vouches for a code page, and Enter accepts the preview', async (t) => {
  const { server, page } = await openOrder(t, 'erpnet');
  await choose(page, Buffer.from('Product;Quantity;Notes\nJB-80;2,5;\xf1\xe8\xed\n', 'latin1'));
  await says(dialog(page), /ñèí/);
  await isFocused(button(page, 'Enter rows (1)'));
  await page.getByLabel("The file's encoding").selectOption('windows-1251');
  await says(dialog(page), /син/);
  await page.getByLabel("The file's encoding").press('Enter');
  await hasRows(page, 4);
  await save(page);
  assert.deepEqual(await added(server), [[id(406), 2.5, 'син']]);
});

test('a dropped file is one step for Undo', async (t) => {
  const { page } = await openOrder(t, 'batch');
  const dataTransfer = await page.evaluateHandle(() => {
    const data = new DataTransfer();
    data.items.add(new File(['Product,Quantity\nJB-80,3\n\nEL-15,4\n'], 'lines.csv'));
    return data;
  });
  await page.getByRole('grid').dispatchEvent('drop', { dataTransfer });
  await holds(cell(page, 4, 'Product'), 'Elbow fitting 15 mm');
  await button(page, 'Undo').click();
  await hasRows(page, 3);
});

test('a file that is no table of text is refused with its cause', async (t) => {
  const { page } = await openOrder(t, 'batch');
  for (const [content, cause] of [['PK\x03\x04\x14\x00', /is not CSV or TSV text/], ['\r\n', /has no rows/], ['x'.repeat(6 << 20), /the limit is 5 MB/]]) {
    await choose(page, content);
    await says(remark(page), cause);
  }
  await hasStatus(page, 'clean');
});
