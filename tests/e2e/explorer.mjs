// The explorer, on any service.

import assert from 'node:assert/strict';
import { eventually, openPage, startServer } from './harness.mjs';

/** Opens the explorer, served by `server` or a new one, at the address with these parameters. */
export async function explore(t, parameters, { server, context } = {}) {
  const { url } = server ?? (await startServer(t));
  return openPage(t, `${url}/explore?${new URLSearchParams(parameters)}`, context);
}

/** Saved data, read past the library. */
export async function read(url) {
  const reply = await fetch(url);
  const body = await reply.text();
  assert.ok(reply.ok, body);
  return JSON.parse(body);
}

/** The part of the page that shows one collection. */
export const section = (page, name) => page.locator(`.lds-grid[data-path="${name}"]`);

/** The errors in the summary, each as its text and the place that it names. */
export function errors(page) {
  return page.locator('.lds-summary li:has([data-prompt=error])').evaluateAll((entries) =>
    entries.map((entry) => [entry.querySelector('[data-prompt]').textContent, entry.querySelector('.lds-place')?.textContent ?? '']),
  );
}

export async function hasOneError(page, text, place) {
  await eventually(async () => {
    const found = await errors(page);
    assert.equal(found.length, 1, JSON.stringify(found));
    assert.match(found[0][0], text);
    assert.equal(found[0][1], place);
  });
}

/**
 * From the list of sets, opens each set's list and its first record by their links, so that the app
 * and the schema load once. Gives the sets that had a record, those that had none, and what failed.
 */
export async function openEverySet(page) {
  await page.locator('[data-set]').first().waitFor();
  return page.evaluate(async () => {
    const find = (selector) => document.querySelector(selector);
    const alerts = () => [...document.querySelectorAll('[role=alert]')].map((alert) => alert.textContent);
    const isLoading = () => [...document.querySelectorAll('[role=status]')].some((status) => status.textContent === 'Loading…');
    const settled = (selector) =>
      new Promise((resolve, reject) => {
        const timer = setTimeout(() => reject(new Error(`no ${selector} at ${location.href}`)), 60_000);
        const observer = new MutationObserver(() => {
          if (isLoading() || !(find(selector) || alerts().length > 0)) return;
          observer.disconnect();
          clearTimeout(timer);
          resolve();
        });
        observer.observe(document.body, { childList: true, subtree: true, characterData: true });
      });
    const follow = (link, selector) => {
      const done = settled(selector);
      link.click();
      return done;
    };
    const outcome = { opened: [], empty: [], failed: [] };
    for (const set of [...document.querySelectorAll('[data-set]')].map((link) => link.dataset.set)) {
      await follow(find(`[data-set="${set}"]`), '.lds-list th');
      const record = find('[data-row] a');
      if (record) await follow(record, '.record');
      outcome.failed.push(...alerts().map((text) => `${set}: ${text}`));
      (record ? outcome.opened : outcome.empty).push(set);
      await follow(find('.crumbs a'), '[data-set]');
    }
    return outcome;
  });
}
