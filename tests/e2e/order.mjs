// The order page, as a clerk uses it.

import assert from 'node:assert/strict';
import { eventually, openPage, startServer } from './harness.mjs';

export const DRAFTS = ['erpnet', 'workflow'];

const OWN_NAMES = { notes: 'Notes', total: 'TotalAmount', shipping: 'ShippingCost' };

/** The paths that differ between the demo's services. */
export const NAMES = {
  erpnet: { notes: 'DocumentNotes', total: 'TotalLineAmount', shipping: 'CustomProperty_ShippingCost' },
  workflow: OWN_NAMES,
  plain: OWN_NAMES,
  batch: OWN_NAMES,
  sap: OWN_NAMES,
};

export const id = (number) => `00000000-0000-4000-8000-${String(number).padStart(12, '0')}`;

export const field = (page, path) => page.locator(`[data-path="${path}"]:not([data-row] *)`);
export const cell = (page, row, path) => page.locator(`[aria-rowindex="${row + 2}"] [data-path="${path}"]`);
export const input = (wrapper) => wrapper.locator('input:not([type=date]), textarea');
export const button = (page, name) => page.getByRole('button', { name, exact: true });

/** Starts a server and opens the first order on it. */
export async function openOrder(t, protocol, { flags, context, order = id(101) } = {}) {
  const server = await startServer(t, flags);
  const url = `${server.url}/${protocol}/orders/${order}`;
  const page = await openPage(t, url, context);
  await field(page, NAMES[protocol].total).waitFor();
  return { server, page, url };
}

/** Types over a field's text and tabs on. */
export async function enter(wrapper, text) {
  await input(wrapper).fill(text);
  await input(wrapper).press('Tab');
}

export async function textOf(page, path) {
  return (await field(page, path).locator('output').textContent()).replaceAll('\u00a0', ' ');
}

export const shows = (page, path, text) => eventually(async () => assert.equal(await textOf(page, path), text));
export const holds = (wrapper, text) => eventually(async () => assert.equal(await input(wrapper).inputValue(), text));
export const hasFocus = (wrapper) => eventually(async () => assert.equal(await wrapper.locator(':focus').count(), 1));
export const counts = (server, counter, value) =>
  eventually(async () => assert.equal((await server.state())[counter], value, counter));

export const hasStatus = (page, status) =>
  eventually(async () => {
    const found = await page.locator('[data-status]').getAttribute('data-status');
    const said = await page.locator('.lds-questions, .lds-summary li').allTextContents();
    assert.equal(found, status, `the status is ${found}, not ${status}. ${said.join(' ')}`);
  });

export async function save(page) {
  await button(page, 'Save').click();
  await hasStatus(page, 'saved');
}

/** The page's requests that may write, from now on, each as its method and path. */
export function noteWrites(page) {
  const writes = [];
  page.on('request', (request) => {
    if (!['GET', 'HEAD', 'OPTIONS'].includes(request.method())) writes.push(`${request.method()} ${new URL(request.url()).pathname}`);
  });
  return writes;
}

/** The saved order, read past the library. */
export async function stored(server, order = id(101)) {
  return (await fetch(`${server.url}/odata/Orders(${order})?$expand=Lines`)).json();
}

/** Someone else saves a change to a record. */
export async function changeElsewhere(server, path, values) {
  const headers = { 'Content-Type': 'application/json', 'If-Match': '*' };
  const reply = await fetch(`${server.url}/odata/${path}`, { method: 'PATCH', headers, body: JSON.stringify(values) });
  assert.ok(reply.ok, await reply.text());
}

/** Imports a file with this content into the grid. */
export async function choose(page, content, name = 'lines.csv') {
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button(page, 'Import…').click()]);
  await chooser.setFiles({ name, mimeType: 'text/csv', buffer: Buffer.from(content) });
}

/** The saved lines, in their order. */
export async function storedLines(server, order) {
  return (await stored(server, order)).Lines.toSorted((one, other) => one.LineNo - other.LineNo);
}
