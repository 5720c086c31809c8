// SAP's UI annotations on two real models, with rows that the reference server makes up.

import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { explore, read } from './explorer.mjs';
import { axeViolations, eventually, startServer } from './harness.mjs';
import { NEEDS_MODEL, serviceFile } from './model.mjs';
import { field, holds, input, save } from './order.mjs';

const PLUMBING = /IsActiveEntity|Has(Active|Draft)Entity|DraftUUID|DraftEntity|SiblingEntity|DraftAdministrativeData|__\w*Control|SAP__Messages/;

async function check(page, name) {
  await eventually(async () => assert.equal(await page.getByText('Loading…').count(), 0));
  if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`), fullPage: true });
  const paths = await page.locator('[data-path], [data-section]').evaluateAll((all) => all.map((it) => it.dataset.path ?? it.dataset.section));
  assert.deepEqual(paths.filter((path) => PLUMBING.test(path)), []);
  assert.doesNotMatch(await page.locator('main').innerText(), /i18n>/);
  assert.deepEqual(await page.getByRole('alert').allTextContents(), []);
  assert.deepEqual(await axeViolations(page), []);
}

async function openRoot(t, model, set) {
  const server = await startServer(t, ['--csdl', serviceFile(model)]);
  const page = await explore(t, { service: '/csdl/', protocol: 'batch', set }, { server });
  await page.locator('[data-row] a').first().waitFor();
  await check(page, `${model}-list`);
  await page.locator('[data-row] a').first().click();
  await page.locator('[data-section=_Item] [data-row]').first().waitFor();
  return { server, page };
}

test("RAP's root is laid out by its facets", NEEDS_MODEL, async (t) => {
  const { page } = await openRoot(t, 'sap-rap', 'SalesOrderRequest');
  await page.getByRole('group', { name: 'Basic Sales Data' }).waitFor();
  await check(page, 'sap-rap-form');
});

test("CAP's root is laid out by its facets, and a value help sets a code with its text", NEEDS_MODEL, async (t) => {
  const { server, page } = await openRoot(t, 'sap-cap', 'SalesOrderManage');
  await page.getByRole('group', { name: 'Order Data' }).waitFor();
  await check(page, 'sap-cap-form');

  const party = field(page, 'SoldToParty');
  const old = await input(party).inputValue();
  const { value } = await read(`${server.url}/csdl/Customer?$select=Customer,CustomerName`);
  const other = value.findLast((it) => it.Customer !== old);
  await input(party).fill(other.CustomerName);
  await eventually(async () => assert.equal(await party.locator('.lds-text').textContent(), ''));
  const option = page.getByRole('option', { name: `${other.Customer} (${other.CustomerName})` });
  await option.waitFor();
  await check(page, 'sap-cap-value-help');
  await option.click();
  await holds(party, other.Customer);
  assert.equal(await party.locator('.lds-text').textContent(), other.CustomerName);

  await save(page);
  const key = new URL(page.url()).searchParams.get('key');
  assert.equal((await read(`${server.url}/csdl/SalesOrderManage(${key})`)).SoldToParty, other.Customer);
  assert.equal(await party.locator('.lds-text').textContent(), other.CustomerName);
});
