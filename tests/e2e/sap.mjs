// The order pages on the reference server's SAP drafts, and the dialogs of actions.

import assert from 'node:assert/strict';
import { join } from 'node:path';
import { read } from './explorer.mjs';
import { axeViolations, eventually, openPage } from './harness.mjs';
import { button, openOrder } from './order.mjs';

export const openSapOrder = (t, flags) => openOrder(t, 'sap', { flags });

/** Opens an address in another browser context, as the user of this name. */
export function openAs(t, user, url) {
  const cookies = [{ name: 'user', value: user, domain: new URL(url).hostname, path: '/', expires: -1, httpOnly: false, secure: false, sameSite: 'Lax' }];
  return openPage(t, url, { storageState: { cookies, origins: [] } });
}

/** The default user's drafts, read past the library. */
export async function drafts(server) {
  return (await read(`${server.url}/sap/odata/Orders?$filter=IsActiveEntity eq false&$expand=Lines`)).value;
}

export const draftHas = (server, name, value) =>
  eventually(async () => assert.deepEqual((await drafts(server)).map((draft) => draft[name]), [value]));

export const dialog = (page) => page.locator('dialog[open]');
export const answer = (page, name) => button(dialog(page), name).click();
export const closes = (page) => dialog(page).waitFor({ state: 'detached' });
export const says = (place, text) => eventually(async () => assert.match(await place.innerText(), text));
export const isFocused = (control) => eventually(async () => assert.ok(await control.evaluate((it) => it.matches(':focus'))));
export const isOff = (control) => eventually(async () => assert.equal(await control.getAttribute('aria-disabled'), 'true'));
export const hasRows = (page, count) => eventually(async () => assert.equal(await page.locator('[data-row]').count(), count));

/** Checks the page with axe, and with `SCREENSHOTS` set to a folder, saves a picture of it there. */
export async function inspect(page, name) {
  if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`) });
  assert.deepEqual(await axeViolations(page), []);
}
