import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { eventually, openPage, startServer } from './harness.mjs';
import {
  DRAFTS, NAMES, button, cell, counts, enter, field, hasFocus, hasStatus, holds, id, input, openOrder, save, shows,
  stored,
} from './order.mjs';

for (const protocol of DRAFTS) {
  describe(protocol, () => {
    const { notes, total, shipping } = NAMES[protocol];

    test('an edit updates the amounts live, and a second tab sees it only after Save', async (t) => {
      const server = await startServer(t);
      const page = await openPage(t, `${server.url}/${protocol}/orders`);
      await page.getByRole('link', { name: 'SO-1001' }).click();
      await enter(cell(page, 0, 'Quantity'), '4');
      await cell(page, 0, 'LineAmount').getByText('50.00').waitFor();
      await shows(page, total, '107.00 EUR');
      await field(page, shipping).getByText('85.90').waitFor();
      await enter(field(page, 'DocumentDate'), '4/1/2026');
      await holds(cell(page, 2, 'RequiredDeliveryDate'), '04/08/2026');
      await enter(field(page, notes), 'Goods in');

      const other = await openPage(t, page.url());
      await shows(other, total, '82.00 EUR');
      await save(page);
      await other.reload();
      await shows(other, total, '107.00 EUR');
      await holds(field(other, 'DocumentDate'), '04/01/2026');
      await holds(field(other, notes), 'Goods in');
    });

    test('Discard, a link and closing the tab leave the database alone and release the draft', async (t) => {
      const { server, page, url } = await openOrder(t, protocol);
      const before = await stored(server);
      page.on('dialog', (dialog) => dialog.accept());
      const exits = [
        () => button(page, 'Discard').click().then(() => shows(page, total, '82.00 EUR')),
        () => page.getByRole('link', { name: 'Sales orders' }).click(),
        () => page.goto('about:blank'),
      ];
      for (const leave of exits) {
        await page.goto(url);
        await enter(cell(page, 0, 'Quantity'), '4');
        await shows(page, total, '107.00 EUR');
        await counts(server, 'open_drafts', 1);
        await leave();
        await counts(server, 'open_drafts', 0);
        await counts(server, 'parked_polls', 0);
        assert.deepEqual(await stored(server), before);
      }
    });

    test('a rejected commit shows in the summary, and is corrected and committed', async (t) => {
      const { server, page } = await openOrder(t, protocol);
      await enter(cell(page, 0, 'UnitPrice'), '9000');
      await button(page, 'Save').click();
      await hasStatus(page, 'rejected');
      await page.getByRole('group', { name: 'Messages' }).getByText('credit limit').waitFor();
      await enter(cell(page, 0, 'UnitPrice'), '20');
      await save(page);
      assert.equal(await page.locator('[data-prompt=error]').count(), 0);
      assert.equal((await stored(server)).TotalAmount, 97);
    });

    test('Save waits for a slow write, and a double click commits once', async (t) => {
      const { server, page } = await openOrder(t, protocol);
      let release;
      const released = new Promise((resolve) => (release = resolve));
      await page.route('**/api/**', async (route) => {
        if (route.request().method() === 'PATCH') await released;
        await route.continue();
      });
      await enter(cell(page, 0, 'Quantity'), '5');
      await button(page, 'Save').dblclick();
      await hasStatus(page, 'saving');
      release();
      await hasStatus(page, 'saved');
      assert.equal((await stored(server)).Lines[0].Quantity, 5);
      await counts(server, 'commits', 1);
    });

    test('the shortcut saves text that is still being typed', async (t) => {
      const { server, page } = await openOrder(t, protocol);
      await input(cell(page, 0, 'Quantity')).selectText();
      await page.keyboard.type('7');
      await hasStatus(page, 'dirty');
      await page.keyboard.press('Control+s');
      await hasStatus(page, 'saved');
      await hasFocus(cell(page, 0, 'Quantity'));
      assert.equal((await stored(server)).Lines[0].Quantity, 7);
    });

    test('a prompt that goes does not move Save from under the pointer', async (t) => {
      const { server, page } = await openOrder(t, protocol, { context: { viewport: { width: 1280, height: 1400 } } });
      await enter(field(page, 'DocumentDate'), '3/4/');
      await field(page, 'DocumentDate').locator('[data-prompt=error]').waitFor();
      const place = await button(page, 'Save').boundingBox();
      await input(field(page, 'DocumentDate')).fill('3/4/2026');
      await page.mouse.click(place.x + place.width / 2, place.y + place.height / 2, { delay: 100 });
      await hasStatus(page, 'saved');
      assert.deepEqual(await button(page, 'Save').boundingBox(), place);
      assert.equal((await stored(server)).DocumentDate, '2026-03-04');
    });

    test('a date is the same day west and east of Greenwich, and can be cleared', async (t) => {
      for (const timezoneId of ['America/New_York', 'Europe/Berlin']) {
        const { server, page } = await openOrder(t, protocol, { context: { timezoneId } });
        await enter(field(page, 'DocumentDate'), '8/2/2020');
        await holds(field(page, 'RequiredDeliveryDate'), '08/09/2020');
        await enter(field(page, 'RequiredDeliveryDate'), '');
        await save(page);
        const { DocumentDate, RequiredDeliveryDate } = await stored(server);
        assert.deepEqual([DocumentDate, RequiredDeliveryDate], ['2020-08-02', null]);
        await page.reload();
        await holds(field(page, 'DocumentDate'), '08/02/2020');
      }
    });

    test('undo and redo go through the server, and leave typing its own undo', async (t) => {
      const { page } = await openOrder(t, protocol);
      await enter(cell(page, 0, 'Quantity'), '4');
      await button(page, 'Remove row 2').click();
      await shows(page, total, '67.00 EUR');
      await input(field(page, notes)).selectText();
      const before = await input(field(page, notes)).inputValue();
      await page.keyboard.insertText('typo');
      await page.keyboard.press('Control+z');
      await holds(field(page, notes), before);
      await shows(page, total, '67.00 EUR');

      await page.keyboard.press('Tab');
      await page.keyboard.press('Control+z');
      await shows(page, total, '107.00 EUR');
      await holds(cell(page, 1, 'Product'), 'Ball valve');
      await button(page, 'Undo').click();
      await shows(page, total, '82.00 EUR');
      await page.keyboard.press('Control+y');
      await shows(page, total, '107.00 EUR');
    });
  });
}

for (const protocol of [...DRAFTS, 'plain']) {
  test(`${protocol}: a three-line order is entered and saved by keyboard alone`, async (t) => {
    const { server, page } = await openOrder(t, protocol, { order: 'new' });
    const { keyboard } = page;
    const tabTo = async (target) => {
      for (let presses = 0; !(await target.evaluate((it) => it === document.activeElement)); presses++) {
        assert.ok(presses < 20, `Tab does not reach ${target}`);
        await keyboard.press('Tab');
      }
    };
    const pick = async (wrapper, text, title) => {
      await keyboard.type(text);
      await page.getByRole('option', { name: title, selected: true }).waitFor();
      await keyboard.press('Enter');
      await holds(wrapper, title);
    };
    await tabTo(input(field(page, 'Customer')));
    await pick(field(page, 'Customer'), 'Harbour Sup', 'Harbour Supplies');
    await keyboard.press('Tab');
    await keyboard.type('5/4/2026');
    const lines = [['pipe 15', 'Copper pipe 15 mm', '2'], ['ball', 'Ball valve', '3'], ['pipe 15', 'Copper pipe 15 mm', '4']];
    for (const [row, [text, title, quantity]] of lines.entries()) {
      await tabTo(button(page, 'Add row'));
      await keyboard.press('Enter');
      await hasFocus(cell(page, row, 'Product'));
      await pick(cell(page, row, 'Product'), text, title);
      await keyboard.press('Tab');
      await keyboard.type(quantity);
    }
    await tabTo(button(page, 'Save'));
    await keyboard.press('Enter');
    await hasStatus(page, 'saved');

    await eventually(() => assert.doesNotMatch(page.url(), /new$/));
    const order = await stored(server, page.url().split('/').at(-1));
    assert.deepEqual(
      [order.CustomerId, order.DocumentDate, order.TotalAmount, order.Lines.map((line) => line.Quantity)],
      [id(3001), '2026-05-04', 99, [2, 3, 4]],
    );
    await page.getByRole('heading', { name: `Order ${order.DocumentNo}` }).waitFor();
  });
}

test('plain: each edit is saved at once', async (t) => {
  const { notes, total } = NAMES.plain;
  const { server, page } = await openOrder(t, 'plain');
  await enter(cell(page, 0, 'Quantity'), '4');
  await shows(page, total, '107.00 EUR');
  await enter(field(page, notes), 'No draft.');
  await hasStatus(page, 'saved');
  const { TotalAmount, Notes } = await stored(server);
  assert.deepEqual([TotalAmount, Notes], [107, 'No draft.']);
});

test("workflow: the order's virtual contact is saved with it", async (t) => {
  const { page } = await openOrder(t, 'workflow');
  await enter(field(page, 'Contact.Name'), 'Goods in');
  await save(page);
  await page.reload();
  await holds(field(page, 'Contact.Name'), 'Goods in');
});
