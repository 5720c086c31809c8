import assert from 'node:assert/strict';
import { test } from 'node:test';
import { eventually } from './harness.mjs';
import {
  button, cell, changeElsewhere, enter, field, hasFocus, hasStatus, holds, id, input, noteWrites, openOrder, save, shows, stored,
} from './order.mjs';

const TOTAL = 'TotalAmount';
const BATCH = 'POST /odata/$batch';

const isMarked = (wrapper, mark) => eventually(async () => assert.equal(await wrapper.getAttribute('data-outdated'), mark));
const quantities = async (server) => (await stored(server)).Lines.map((line) => line.Quantity);

async function editQuantity(page) {
  await enter(cell(page, 0, 'Quantity'), '4');
  await shows(page, TOTAL, '107.00 EUR');
}

async function addValves(page, row, quantity) {
  await button(page, 'Add row').click();
  await hasFocus(cell(page, row, 'Product'));
  await page.keyboard.type('ball');
  await page.getByRole('option', { name: 'Ball valve' }).click();
  await enter(cell(page, row, 'Quantity'), quantity);
}

test('nothing is written before Save, which is one $batch', async (t) => {
  const { server, page } = await openOrder(t, 'batch');
  const [writes, before] = [noteWrites(page), await stored(server)];
  await editQuantity(page);
  await enter(field(page, 'Notes'), 'Rear gate');
  await enter(field(page, 'Contact.Name'), 'Goods inward');
  await addValves(page, 3, '10');
  await button(page, 'Remove row 2').click();
  await hasStatus(page, 'dirty');
  assert.deepEqual([writes, await stored(server)], [[], before]);

  await save(page);
  await shows(page, TOTAL, '147.00 EUR');
  const order = await stored(server);
  assert.deepEqual([writes, order.Notes, order.TotalAmount], [[BATCH], 'Rear gate', 147]);
  assert.deepEqual(order.Lines.map((line) => [line.ProductId, line.Quantity]), [[id(401), 4], [id(403), 4], [id(402), 10]]);
  await holds(field(page, 'Contact.Name'), 'Goods inward');
});

test('a new order and its new lines are made by one $batch', async (t) => {
  const { server, page } = await openOrder(t, 'batch', { order: 'new' });
  const writes = noteWrites(page);
  await input(field(page, 'Customer')).fill('Harbour Supplies');
  await page.getByRole('option', { name: 'Harbour Supplies', exact: true }).click();
  await enter(field(page, 'DocumentDate'), '4/5/2026');
  await addValves(page, 0, '2');
  await addValves(page, 1, '3');
  await save(page);
  await page.waitForURL(/orders\/[0-9a-f-]{36}$/);
  await shows(page, TOTAL, '40.00 EUR');
  const order = await stored(server, page.url().split('/').pop());
  assert.deepEqual([writes, order.Lines.map((line) => line.Quantity)], [[BATCH], [2, 3]]);
});

test('computed fields are marked until Save, and a preview is never sent or stored', async (t) => {
  const { page } = await openOrder(t, 'batch');
  assert.equal(await page.locator('[data-outdated]').count(), 0);
  await enter(cell(page, 0, 'Quantity'), '4.13');
  await shows(page, TOTAL, '108.63 EUR');
  await isMarked(field(page, TOTAL), 'estimate');
  await isMarked(cell(page, 0, 'LineAmount'), 'estimate');
  await isMarked(field(page, 'ShippingCost'), '');
  assert.match(await cell(page, 0, 'LineAmount').textContent(), /^51\.63\sEUREstimate until saved$/);
  await field(page, 'ShippingCost').getByText('Out of date until saved').waitFor();
  const kept = () => page.evaluate(() => JSON.stringify({ ...localStorage }));
  await eventually(async () => assert.match(await kept(), /4\.13/));

  const [journal, sent] = [await kept(), page.waitForRequest(/\$batch/)];
  await save(page);
  assert.doesNotMatch(journal + (await sent).postData(), /108\.6|51\.6/);
  await eventually(async () => assert.equal(await page.locator('[data-outdated]').count(), 0));
  await shows(page, TOTAL, '108.63 EUR');
});

test('Undo, Redo and Discard ask nothing of the server', async (t) => {
  const { page } = await openOrder(t, 'batch');
  const writes = noteWrites(page);
  await editQuantity(page);
  await button(page, 'Remove row 2').click();
  await shows(page, TOTAL, '67.00 EUR');
  await button(page, 'Undo').click();
  await shows(page, TOTAL, '107.00 EUR');
  await button(page, 'Undo').click();
  await holds(cell(page, 0, 'Quantity'), '2');
  await isMarked(field(page, TOTAL), null);
  await button(page, 'Redo').click();
  await shows(page, TOTAL, '107.00 EUR');
  await button(page, 'Discard').click();
  await hasStatus(page, 'clean');
  await shows(page, TOTAL, '82.00 EUR');
  await isMarked(field(page, TOTAL), null);
  assert.deepEqual(writes, []);
});

test('edits are offered after a reload, and no more once they are saved', async (t) => {
  const { server, page } = await openOrder(t, 'batch');
  page.on('dialog', (dialog) => dialog.accept());
  await editQuantity(page);
  await addValves(page, 3, '10');
  await input(field(page, 'Notes')).fill('never left the field');
  await page.reload();
  await shows(page, TOTAL, '82.00 EUR');
  await button(page, 'Restore unsaved changes').click();
  await holds(cell(page, 3, 'Product'), 'Ball valve');
  await holds(field(page, 'Notes'), 'never left the field');
  assert.equal((await stored(server)).TotalAmount, 82);
  await save(page);
  const order = await stored(server);
  assert.deepEqual([order.TotalAmount, order.Notes], [187, 'never left the field']);
  assert.equal(await page.evaluate(() => localStorage.length), 0);
});

test('an order is edited offline, and saved on return', async (t) => {
  const { server, page } = await openOrder(t, 'batch');
  await page.context().setOffline(true);
  await editQuantity(page);
  await button(page, 'Remove row 2').click();
  await shows(page, TOTAL, '67.00 EUR');
  await button(page, 'Save').click();
  await hasStatus(page, 'offline');
  await holds(cell(page, 0, 'Quantity'), '4');
  await page.context().setOffline(false);
  await save(page);
  assert.deepEqual(await quantities(server), [4, 4]);
});

test("someone else's change to the same field is asked about, and to another is merged", async (t) => {
  const { server, page } = await openOrder(t, 'batch');
  await editQuantity(page);
  await enter(field(page, 'Notes'), 'mine');
  await changeElsewhere(server, `Orders(${id(101)})`, { Notes: 'theirs', PaymentDueDate: '2026-12-24' });
  await button(page, 'Save').click();
  await hasStatus(page, 'conflict');
  assert.equal((await stored(server)).TotalAmount, 82);
  await button(page, 'Keep mine: mine').click();
  await save(page);
  const order = await stored(server);
  assert.deepEqual([order.Notes, order.PaymentDueDate, order.TotalAmount], ['mine', '2026-12-24', 107]);
});

test('a refused line stores nothing, and its field takes the prompt and focus', async (t) => {
  const { server, page } = await openOrder(t, 'batch');
  const before = await stored(server);
  await editQuantity(page);
  await enter(cell(page, 1, 'Quantity'), '0');
  await button(page, 'Save').click();
  await hasStatus(page, 'rejected');
  await cell(page, 1, 'Quantity').getByText('must be greater than zero').waitFor();
  await hasFocus(cell(page, 1, 'Quantity'));
  assert.deepEqual(await stored(server), before);
  await enter(cell(page, 1, 'Quantity'), '1');
  await save(page);
  assert.deepEqual(await quantities(server), [4, 1, 4]);
});

test('a server that does not roll back is found out, and what it refused is kept', async (t) => {
  const { server, page } = await openOrder(t, 'batch', { flags: ['--no-rollback'] });
  await editQuantity(page);
  await enter(cell(page, 1, 'Quantity'), '0');
  await button(page, 'Save').click();
  await cell(page, 1, 'Quantity').getByText('must be greater than zero').waitFor();
  await page.locator('.lds-summary').getByText(/stored|saved/).first().waitFor();
  await hasStatus(page, 'rejected');
  assert.equal((await quantities(server))[0], 4);
  await holds(cell(page, 1, 'Quantity'), '0');

  await button(page, 'Discard').click();
  await hasStatus(page, 'clean');
  await holds(cell(page, 0, 'Quantity'), '4');
  await shows(page, TOTAL, '107.00 EUR');
});
