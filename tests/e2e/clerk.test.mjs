// What depends on the clerk's keyboard, screen, time zone and spreadsheet.

import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { test } from 'node:test';
import { explore, read } from './explorer.mjs';
import { eventually, openPage, startServer } from './harness.mjs';
import { button, enter, field, holds, input } from './order.mjs';
import { says } from './sap.mjs';

const NEW_YORK = { timezoneId: 'America/New_York' };
const EVENTS = { service: '/csdl/', protocol: 'plain', set: 'Events' };

/** A server whose events are these, numbered from 1001, beside its generated ones. */
async function startEvents(t, events) {
  const server = await startServer(t, ['--csdl', join(import.meta.dirname, 'events.xml')]);
  for (const [at, event] of events.entries()) {
    const body = JSON.stringify({ Id: 1001 + at, ...event });
    const reply = await fetch(`${server.url}/csdl/Events`, { method: 'POST', headers: { 'Content-Type': 'application/json' }, body });
    assert.ok(reply.ok, await reply.text());
  }
  return server;
}

async function openEvent(t, event, context) {
  const server = await startEvents(t, [event]);
  const page = await explore(t, { ...EVENTS, key: '1001' }, { server, context });
  const saves = (name, value) => eventually(async () => assert.equal(String((await read(`${server.url}/csdl/Events(1001)`))[name]), value));
  return { page, saves };
}

const column = (page, path) => page.locator(`[data-row] [data-path=${path}]`).allTextContents();

test("the keypad's decimal key is the comma in German", async (t) => {
  const { page, saves } = await openEvent(t, { Balance: 1 }, { locale: 'de-DE' });
  await input(field(page, 'Balance')).fill('7');
  const keyboard = await page.context().newCDPSession(page);
  await keyboard.send('Input.dispatchKeyEvent', { type: 'keyDown', code: 'NumpadDecimal', key: '.', text: '.', isKeypad: true });
  await page.keyboard.type('125\n');
  await saves('Balance', '7.125');
});

test('a touch screen has a button for the sign', async (t) => {
  const { page, saves } = await openEvent(t, { Balance: 1 }, { hasTouch: true });
  await input(field(page, 'Balance')).fill('5');
  await button(page, 'Change the sign of Balance').tap();
  await page.keyboard.press('Enter');
  await saves('Balance', '-5');
});

test('a time that the clocks repeat keeps its turn, and one that they skip is refused', async (t) => {
  const { page, saves } = await openEvent(t, { Start: '2026-11-01T06:30:00Z' }, NEW_YORK);
  const start = field(page, 'Start');
  await enter(start, (await input(start).inputValue()).replace('1:30', '1:31'));
  await saves('Start', '2026-11-01T06:31:00Z');
  await enter(start, '3/8/2026 2:30 AM');
  await says(start, /The clocks skip this time/);
  await enter(start, '11/7/2027 1:30 AM');
  await says(start, /The clocks pass this time twice/);
  await saves('Start', '2026-11-01T06:31:00Z');
});

test('a day filters a date-time column for the whole of that day, in the zone of the user', async (t) => {
  const starts = { before: '12T03:59:59', first: '12T04:00:00', last: '13T03:59:59', after: '13T04:00:00' };
  const server = await startEvents(t, Object.entries(starts).map(([name, time]) => ({ Name: `night ${name}`, Start: `2026-05-${time}Z` })));
  const page = await explore(t, { ...EVENTS, 'f.Name': 'night', 'f.Start': '>=2000-01-01' }, { server, context: NEW_YORK });
  for (const [text, names] of [['5/12/2026', ['first', 'last']], ['..5/12/2026', ['before', 'first', 'last']], ['>5/12/2026', ['after']]]) {
    await page.getByLabel('Filter by Start').fill(text);
    await page.keyboard.press('Enter');
    await eventually(async () => assert.deepEqual(await column(page, 'Name'), names.map((name) => `night ${name}`)));
  }
});

test('Back, a reload and a link give the same list', async (t) => {
  const server = await startServer(t);
  const page = await explore(t, { set: 'Customers' }, { server });
  await button(page, 'Filters').click();
  await page.getByLabel('Filter by Credit limit').fill('>=10,000.5');
  await page.keyboard.press('Enter');
  await button(page, 'Name').click();
  for (const range of [/^1–25 of 360/, /^26–50/]) {
    await says(page.locator('.lds-pager'), range);
    await button(page, 'Next').click();
  }
  await says(page.locator('.lds-pager'), /^51–75/);
  const [names, link] = [await column(page, 'Name'), page.url()];
  const isSame = (shown) => eventually(async () => assert.deepEqual(await column(shown, 'Name'), names));
  await page.locator('[data-row] a').first().click();
  await holds(field(page, 'Name'), names[0]);
  await page.goBack();
  await isSame(page);
  await page.reload();
  await isSame(page);
  const german = await openPage(t, link, { locale: 'de-DE' });
  await isSame(german);
  assert.equal(await german.getByLabel('Filter by Credit limit').inputValue(), '>=10000,5');
});

async function exported(page) {
  await page.locator('[data-row]').first().waitFor();
  const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Export').click()]);
  return readFile(await download.path(), 'utf8');
}

test("an export is written for the Excel of the user's locale, and runs no formula", async (t) => {
  const events = [{ Name: '=1+1', Start: '2026-05-12T04:30:00Z', Balance: -1234.5 }, { Name: '00123' }, { Name: 'a;b, "c"' }];
  const server = await startEvents(t, events);
  const expected = {
    'en-US': ['Name,Id,Start,Balance', "'=1+1,1001,2026-05-12 00:30:00,-1234.5", '"=""00123""",1002,,', '"a;b, ""c""",1003,,'],
    'de-DE': ['Name;Id;Start;Balance', "'=1+1;1001;2026-05-12 00:30:00;-1234,5", '"=""00123""";1002;;', '"a;b, ""c""";1003;;'],
  };
  for (const [locale, lines] of Object.entries(expected)) {
    const page = await explore(t, { ...EVENTS, 'f.Id': '1001..1003' }, { server, context: { locale, ...NEW_YORK } });
    assert.equal(await exported(page), `\ufeff${lines.join('\r\n')}\r\n`);
  }
});

test('an export has every page of the result', async (t) => {
  const page = await explore(t, { set: 'Customers', sort: 'PaymentDays' });
  const lines = (await exported(page)).trim().split('\r\n');
  assert.deepEqual([lines.length, new Set(lines).size], [601, 601]);
  await says(page.locator('.lds-export'), /Records exported: 600/);
});
