import assert from 'node:assert/strict';
import { test } from 'node:test';
import { eventually, openPage, startServer } from './harness.mjs';
import { button } from './order.mjs';

const [DONE, FAILED, UNDONE] = ['run-done', 'run-failed', 'undo-done'];

async function run(t, query) {
  const server = await startServer(t);
  const page = await openPage(t, `${server.url}/saga?${query}`);
  const created = page.waitForRequest((request) => request.method() === 'POST');
  await button(page, 'Run').click();
  const order = (await created).postDataJSON().Id;
  const stored = async () => {
    const { value } = await (await fetch(`${server.url}/odata/OrderRecords(OrderId=${order})`)).json();
    const exists = (await fetch(`${server.url}/odata/Orders(${order})`)).ok;
    return [...(exists ? ['Order'] : []), ...value.map((record) => record.Kind)];
  };
  return { page, stored };
}

const SHIPPED = ['Order', 'Payment', 'Notification', 'Invoice', 'Shipment'];
const CASES = [
  ['', 'Done', [DONE, DONE, DONE, DONE, DONE], SHIPPED],
  ['fail=order', 'Failed', [FAILED], []],
  ['fail=payment', 'Failed', [UNDONE, FAILED], []],
  ['fail=notify', 'Failed', [UNDONE, UNDONE, FAILED], ['Payment', 'Refund']],
  ['fail=invoice', 'Failed', [UNDONE, UNDONE, DONE, FAILED], ['Payment', 'Notification', 'Refund']],
  ['fail=ship', 'Failed', [UNDONE, UNDONE, DONE, UNDONE, FAILED], ['Payment', 'Notification', 'Invoice', 'CreditNote', 'Refund']],
  ['cancel=order', 'Cancelled', [DONE], ['Order']],
  ['cancel=payment', 'Cancelled', [DONE, DONE], ['Order', 'Payment']],
  ['cancel=notify', 'Cancelled', [DONE, DONE, DONE], ['Order', 'Payment', 'Notification']],
  ['cancel=invoice', 'Cancelled', [DONE, DONE, DONE, DONE], ['Order', 'Payment', 'Notification', 'Invoice']],
  ['cancel=ship', 'Failed', [DONE, DONE, DONE, DONE, DONE], SHIPPED],
];

for (const [query, state, history, records] of CASES) {
  test(`the order process with "${query}" ends ${state}, and the database agrees`, async (t) => {
    const { page, stored } = await run(t, query);
    await page.locator('.lds-saga-state').getByText(state, { exact: true }).waitFor();
    const steps = await page.locator('[data-step-status]').evaluateAll((all) => all.map((it) => it.dataset.stepStatus));
    assert.deepEqual(steps, history);
    assert.deepEqual(await stored(), records);
    await eventually(async () => assert.equal(await page.locator('#stored li').count(), records.length));
  });
}

test('leaving the page mid-run still fails and undoes', async (t) => {
  const { page, stored } = await run(t, 'fail=ship');
  await page.getByRole('link', { name: 'Workflow' }).click();
  await page.getByRole('heading', { name: 'Sales orders' }).waitFor();
  await eventually(async () =>
    assert.deepEqual(await stored(), ['Payment', 'Notification', 'Invoice', 'CreditNote', 'Refund']),
  );
});
