// The buttons of actions: on an order, a line and a list's selection.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { explore, read } from './explorer.mjs';
import { eventually, openPage, startServer } from './harness.mjs';
import { ORDERS, readErpNet } from './model.mjs';
import { button, cell, enter, field, hasStatus, holds, id, input, noteWrites, openOrder, save, stored } from './order.mjs';
import { answer, closes, dialog, draftHas, drafts, hasRows, inspect, isFocused, isOff, openSapOrder, says } from './sap.mjs';

const total = async (server, number = 101) => Number((await stored(server, id(number))).TotalAmount);
const releases = (writes) => writes.filter((write) => write.endsWith('Release')).length;

test('a parameter is asked for, checked, and blamed at its field', async (t) => {
  const { server, page } = await openSapOrder(t, ['--transition-messages']);
  const [opener, percent] = [button(page, 'Apply discount').first(), field(page, 'Percent')];
  await inspect(page, 'order');
  await opener.click();
  await isFocused(input(percent));
  await page.keyboard.press('Escape');
  await closes(page);
  await isFocused(opener);

  await page.keyboard.press('Enter');
  await answer(page, 'Apply discount');
  await says(percent, /A value is required/);
  await input(percent).fill('150');
  await page.keyboard.press('Enter');
  await says(percent, /at most 100/);
  await inspect(page, 'parameters');
  await input(percent).fill('50');
  await page.keyboard.press('Enter');
  await closes(page);
  await isFocused(opener);
  await says(page.locator('.actions'), /The discount was applied/);
  await says(field(page, 'TotalAmount'), /41\.00/);
  await inspect(page, 'note');
  assert.equal(await total(server), 41);
});

test('in a draft, a refused parameter can be corrected, and the action waits for Save', async (t) => {
  const { server, page } = await openSapOrder(t);
  await enter(field(page, 'Notes'), 'Half price');
  await button(page, 'Apply discount').click();
  await input(field(page, 'Percent')).fill('150');
  await answer(page, 'Apply discount');
  await says(field(page, 'Percent'), /at most 100/);
  await input(field(page, 'Percent')).fill('50');
  await answer(page, 'Apply discount');
  await says(field(page, 'TotalAmount'), /41\.00/);
  assert.equal(await total(server), 82);
  await save(page);
  assert.equal(await total(server), 41);
});

test('an action on saved data offers to save first, past warnings, and runs once', async (t) => {
  const { server, page } = await openSapOrder(t, ['--strict-warnings']);
  const writes = noteWrites(page);
  await enter(cell(page, 0, 'Quantity'), '600');
  await button(page, 'Release').click();
  await says(dialog(page), /saved first/);
  await isFocused(button(page, 'Cancel'));
  await inspect(page, 'save-first');
  await answer(page, 'Cancel');
  await hasStatus(page, 'dirty');

  await button(page, 'Release').click();
  await answer(page, 'Save and run');
  await says(dialog(page), /Only \d+ in stock/);
  await inspect(page, 'warnings');
  await button(dialog(page), 'Save anyway').dblclick();
  await says(page.locator('.actions'), /The order was released/);
  await isOff(button(page, 'Release'));
  assert.equal(Number((await stored(server)).Lines[0].Quantity), 600);
  assert.equal(releases(writes), 1);
  await inspect(page, 'released');
});

test('if the save is refused, the action does not run and focus goes to the cause', async (t) => {
  const { page } = await openSapOrder(t);
  const writes = noteWrites(page);
  await enter(cell(page, 0, 'Quantity'), '0');
  await button(page, 'Release').click();
  await answer(page, 'Save and run');
  await says(page.locator('.actions'), /not saved, so “Release” did not run/);
  await isFocused(input(cell(page, 0, 'Quantity')));
  assert.equal(releases(writes), 0);
});

test("an action's own warnings are shown as text, and consent sends it again without strict handling", async (t) => {
  const { page } = await openSapOrder(t);
  const preferences = new Set();
  await page.route('**/Sales.Release*', (route) => {
    const isStrict = /handling=strict/.test(route.request().headers().prefer ?? '');
    preferences.add(isStrict);
    const error = { code: 'W', message: '<b>Late</b> delivery', '@Common.numericSeverity': 3 };
    return isStrict ? route.fulfill({ status: 412, headers: { 'Preference-Applied': 'handling=strict' }, json: { error } }) : route.continue();
  });
  await button(page, 'Release').click();
  await answer(page, 'Release');
  await says(dialog(page), /<b>Late<\/b> delivery/);
  await answer(page, 'Run anyway');
  await says(page.locator('.actions'), /The order was released/);
  assert.deepEqual([...preferences], [true, false]);
});

test('with no reply, the outcome is said to be unknown, and nothing is sent again', async (t) => {
  const { page } = await openSapOrder(t);
  let sent = 0;
  await page.route('**/Sales.Release*', async (route) => {
    const response = await route.fetch();
    // The first try only learns that it needs a CSRF token.
    if (response.status() === 403) return route.fulfill({ response });
    sent += 1;
    return route.abort();
  });
  await button(page, 'Release').click();
  await answer(page, 'Release');
  await says(dialog(page), /not known whether “Release” went through/);
  await inspect(page, 'unknown');
  await answer(page, 'Close');
  await isOff(button(page, 'Release'));
  assert.equal(sent, 1);
});

test("a row's action runs in the draft", async (t) => {
  const { server, page } = await openSapOrder(t);
  await button(page, 'Duplicate').first().dblclick();
  await hasRows(page, 4);
  await hasStatus(page, 'dirty');
  assert.equal((await stored(server)).Lines.length, 3);
  await save(page);
  assert.equal((await stored(server)).Lines.length, 4);
});

test("a row's refused action says why outside the grid, and leaves nothing to save", async (t) => {
  const { server, page } = await openSapOrder(t);
  const error = { code: 'Once', message: 'This product is sold once.' };
  await page.route('**/Sales.Duplicate*', (route) => route.fulfill({ status: 400, json: { error } }));
  const opener = button(page, 'Duplicate').nth(1);
  await opener.press('Enter');
  await says(dialog(page), /was not done[^]*sold once/);
  await inspect(page, 'row-refused');
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Escape');
  await closes(page);
  await isFocused(opener);
  await enter(field(page, 'Notes'), 'Only one');
  await save(page);
  assert.equal((await stored(server)).Lines.length, 3);
});

test('an action on a selection reports on each record, and the list is read again', async (t) => {
  const server = await startServer(t);
  const page = await openPage(t, `${server.url}/sap/orders`);
  const tick = (name) => page.getByRole('checkbox', { name });
  const ticked = () => page.locator('[data-row] :checked').count();
  await hasRows(page, 12);
  await isOff(button(page, 'Apply discount'));
  await tick('Select all on this page').check();
  assert.equal(await ticked(), 12);
  await tick('Select all on this page').uncheck();
  await tick('SO-1001').check();
  await tick('SO-1012').check();
  await inspect(page, 'selection');

  await button(page, 'Apply discount').click();
  await input(field(page, 'Percent')).fill('50');
  await answer(page, 'Apply discount');
  await says(dialog(page), /Done for 1 of 2/);
  await says(dialog(page).locator('li:has([data-prompt=error])'), /SO-1012/);
  await inspect(page, 'report');
  await answer(page, 'Close');
  await says(page.locator('[data-row]', { hasText: 'SO-1001' }), /41\.00/);
  assert.deepEqual([await ticked(), await tick('SO-1012').isChecked()], [1, true]);
});

test("in a selection, consent to one record's warnings sends only that one again", async (t) => {
  const server = await startServer(t);
  const page = await openPage(t, `${server.url}/sap/orders`);
  await page.route(`**/Orders(*${id(101)}*)/Sales.ApplyDiscount*`, (route) => {
    const isStrict = /handling=strict/.test(route.request().headers().prefer ?? '');
    const error = { code: 'W', message: 'Below cost', '@Common.numericSeverity': 3 };
    return isStrict ? route.fulfill({ status: 412, headers: { 'Preference-Applied': 'handling=strict' }, json: { error } }) : route.continue();
  });
  const before = await total(server, 102);
  for (const name of ['SO-1001', 'SO-1002']) await page.getByRole('checkbox', { name }).check();
  await button(page, 'Apply discount').click();
  await input(field(page, 'Percent')).fill('50');
  await answer(page, 'Apply discount');
  await says(dialog(page), /Done for 1 of 2[^]*SO-1001[^]*Below cost/);
  const once = await total(server, 102);
  assert.ok(once < before && (await total(server)) === 82);

  await answer(page, 'Run anyway');
  await says(dialog(page), /Done for 2 of 2/);
  assert.deepEqual([await total(server), await total(server, 102)], [41, once]);
});

test('on Batch, an order is posted once, after its edit is saved', async (t) => {
  const server = await startServer(t);
  const service = `/business-central/api/v2.0/companies(${id(1)})/`;
  const page = await explore(t, { service, protocol: 'business-central', set: 'salesOrders', key: id(101) }, { server });
  const writes = noteWrites(page);
  await enter(cell(page, 0, 'quantity'), '5');
  await page.getByRole('button', { name: /^post$/i }).click();
  await answer(page, 'Save and run');
  await eventually(async () => {
    const order = await read(`${server.url}${service}salesOrders(${id(101)})?$expand=salesOrderLines`);
    assert.deepEqual([order.status, order.salesOrderLines[0].quantity], ['Open', 5]);
  });
  assert.deepEqual(writes.map((write) => write.endsWith('Microsoft.NAV.post')), [false, true]);
});

test('on Plain, an action waits for the edit before it, and offers no Save', async (t) => {
  const server = await startServer(t);
  const key = `Id=${id(101)},IsActiveEntity=true`;
  const page = await explore(t, { service: '/sap/odata/', protocol: 'plain', set: 'Orders', key }, { server });
  await enter(cell(page, 0, 'Quantity'), '4');
  await button(page, 'Apply discount').click();
  await input(field(page, 'Percent')).fill('50');
  await answer(page, 'Apply discount');
  await closes(page);
  await eventually(async () => assert.equal(await total(server), 53.5));
});

test('Delete asks, then takes the order with its draft and goes to the list', async (t) => {
  const { server, page } = await openSapOrder(t);
  await enter(field(page, 'Notes'), 'Cancelled by phone');
  await draftHas(server, 'Notes', 'Cancelled by phone');
  await button(page, 'Delete').click();
  await isFocused(button(page, 'Cancel'));
  await inspect(page, 'delete');
  await page.keyboard.press('Enter');
  await closes(page);
  assert.equal(await total(server), 82);
  await button(page, 'Delete').click();
  await answer(page, 'Delete');
  await page.waitForURL(/\/sap\/orders$/);
  await hasRows(page, 11);
  assert.deepEqual(await drafts(server), []);
});

test("ERP.net's Recalculate is an edit among the others, and Undo goes back past it", async (t) => {
  const { server, page } = await openOrder(t, 'erpnet');
  const price = cell(page, 0, 'UnitPrice');
  const listed = await input(price).inputValue();
  await enter(price, '99.00');
  await button(page, 'Recalculate').click();
  await holds(price, listed);
  await button(page, 'Undo').click();
  await holds(price, '99.00');
  assert.equal(await total(server), 82);
  await save(page);
  assert.equal(Number((await stored(server)).Lines[0].UnitPrice), 99);
});

test("ERP.net's Release saves first, and leaves the order read-only", async (t) => {
  const { server, page } = await openOrder(t, 'erpnet');
  await enter(field(page, 'DocumentNotes'), 'Final');
  await button(page, 'Release').click();
  await says(dialog(page), /Release this order\?/);
  await answer(page, 'Save and run');
  await says(page.locator('[data-lock=state]'), /Released/);
  await closes(page);
  assert.equal(await page.locator('[data-path] :is(input, textarea):not([type=search])').count(), 0);
  await isOff(button(page, 'Recalculate'));
  await inspect(page, 'erpnet-released');
  const order = await readErpNet(server, `${ORDERS}(${id(101)})?$select=State,DocumentNotes`);
  assert.deepEqual([order.State, order.DocumentNotes], ['Released', 'Final']);
});

test("the explorer has a record's actions, with a list and a picker for their parameters", async (t) => {
  const server = await startServer(t);
  const page = await explore(t, { protocol: 'erpnet', set: ORDERS, key: id(101) }, { server });
  await page.getByRole('button', { name: /^change state$/i }).click();
  await field(page, 'newState').locator('select').selectOption('Released');
  await input(field(page, 'userStatus')).press('Alt+ArrowDown');
  const option = dialog(page).locator('.lds-options > [role=option]:not([aria-disabled])').first();
  await option.waitFor();
  await inspect(page, 'picker');
  await option.click();
  await dialog(page).locator('.lds-primary').click();
  await closes(page);
  await eventually(async () => {
    const order = await readErpNet(server, `${ORDERS}(${id(101)})?$select=State&$expand=UserStatus`);
    assert.equal(order.State, 'Released');
    assert.ok(order.UserStatus);
  });
});
