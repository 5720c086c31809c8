// ERP.net's documented model, which is not in this repository, and the explorer's way through it.

import assert from 'node:assert/strict';
import { readFileSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { startServer } from './harness.mjs';

const folder = process.env.CONFORMANCE_DIR && join(process.env.CONFORMANCE_DIR, 'erpnet-model');

export const ORDERS = 'Crm_Sales_SalesOrders';

/** The options of a test that needs the model. */
export const NEEDS_MODEL = { skip: folder ? false : 'CONFORMANCE_DIR is not set' };

/** One of the real services' metadata files, which lie beside the model. */
export const serviceFile = (name) => join(process.env.CONFORMANCE_DIR, 'services', `${name}.xml`);

export const startModel = (t, flags = []) => startServer(t, ['--erpnet-model', folder, ...flags]);

/** Each set's description, by its name. */
export function readModel() {
  const files = readdirSync(folder).filter((name) => name.endsWith('.json'));
  return new Map(files.map((name) => [basename(name, '.json'), JSON.parse(readFileSync(join(folder, name), 'utf8'))]));
}

export const explore = (set = '', key = '') => `/explore?protocol=erpnet&set=${set}&key=${key}`;

/** Saved data, read past the library. */
export async function readErpNet(server, path) {
  const reply = await fetch(`${server.url}/api/domain/odata/${path}`);
  const body = await reply.text();
  assert.ok(reply.ok, body);
  return JSON.parse(body);
}

export async function findReleased(server) {
  const { value } = await readErpNet(server, `${ORDERS}?$select=Id,State`);
  return value.find((order) => order.State === 'Released').Id;
}

export async function openSection(page, name) {
  const section = page.locator(`[data-section="${name}"]`);
  if ((await section.getAttribute('open')) === null) await section.locator('summary').click();
  return section;
}

/** The page's requests to the service, from now on. */
export function noteRequests(page) {
  const urls = [];
  page.on('request', (request) => request.url().includes('/api/domain/') && urls.push(request.url()));
  return urls;
}

export const isSchema = (url) => /currentmodel|metadata/.test(url);
