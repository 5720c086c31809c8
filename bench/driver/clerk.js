// What a user does on our page with drafts: pasting, saving, and waiting for either.

import { assertItems } from './items.js';

/** @import { Item } from './order.js' */
/** @import { Screen } from './screen.js' */

const TIMEOUT_MS = 120_000;
const POLL_MS = 10;
/** Longer than the server's late rule and the client's last read of calculated fields take. */
const REST_MS = 2000;

/** The user of one screen. */
export class Clerk {
  #screen;

  /** @param {Screen} screen A page that shows the order. */
  constructor(screen) {
    this.#screen = screen;
  }

  /** @param {Item[]} items Copies these under their headings, and puts the focus on Add row. */
  async copyNewLines(items) {
    await this.#copy(['Product\tQuantity', ...items.map((it) => `${it.Product}\t${it.Quantity}`)]);
    await this.#screen.page.getByRole('button', { name: 'Add row' }).focus();
  }

  /** @param {Item[]} items Copies their quantities, and puts the focus on the first line's. */
  async copyQuantities(items) {
    await this.#copy(items.map(({ Quantity }) => String(Quantity)));
    const [{ LineNo }] = (await this.#screen.order.read()).lines;
    await this.#screen.focus(LineNo, 'Quantity');
  }

  /** @param {number} count Pastes, and waits until the grid is done and has this many lines. */
  async paste(count) {
    await this.#screen.page.keyboard.press('ControlOrMeta+V');
    await this.#waitFor('the paste did not end', count, (lines) => {
      const rows = Number(document.querySelector('[role=grid]').ariaRowCount);
      return rows === lines + 1 && document.querySelector('[data-status=dirty]') && !document.querySelector('.lds-work');
    });
  }

  /** Presses Save, and waits until the page says that it has saved. */
  async save() {
    await this.#screen.press('Save');
    const ends = ['saved', 'rejected', 'conflict', 'unknown'];
    await this.#waitFor('Save did not end', ends, (statuses) =>
      statuses.includes(document.querySelector('[data-status]').dataset.status),
    );
    if (await this.#screen.fault({ status: 'saved', lines: [] })) await this.#fail('Save failed');
  }

  /** Waits until the edits are sent, and nothing but a long poll has been open for a while. */
  async rest() {
    const { site } = this.#screen;
    for (let seen; seen !== site.requests.length; ) {
      await this.#waitFor('the edits were not sent', null, () =>
        document.querySelector('[data-status=dirty]') && !document.querySelector('.lds-backlog'),
      );
      seen = site.requests.length;
      await this.#screen.settle(REST_MS);
    }
  }

  /** @param {Item[]} items The server must have saved these, and the page must show both ends. */
  async checkSaved(items) {
    const { order } = this.#screen;
    assertItems('the saved order', await order.items(), items);
    order.size = items.length;
    await this.#screen.scrollToStart();
    await this.#screen.check();
    await this.#screen.scrollToEnd();
  }

  /** @param {string[]} lines What to put on the clipboard. */
  async #copy(lines) {
    const { page } = this.#screen;
    await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
    await page.evaluate((text) => navigator.clipboard.writeText(text), `${lines.join('\n')}\n`);
  }

  /**
   * @template T
   * @param {string} failure What it means if the wait is in vain.
   * @param {T} argument The argument of `isDone`.
   * @param {(argument: T) => unknown} isDone Runs in the page.
   */
  async #waitFor(failure, argument, isDone) {
    const options = { polling: POLL_MS, timeout: TIMEOUT_MS };
    await this.#screen.page.waitForFunction(isDone, argument, options).catch((error) => {
      if (error.name !== 'TimeoutError') throw error;
      return this.#fail(`${failure} in ${TIMEOUT_MS / 1000} s`);
    });
  }

  /** @param {string} failure Throws this, with what the page says. */
  async #fail(failure) {
    const notices = '.lds-status, .lds-backlog, .lds-work, .lds-questions, .lds-summary li';
    const said = await this.#screen.page.locator(notices).allTextContents();
    throw new Error(`${failure}; the page says: ${said.filter(Boolean).slice(0, 5).join(' | ')}`);
  }
}
