// Stored drafts on SAP's own mock server, and on two real models with rows that the reference server makes up.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { explore, read } from './explorer.mjs';
import { eventually, openPage, startPeer, startServer } from './harness.mjs';
import { NEEDS_MODEL, serviceFile } from './model.mjs';
import { button, cell, enter, field, hasStatus, holds, save } from './order.mjs';
import { hasRows, inspect } from './sap.mjs';

const TRIP = '10000000-0000-4000-8000-000000000001';
const PLUMBING = /IsActiveEntity|Has(Active|Draft)Entity|DraftUUID|SiblingEntity|DraftAdministrativeData|__\w*Control|SAP__Messages/;

async function openTrip(t, key = TRIP) {
  const service = await startPeer(t, 'trips');
  const page = await explore(t, { service, protocol: 'sap', set: 'Trips', key });
  const trips = async (isActive) => (await read(`${service}Trips?$filter=IsActiveEntity eq ${isActive}&$expand=Expenses`)).value;
  const draftsAre = (purposes) => eventually(async () => assert.deepEqual((await trips(false)).map((it) => it.Purpose), purposes));
  const saved = async (purpose) => (await trips(true)).find((it) => it.Purpose === purpose);
  return { page, draftsAre, saved };
}

test('fe-mockserver: an edit, a new line and a removal are saved together', async (t) => {
  const { page, draftsAre, saved } = await openTrip(t);
  await hasRows(page, 2);
  await enter(field(page, 'Purpose'), 'Audit');
  await button(page, 'Add row').click();
  await enter(cell(page, 2, 'Item'), 'Taxi');
  await button(page, 'Remove row 1').click();
  await draftsAre(['Audit']);
  assert.equal(await saved('Audit'), undefined);
  await save(page);
  assert.deepEqual((await saved('Audit')).Expenses.map((it) => it.Item).sort(), ['Hotel', 'Taxi']);
  await draftsAre([]);
  await hasRows(page, 2);
});

test('fe-mockserver: a new record is a draft until Save', async (t) => {
  const { page, draftsAre, saved } = await openTrip(t, 'new');
  await enter(field(page, 'Purpose'), 'Training');
  await draftsAre(['Training']);
  assert.equal(await saved('Training'), undefined);
  await button(page, 'Save').click();
  await page.waitForURL(/key=[0-9a-f-]{36}$/);
  await holds(field(page, 'Purpose'), 'Training');
  assert.ok(await saved('Training'));
  await draftsAre([]);
});

test('fe-mockserver: Discard removes the draft', async (t) => {
  const { page, draftsAre, saved } = await openTrip(t);
  await enter(field(page, 'Purpose'), 'Audit');
  await draftsAre(['Audit']);
  await button(page, 'Discard').click();
  await holds(field(page, 'Purpose'), 'Site survey');
  await draftsAre([]);
  assert.ok(await saved('Site survey'));
});

test('fe-mockserver: another browser resumes the draft', async (t) => {
  const { page, draftsAre, saved } = await openTrip(t);
  await enter(field(page, 'Purpose'), 'Audit');
  await draftsAre(['Audit']);
  const url = page.url();
  await page.close();
  const later = await openPage(t, url);
  await holds(field(later, 'Purpose'), 'Audit');
  await hasStatus(later, 'dirty');
  await save(later);
  assert.ok(await saved('Audit'));
});

for (const [model, set] of [['sap-rap', 'SalesOrderRequest'], ['sap-cap', 'SalesOrderManage']]) {
  test(`the root of ${model}.xml has labels and no plumbing, and an edit saves`, NEEDS_MODEL, async (t) => {
    const server = await startServer(t, ['--csdl', serviceFile(model)]);
    const page = await explore(t, { service: '/csdl/', protocol: 'sap', set }, { server });
    await page.locator('[data-row] a').first().click();
    await page.locator('[data-section=_Item] [data-row]').first().waitFor();
    const paths = await page.locator('[data-path]').evaluateAll((all) => all.map((it) => it.dataset.path));
    assert.deepEqual(paths.filter((path) => PLUMBING.test(path)), []);
    const labels = await page.locator('.lds-label, .lds-action > button').allTextContents();
    assert.ok(labels.length > 5);
    assert.deepEqual(labels.filter((label) => /^$|i18n>|^(draft ?)?(Edit|Activate|Prepare|Discard|Resume)$/i.test(label)), []);
    await inspect(page, `${model}-drafts`);

    const name = 'PurchaseOrderByCustomer';
    await enter(field(page, name), 'PO 77');
    await save(page);
    const { value } = await read(`${server.url}/csdl/${set}`);
    assert.deepEqual(value.filter((it) => it[name] === 'PO 77').map((it) => it.IsActiveEntity), [true]);
  });
}
