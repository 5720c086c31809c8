// The explorer on ERP.net's documented model.

import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { eventually, openPage } from './harness.mjs';
import {
  NEEDS_MODEL, ORDERS, explore, findReleased, isSchema, noteRequests, openSection, readErpNet, readModel, startModel,
} from './model.mjs';
import { button, cell, enter, field, hasStatus, holds, id, input, save } from './order.mjs';

const LONGEST_URL = 2000;

/** A robot opens more pages in a minute than the default allows. */
const UNLIMITED = ['--requests-per-minute', '0'];

const pathsOf = (fields) => fields.evaluateAll((all) => all.map((it) => it.dataset.path));
const formPaths = (page) => pathsOf(page.locator('.lds-field[data-path]'));
const isLoaded = (page) => eventually(async () => assert.equal(await page.getByText('Loading…').count(), 0));

async function open(t, path, { flags, context } = {}) {
  const server = await startModel(t, flags);
  const page = await openPage(t, 'about:blank', context);
  const urls = noteRequests(page);
  await page.goto(server.url + path);
  return { server, page, urls };
}

function assertShort(t, urls) {
  const longest = Math.max(...urls.map((url) => url.length));
  t.diagnostic(`${urls.length} requests; the longest URL has ${longest} characters`);
  assert.ok(longest <= LONGEST_URL, urls.find((url) => url.length === longest));
}

async function countSaved(server, set, key, collection) {
  const record = await readErpNet(server, `${set}(${key})?$select=${collection}&$expand=${collection}($select=Id)`);
  return record[collection].length;
}

describe("the explorer on the vendor's model", NEEDS_MODEL, () => {
  test('an order is editable after 4 requests, and a second one needs no schema', async (t) => {
    const { page, urls } = await open(t, explore(ORDERS, id(101)));
    await input(cell(page, 0, 'Quantity')).waitFor();
    await input(field(page, 'DocumentDate')).waitFor();
    assert.ok(urls.length <= 4, urls.join('\n'));
    assertShort(t, urls);

    await page.getByRole('link', { name: ORDERS }).click();
    const before = urls.length;
    await page.locator(`[data-row] a:not([href*="${id(101)}"])`).first().click();
    await cell(page, 0, 'Quantity').waitFor();
    assert.deepEqual(urls.slice(before).filter(isSchema), []);
  });

  test('an order opens with its default fields, and has the others under More fields', async (t) => {
    const { Attributes, References } = readModel().get(ORDERS);
    const named = (visibility) =>
      [...Attributes, ...References]
        .filter(({ Name, BaseInfo }) => BaseInfo.UIVisibility === visibility && !BaseInfo.Obsolete && !['Id', 'ObjectVersion'].includes(Name))
        .map(({ Name }) => Name);
    const { page, urls } = await open(t, explore(ORDERS, id(101)));
    await cell(page, 0, 'Quantity').waitFor();
    const first = await formPaths(page);
    assert.deepEqual(first.slice(0, 3), ['DisplayText', 'DocumentNo', 'DocumentDate']);
    assert.deepEqual(first.slice(1).sort(), named('ShownByDefault').sort());
    assert.deepEqual(await page.locator('[data-section][open]').evaluateAll((all) => all.map((it) => it.dataset.section)), ['Lines']);

    await page.getByText('More fields').click();
    const all = [...named('ShownByDefault'), ...named('HiddenByDefault')].sort();
    await eventually(async () => assert.deepEqual((await formPaths(page)).sort(), all));
    assertShort(t, urls);
  });

  test('edits in the form, under More fields and in two sections are saved together, and no day shifts', async (t) => {
    const context = { timezoneId: 'America/New_York' };
    const { server, page, urls } = await open(t, explore(ORDERS, id(101)), { context });
    await enter(field(page, 'PaymentDueDate'), '5/8/2020');
    await enter(cell(page, 0, 'Quantity'), '41');
    await page.getByText('More fields').click();
    await enter(field(page, 'DocumentNotes'), 'Rear gate');
    await page.getByText('More fields').click();
    const comments = await openSection(page, 'Comments');
    await button(comments, 'Add row').click();
    await enter(comments.locator('[data-row]:focus-within [data-path=Comment]'), 'Called the customer');
    await save(page);
    assertShort(t, urls);

    const lists = '$expand=Lines($select=Quantity),Comments($select=Comment)';
    const order = await readErpNet(server, `${ORDERS}(${id(101)})?$select=PaymentDueDate,DocumentNotes,Lines,Comments&${lists}`);
    assert.deepEqual([order.PaymentDueDate, order.DocumentNotes], ['2020-05-08T00:00:00Z', 'Rear gate']);
    assert.ok(order.Lines.some((line) => Number(line.Quantity.Value) === 41));
    assert.ok(order.Comments.some((comment) => comment.Comment === 'Called the customer'));
    await page.reload();
    await holds(field(page, 'PaymentDueDate'), '05/08/2020');
  });

  test("someone else's change is a conflict, whichever part of the form has the field", async (t) => {
    const { server, page } = await open(t, explore(ORDERS, id(101)));
    const order = `${ORDERS}(${id(101)})`;
    await page.getByText('More fields').click();
    await enter(field(page, 'InvoiceNo'), 'my number');
    await enter(field(page, 'DocumentNotes'), 'my notes');
    const body = JSON.stringify({ InvoiceNo: 'their number', DocumentNotes: 'their notes' });
    const headers = { 'Content-Type': 'application/json' };
    assert.ok((await fetch(`${server.url}/api/domain/odata/${order}`, { method: 'PATCH', headers, body })).ok);
    await button(page, 'Save').click();
    await button(page, 'Take theirs: their number').click();
    await button(page, 'Keep mine: my notes').click();
    await save(page);
    const { InvoiceNo, DocumentNotes } = await readErpNet(server, `${order}?$select=InvoiceNo,DocumentNotes`);
    assert.deepEqual([InvoiceNo, DocumentNotes], ['their number', 'my notes']);
  });

  test("a day from the calendar keeps the field's time, and a line's other fields are a link away", async (t) => {
    const { page } = await open(t, explore(ORDERS, id(101)), { context: { timezoneId: 'America/New_York' } });
    const due = field(page, 'PaymentDueDate');
    await enter(due, '5/8/2020 1:30 AM');
    await input(due).press('Alt+ArrowDown');
    assert.equal(await due.locator('[type=date]').inputValue(), '2020-05-08');
    await due.locator('[type=date]').fill('2020-05-20');
    await eventually(async () => assert.match(await input(due).inputValue(), /^05\/20\/2020 1:30\sAM$/));
    await save(page);

    const product = await input(cell(page, 1, 'Product')).inputValue();
    await page.getByRole('link', { name: 'All fields' }).nth(1).click();
    await holds(field(page, 'Product'), product);
  });

  test('a list offers only the sorts and filters that the model allows', async (t) => {
    const { page } = await open(t, explore(ORDERS));
    await page.locator('[data-row]').first().waitFor();
    assert.deepEqual(await page.locator('th button').allTextContents(), ['Document No', 'Document Date']);
    await button(page, 'Document Date').click();
    await button(page, 'Filters').click();
    assert.equal(await page.getByLabel('Filter by Display Text').count(), 0);
    const [number, date] = await Promise.all(['DocumentNo', 'DocumentDate'].map((path) => page.locator(`[data-path=${path}]`).first().textContent()));
    await page.getByLabel('Document Date from').fill(date);
    await page.getByLabel('Document Date to').fill(date);
    await page.getByLabel('Filter by Document No').fill(number);
    await page.keyboard.press('Enter');
    await eventually(async () => assert.deepEqual(await page.locator('[data-path=DocumentNo]').allTextContents(), [number]));
  });

  test('a released order gives its reason once, however many sections are open', async (t) => {
    const { server, page } = await open(t, explore());
    await page.goto(server.url + explore(ORDERS, await findReleased(server)));
    await page.getByText('More fields').click();
    await field(page, 'DocumentNotes').waitFor();
    await (await openSection(page, 'PaymentPlans')).getByRole('grid').waitFor();
    await isLoaded(page);
    assert.equal(await page.locator('[data-lock]').count(), 1);
    assert.equal(await page.locator('[data-path] :is(input, textarea, select, button):not([type=search], [aria-haspopup])').count(), 0);
  });

  test('every set has a list and a form, and every collection saves a new row or says why not', async (t) => {
    const model = readModel();
    const { server, page, urls } = await open(t, explore(), { flags: UNLIMITED });
    await page.locator('[data-set]').first().waitFor();
    assert.deepEqual((await page.locator('[data-set]').allTextContents()).sort(), [...model.keys()].sort());
    const [added, missing] = [[], []];
    for (const [set, { ChildCollections }] of model) {
      await page.locator(`[data-set="${set}"]`).click();
      await page.locator('[data-row] a').first().click();
      await field(page, 'DisplayText').waitFor();
      for (const more of await page.getByText('More fields').all()) {
        await more.click();
        await page.locator('.more [data-path]').first().waitFor();
      }
      await isLoaded(page);
      assert.deepEqual(await page.getByRole('alert').allTextContents(), [], set);
      for (const { Name, ChildEntitySet, ReadOnly } of ChildCollections) {
        const section = await openSection(page, Name);
        if (!model.has(ChildEntitySet)) {
          assert.match(await section.getByRole('alert').textContent(), new RegExp(ChildEntitySet));
          assert.ok(await page.locator('.lds-field input').first().isEditable());
          missing.push(ChildEntitySet);
          continue;
        }
        await section.getByRole('grid').waitFor();
        if (ReadOnly) continue;
        const count = () => countSaved(server, set, new URL(page.url()).searchParams.get('key'), Name);
        const before = await count();
        await button(section, 'Add row').click();
        await hasStatus(page, 'dirty');
        await save(page);
        assert.equal(await count(), before + 1, `${set}.${Name}`);
        assert.equal(await section.locator('[data-row]').count(), before + 1, `${set}.${Name}`);
        added.push(ChildEntitySet);
      }
      assert.deepEqual(await page.locator('[data-prompt=error]').allTextContents(), [], set);
      await page.getByRole('link', { name: 'Entity sets' }).click();
    }
    t.diagnostic(`${model.size} sets; ${added.length} rows added; no schema for ${missing}`);
    assert.equal(missing.length, 1);
    assertShort(t, urls);
  });
});
