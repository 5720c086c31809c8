// Stored drafts on the reference server: resuming, locks, messages and warnings.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { eventually, openPage, startServer } from './harness.mjs';
import { button, cell, enter, field, hasStatus, holds, input, save, shows, stored } from './order.mjs';
import { draftHas, drafts, hasRows, inspect, isFocused, openAs, openSapOrder, says } from './sap.mjs';

const row = (page, number) => page.locator('[data-row]', { hasText: number });

for (const [keys, flags] of [['CAP', []], ['RAP', ['--draft-uuid']]]) {
  test(`with ${keys}'s keys, a draft is listed once, resumed and saved`, async (t) => {
    const server = await startServer(t, flags);
    const page = await openPage(t, `${server.url}/sap/orders`);
    await page.getByRole('link', { name: 'SO-1001' }).click();
    await enter(field(page, 'Notes'), 'Rear gate');
    await draftHas(server, 'Notes', 'Rear gate');
    assert.notEqual((await stored(server)).Notes, 'Rear gate');

    const later = await openPage(t, `${server.url}/sap/orders`);
    await says(row(later, 'SO-1001'), /Draft/);
    await hasRows(later, 12);
    await later.getByRole('link', { name: 'SO-1001' }).click();
    await holds(field(later, 'Notes'), 'Rear gate');
    await hasStatus(later, 'dirty');
    await later.keyboard.press('Control+z');
    await says(later.locator('.lds-summary'), /Undo stops here/);
    await save(later);
    assert.equal((await stored(server)).Notes, 'Rear gate');
    assert.deepEqual(await drafts(server), []);
    await later.reload();
    await holds(field(later, 'Notes'), 'Rear gate');
  });

  test(`with ${keys}'s keys, a line is added and another removed`, async (t) => {
    const { server, page } = await openSapOrder(t, flags);
    await button(page, 'Remove row 1').click();
    await button(page, 'Add row').click();
    await input(cell(page, 2, 'Product')).fill('Ball valve');
    await page.getByRole('option', { name: /Ball valve/ }).first().click();
    await enter(cell(page, 2, 'Quantity'), '7');
    await save(page);
    assert.deepEqual((await stored(server)).Lines.map((line) => Number(line.Quantity)).sort(), [4, 5, 7]);
  });

  test(`with ${keys}'s keys, a new order's address follows it from draft to saved`, async (t) => {
    const server = await startServer(t, flags);
    const page = await openPage(t, `${server.url}/sap/orders/new`);
    await enter(field(page, 'Notes'), 'By phone');
    await draftHas(server, 'Notes', 'By phone');
    const [{ Id }] = await drafts(server);
    await page.waitForURL(new RegExp(Id));
    await page.reload();
    await holds(field(page, 'Notes'), 'By phone');
    await input(field(page, 'Customer')).fill('Chef');
    await page.getByRole('option', { name: /Chef/ }).first().click();
    await save(page);
    assert.equal((await stored(server, Id)).Notes, 'By phone');
    await page.reload();
    await says(page.locator('.title h1'), /Order SO-/);
    await holds(field(page, 'Notes'), 'By phone');
    assert.deepEqual(await drafts(server), []);
  });
}

test('Discard drops a new draft, and goes to the list', async (t) => {
  const server = await startServer(t);
  const page = await openPage(t, `${server.url}/sap/orders/new`);
  await enter(field(page, 'Notes'), 'By phone');
  await draftHas(server, 'Notes', 'By phone');
  await page.waitForURL(/orders\/[0-9a-f-]{36}$/);
  await button(page, 'Discard').click();
  await page.waitForURL(/\/orders$/);
  await eventually(async () => assert.deepEqual(await drafts(server), []));
  await hasRows(page, 12);
});

test("another user's lock shows their name, and once it lapses the order can be taken over", async (t) => {
  const { server, page, url } = await openSapOrder(t);
  await enter(field(page, 'Notes'), 'Mine');
  await draftHas(server, 'Notes', 'Mine');

  const other = await openAs(t, 'maria', `${server.url}/sap/orders`);
  await says(row(other, 'SO-1001'), /Locked: clerk/);
  await inspect(other, 'list-locked');
  await other.goto(url);
  await says(other.locator('[data-lock=in-use]'), /clerk is editing/);
  assert.equal(await other.locator('[data-path] :is(input, textarea):not([type=search])').count(), 0);
  assert.equal(await other.locator('.lds-action > button:not([aria-disabled])').count(), 0);
  await inspect(other, 'locked');

  await server.unlock();
  await other.goto(`${server.url}/sap/orders`);
  await says(row(other, 'SO-1001'), /Unsaved changes: clerk/);
  await other.goto(url);
  await button(other, 'Take over').click();
  await says(other.locator('[data-lock=unsaved]'), /clerk will lose/);
  await isFocused(button(other, 'Cancel'));
  await inspect(other, 'take-over');
  await other.keyboard.press('Enter');
  assert.equal(await other.locator('[data-path] :is(input, textarea):not([type=search])').count(), 0);
  await button(other, 'Take over').click();
  await button(other, 'Yes, take over').click();
  await isFocused(input(field(other, 'Customer')));
  await draftHas(server, 'Notes', 'Mine');
  await enter(field(other, 'Notes'), 'Hers');
  await save(other);
  assert.equal((await stored(server)).Notes, 'Hers');
});

test('a state message shows at its field, holds Save back, and goes with its cause', async (t) => {
  const { page } = await openSapOrder(t);
  const quantity = cell(page, 0, 'Quantity');
  const old = await input(quantity).inputValue();
  await enter(quantity, '0');
  await says(quantity.locator('[data-prompt=error]'), /greater than zero/);
  await button(page, 'Save').click();
  await hasStatus(page, 'rejected');
  await enter(quantity, old);
  await quantity.locator('[data-prompt]').waitFor({ state: 'detached' });
  await shows(page, 'TotalAmount', '82.00 EUR');
  await save(page);
});

test('under strict handling, Save shows the warnings and waits for consent', async (t) => {
  const { server, page } = await openSapOrder(t, ['--strict-warnings']);
  await enter(cell(page, 0, 'Quantity'), '600');
  await cell(page, 0, 'Quantity').locator('[data-prompt=warning]').waitFor();
  await button(page, 'Save').click();
  await says(page.locator('.lds-questions'), /There are warnings\..* Only \d+ in stock/);
  await inspect(page, 'save-anyway');
  assert.equal((await drafts(server)).length, 1);
  await button(page, 'Save anyway').click();
  await hasStatus(page, 'saved');
  assert.equal(Number((await stored(server)).Lines[0].Quantity), 600);
  assert.equal(await button(page, 'Save anyway').count(), 0);
});
