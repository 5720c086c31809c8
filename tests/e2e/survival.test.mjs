import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { eventually } from './harness.mjs';
import {
  DRAFTS, NAMES, button, cell, changeElsewhere, counts, enter, field, hasFocus, hasStatus, holds, id, input, openOrder,
  save, shows, stored,
} from './order.mjs';

const RESTORE = 'Restore unsaved changes';

async function editQuantity(page, total) {
  await enter(cell(page, 0, 'Quantity'), '4');
  await shows(page, total, '107.00 EUR');
}

function setHidden(page, hidden) {
  return page.evaluate((value) => {
    Object.defineProperty(document, 'hidden', { value, configurable: true });
    document.dispatchEvent(new Event('visibilitychange', { bubbles: true }));
  }, hidden);
}

for (const protocol of DRAFTS) {
  describe(protocol, () => {
    const { notes, total } = NAMES[protocol];

    test('an order edited across three expiries and a restart saves what was typed', async (t) => {
      const folder = mkdtempSync(join(tmpdir(), 'orders-'));
      t.after(() => rmSync(folder, { recursive: true }));
      const flags = ['--lifetime-ms', '3000', '--db', join(folder, 'sales.db')];
      const { server, page } = await openOrder(t, protocol, { flags });
      const expiry = () => counts(server, 'open_drafts', 0);

      await editQuantity(page, total);
      await expiry();
      await button(page, 'Add row').click();
      await page.keyboard.type('ball');
      await page.getByRole('option', { name: 'Ball valve' }).click();
      await enter(cell(page, 3, 'Quantity'), '10');
      await shows(page, total, '187.00 EUR');
      await expiry();
      await button(page, 'Remove row 2').click();
      await input(field(page, notes)).fill('Typed across');
      await shows(page, total, '147.00 EUR');
      await expiry();
      await page.keyboard.type(' an expiry');
      await hasFocus(field(page, notes));
      await enter(cell(page, 2, 'UnitPrice'), '7.5');
      await shows(page, total, '142.00 EUR');
      assert.ok((await server.state()).begun >= 4);
      await server.restart();
      await enter(cell(page, 2, 'Notes'), 'and a restart');
      await save(page);

      const order = await stored(server);
      assert.deepEqual([order.Notes, order.TotalAmount], ['Typed across an expiry', 142]);
      assert.deepEqual(
        order.Lines.map((line) => [line.ProductId, line.Quantity, line.UnitPrice]),
        [[id(401), 4, 12.5], [id(403), 4, 4.25], [id(402), 10, 7.5]],
      );
      assert.equal(order.Lines[2].Notes, 'and a restart');
    });

    test('edits are offered after a reload, and no more once they are saved', async (t) => {
      const { server, page } = await openOrder(t, protocol);
      page.on('dialog', (dialog) => dialog.accept());
      await editQuantity(page, total);
      await input(field(page, notes)).fill('never left the field');
      await page.reload();
      await shows(page, total, '82.00 EUR');
      await button(page, RESTORE).click();
      await shows(page, total, '107.00 EUR');
      await holds(field(page, notes), 'never left the field');
      await save(page);
      assert.equal((await stored(server)).TotalAmount, 107);
      assert.equal(await page.evaluate(() => localStorage.length), 0);
    });

    test('a second tab is not offered the edits of one that is still open', async (t) => {
      const { page, url } = await openOrder(t, protocol);
      await editQuantity(page, total);
      const other = await page.context().newPage();
      await other.goto(url);
      await enter(field(other, notes), 'second tab');
      await eventually(async () => assert.equal(await other.evaluate(() => localStorage.length), 2));
      assert.equal(await button(other, RESTORE).count(), 0);
      await button(other, 'Discard').click();
      await page.close();
      await other.reload();
      await button(other, RESTORE).click();
      await shows(other, total, '107.00 EUR');
    });

    test('full storage only turns recovery off, with a notice', async (t) => {
      const { page } = await openOrder(t, protocol);
      await page.evaluate(() => {
        Storage.prototype.setItem = () => {
          throw new DOMException('full', 'QuotaExceededError');
        };
      });
      await editQuantity(page, total);
      await page.getByText('storage is full or blocked').waitFor();
      await save(page);
    });

    test('staying after the warning keeps the draft, from a reload, a link and Back', async (t) => {
      const { server, page } = await openOrder(t, protocol);
      await page.getByRole('link', { name: 'Sales orders' }).click();
      await page.getByRole('link', { name: 'SO-1001' }).click();
      await editQuantity(page, total);
      const asked = [];
      page.on('dialog', (dialog) => dialog.dismiss().then(() => asked.push(dialog.type())));
      const exits = [
        () => page.evaluate(() => void setTimeout(() => location.reload())),
        () => page.getByRole('link', { name: 'Sales orders' }).click(),
        () => page.evaluate(() => history.back()),
      ];
      for (const [before, leave] of exits.entries()) {
        await leave();
        await eventually(() => assert.equal(asked.length, before + 1));
      }
      assert.deepEqual(asked, ['beforeunload', 'confirm', 'confirm']);
      await eventually(() => assert.ok(page.url().endsWith(id(101))));
      await enter(cell(page, 1, 'Quantity'), '6');
      await shows(page, total, '115.00 EUR');
      await save(page);
      await counts(server, 'begun', 1);
    });

    test('agreeing to leave by Back is asked once, and releases the draft', async (t) => {
      const { server, page } = await openOrder(t, protocol);
      await page.getByRole('link', { name: 'Sales orders' }).click();
      await page.getByRole('link', { name: 'SO-1001' }).click();
      await editQuantity(page, total);
      let asked = 0;
      page.on('dialog', (dialog) => dialog.accept().then(() => asked++));
      await page.evaluate(() => history.back());
      await page.getByRole('heading', { name: 'Sales orders' }).waitFor();
      await counts(server, 'open_drafts', 0);
      assert.equal(asked, 1);
    });

    test('a page that returns from the back-forward cache has its edits and can save them', async (t) => {
      const { server, page } = await openOrder(t, protocol);
      const transition = (name) =>
        page.evaluate((type) => window.dispatchEvent(new PageTransitionEvent(type, { persisted: true })), name);
      await editQuantity(page, total);
      await transition('pagehide');
      await counts(server, 'open_drafts', 0);
      await transition('pageshow');
      await holds(cell(page, 0, 'Quantity'), '4');
      await save(page);
      assert.equal((await stored(server)).TotalAmount, 107);
    });

    test('edits queue while offline and flow on return', async (t) => {
      const { page } = await openOrder(t, protocol);
      await editQuantity(page, total);
      await page.context().setOffline(true);
      await enter(cell(page, 1, 'Quantity'), '6');
      await hasStatus(page, 'offline');
      await enter(cell(page, 2, 'Quantity'), '8');
      await page.context().setOffline(false);
      await shows(page, total, '132.00 EUR');
      await save(page);
    });

    test('a lost commit reply is checked, not sent again', async (t) => {
      const { server, page } = await openOrder(t, protocol);
      await button(page, 'Add row').click();
      await enter(cell(page, 3, 'Quantity'), '2');
      const lose = (route) => route.fetch().then(() => route.abort());
      await page.route(/EndTransaction|workflow\/commit/, lose, { times: 1 });
      await save(page);
      assert.equal((await stored(server)).Lines.length, 4);
      await counts(server, 'commits', 1);
    });

    test("the user chooses for a field that someone else changed, and others' fields merge", async (t) => {
      const { server, page } = await openOrder(t, protocol);
      await enter(field(page, notes), 'mine');
      await editQuantity(page, total);
      await changeElsewhere(server, `Orders(${id(101)})`, { Notes: 'theirs', PaymentDueDate: '2026-12-24' });
      await changeElsewhere(server, `OrderLines(${id(201)})`, { Quantity: 9 });
      await button(page, 'Save').click();
      await hasStatus(page, 'conflict');
      await button(page, 'Keep mine: mine').click();
      await page.getByRole('button', { name: 'Take theirs: 9' }).click();
      await save(page);
      const order = await stored(server);
      assert.deepEqual([order.Notes, order.PaymentDueDate, order.Lines[0].Quantity], ['mine', '2026-12-24', 9]);
    });
  });
}

test('a hidden tab has no poll, and catches up when it is shown', async (t) => {
  const { total } = NAMES.erpnet;
  const { server, page } = await openOrder(t, 'erpnet');
  await editQuantity(page, total);
  await counts(server, 'parked_polls', 1);
  await setHidden(page, true);
  await counts(server, 'parked_polls', 0);
  await server.expire();
  await setHidden(page, false);
  await save(page);
  assert.equal((await stored(server)).TotalAmount, 107);
});

test('on a server that takes one request at a time, edits and computed fields still flow', async (t) => {
  const { total, shipping } = NAMES.erpnet;
  const { server, page } = await openOrder(t, 'erpnet', { flags: ['--poll-takes-slot'] });
  await editQuantity(page, total);
  await shows(page, shipping, '85.90');
  await enter(cell(page, 1, 'Quantity'), '6');
  await shows(page, total, '115.00 EUR');
  await shows(page, shipping, '86.00');
  await counts(server, 'parked_polls', 0);
  await save(page);
});
