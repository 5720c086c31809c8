import assert from 'node:assert/strict';
import { test } from 'node:test';
import { eventually, openPage, startPeer, startServer } from './harness.mjs';
import { NAMES, button, cell, enter, field, hasFocus, hasStatus, holds, id, input, save, shows, stored } from './order.mjs';

async function explorePeer(t, rest = '') {
  const [server, peer] = [await startServer(t), await startPeer(t)];
  const page = await openPage(t, `${server.url}/explore?service=${encodeURIComponent(peer)}&protocol=plain${rest}`);
  const project = async () => (await fetch(`${peer}Projects(1)?$expand=Tasks`)).json();
  return { page, peer, project };
}

test("an independent server's project is listed, opened and edited", async (t) => {
  const { page, project } = await explorePeer(t);
  await page.locator('[data-set="Projects"]').click();
  await page.locator('[data-row]').filter({ hasText: 'Roof repair' }).getByRole('link').click();
  await holds(field(page, 'Site'), 'North yard');
  await page.getByLabel('Starts on', { exact: true }).fill('4/5/2026');
  await enter(field(page, 'Budget'), '13,000.25');
  await field(page, 'Billable').getByRole('checkbox').uncheck();
  await input(field(page, 'Site')).fill('Fisherman');
  await page.getByRole('option', { name: "Fisherman's pier" }).click();
  await button(page, 'Add row').click();
  await enter(cell(page, 2, 'Title'), 'Clear the gutters');
  await enter(cell(page, 2, 'Hours'), '1.5');
  await button(page, 'Remove row 1').click();
  await save(page);

  const { StartDate, Budget, Billable, SiteCode, Tasks } = await project();
  assert.deepEqual([StartDate, Number(Budget), Billable, SiteCode], ['2026-04-05', 13000.25, false, 'PIER 4']);
  assert.deepEqual(
    Tasks.map((task) => [task.Title, Number(task.Hours)]),
    [['Replace tiles', 16], ['Clear the gutters', 1.5]],
  );
});

test("an independent server's 412 shows as a conflict", async (t) => {
  const { page, peer, project } = await explorePeer(t, '&set=Projects&key=1');
  await holds(field(page, 'Name'), 'Roof repair');
  const headers = { 'Content-Type': 'application/json', 'If-Match': (await project())['@odata.etag'] };
  assert.ok((await fetch(`${peer}Projects(1)`, { method: 'PATCH', headers, body: '{"Name":"Theirs"}' })).ok);

  const refused = page.waitForResponse((response) => response.status() === 412);
  await enter(field(page, 'Name'), 'Mine');
  await refused;
  await hasStatus(page, 'conflict');
  await button(page, 'Take theirs: Theirs').waitFor();
  assert.equal((await project()).Name, 'Theirs');
  await button(page, 'Keep mine: Mine').click();
  await eventually(async () => assert.equal((await project()).Name, 'Mine'));
});

test('a key with a space or an umlaut opens from its link', async (t) => {
  const { page } = await explorePeer(t, '&set=Sites');
  for (const [name, code] of [['Köln depot', 'KÖLN'], ["Fisherman's pier", 'PIER 4']]) {
    await page.getByRole('link', { name }).click();
    await holds(field(page, 'Name'), name);
    await page.getByRole('heading', { name: `Sites('${code}')` }).waitFor();
    await page.goBack();
  }
});

for (const [protocol, root, set] of [
  ['erpnet', '/api/domain/odata/', 'Crm_Sales_SalesOrders'],
  ['workflow', '/api/', 'SalesOrder'],
  ['plain', '/odata/', 'Orders'],
]) {
  test(`${protocol}: an order is edited from metadata alone, in the given locale`, async (t) => {
    const server = await startServer(t);
    const page = await openPage(t, `${server.url}/explore?service=${root}&protocol=${protocol}&locale=de-DE`);
    await page.locator(`[data-set="${set}"]`).click();
    await page.getByRole('link', { name: 'SO-1001' }).click();
    await holds(field(page, 'DocumentDate'), '02.03.2026');
    if (protocol === 'erpnet') await page.getByText('More fields').click();
    await shows(page, NAMES[protocol].total, '82,00 EUR');
    await enter(cell(page, 0, 'Quantity'), '2,5');
    await shows(page, NAMES[protocol].total, '88,25 EUR');
    await save(page);
    assert.equal((await stored(server)).Lines[0].Quantity, 2.5);
  });
}

test('the list of sets is searched by every word, in any case', async (t) => {
  const server = await startServer(t);
  const page = await openPage(t, `${server.url}/explore?protocol=erpnet`);
  const search = page.getByLabel('Search the sets');
  await search.fill('lines SALES');
  await eventually(async () => assert.deepEqual(await page.locator('[data-set]').allTextContents(), ['Crm_Sales_SalesOrderLines']));
  await search.fill('no such set');
  await page.getByText('Nothing found.').waitFor();
});

test('each token reads the schema for itself', async (t) => {
  const server = await startServer(t);
  const page = await openPage(t, `${server.url}/explore?set=Products`);
  await page.locator('[data-row]').first().waitFor();
  for (const token of ['first', 'second']) {
    const schema = page.waitForRequest(/metadata/);
    await page.getByLabel('Bearer token').fill(token);
    await page.keyboard.press('Enter');
    assert.equal((await schema).headers().authorization, `Bearer ${token}`);
    await page.locator('[data-row]').first().waitFor();
  }
});

test('a refused save opens the section that has the error', async (t) => {
  const server = await startServer(t);
  const page = await openPage(t, `${server.url}/explore?protocol=workflow&set=SalesOrder&key=${id(101)}`);
  await enter(cell(page, 0, 'Quantity'), 'many');
  await page.locator('[data-section=Lines] summary').click();
  await cell(page, 0, 'Quantity').waitFor({ state: 'hidden' });
  await button(page, 'Save').click();
  await hasFocus(cell(page, 0, 'Quantity'));
});

test('a typed token opens the service, and is in no address and no storage', async (t) => {
  const server = await startServer(t, ['--token', 'sesame']);
  const page = await openPage(t, `${server.url}/explore?service=/odata/&protocol=plain&set=Orders&key=${id(101)}`);
  const urls = [];
  page.on('request', (request) => urls.push(request.url()));
  await page.getByRole('alert').waitFor();
  await page.getByLabel('Bearer token').fill('sesame');
  await page.keyboard.press('Enter');
  await shows(page, 'TotalAmount', '82.00 EUR');
  await page.getByRole('link', { name: 'Entity sets' }).click();
  await page.locator('[data-set="Orders"]').waitFor();
  const kept = await page.evaluate(() => JSON.stringify([{ ...localStorage }, { ...sessionStorage }, document.cookie]));
  assert.doesNotMatch([page.url(), kept, ...urls].join(), /sesame/);

  const next = page.waitForRequest(/\/api\//);
  await page.getByLabel('Service root').fill('/api/');
  await button(page, 'Connect').click();
  assert.equal((await next).headers().authorization, undefined);
});
