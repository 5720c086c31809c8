// One visit to a contender's page, in a browser context with an empty cache.

import { setTimeout as sleep } from 'node:timers/promises';

import { ORDER_KEY } from './order.js';
import { installProbe } from './probe.js';
import { Site } from './site.js';

/** @import { Browser } from 'playwright-core' */
/** @import { Contender } from './contenders.js' */
/** @import { Compressor } from './files.js' */
/** @import { Expected, Order } from './order.js' */

/**
 * @typedef {object} Trial
 * @property {Browser} browser The browser.
 * @property {Compressor} compressor What compresses the static files.
 * @property {Contender} contender Whose page to visit.
 * @property {string} dist Its build.
 * @property {Record<string, string>} examples The builds to weigh in its place, by figure.
 * @property {string} server The reference server's address.
 * @property {number} size The number of lines to measure at.
 * @property {Order} order The order to open.
 * @property {string} screenshot Where to leave a picture if the visit fails.
 */

const TIMEOUT_MS = 60_000;
const QUIET_MS = 60;
const WHEEL_MS = 16;
/** What our page logs when its HTML starts another read than it needs, and its load is the slower. */
const MISSED_EARLY_READ = 'not started early';
const GRID_HEIGHT = { least: 340, most: 460 };

/**
 * @param {() => unknown} findFault Says what is still wrong, or gives a falsy value.
 */
export async function until(findFault) {
  const deadline = performance.now() + TIMEOUT_MS;
  for (let fault; (fault = await findFault()); await sleep(5)) {
    if (performance.now() > deadline) throw new Error(String(fault));
  }
}

/** The order screen, whoever built it. */
export class Screen {
  /**
   * Opens the page, checks its values, and closes it after `use`. An uncaught error fails the visit.
   * @template T
   * @param {Trial} trial What to open.
   * @param {(screen: Screen) => Promise<T>} use What to do with it.
   * @param {object} [network] Network conditions, in the terms of the DevTools protocol.
   * @returns {Promise<T>} What `use` gave.
   */
  static async visit({ browser, compressor, contender, dist, order, screenshot }, use, network) {
    const site = await Site.start({ dist, compressor, server: order.server });
    const viewport = { width: 1400, height: 900 };
    const context = await browser.newContext({ locale: 'en-US', timezoneId: 'UTC', viewport });
    context.setDefaultTimeout(TIMEOUT_MS);
    const page = await context.newPage();
    const crashed = new Promise((_, reject) => {
      page.once('pageerror', reject);
      page.on('console', (it) => it.text().includes(MISSED_EARLY_READ) && reject(new Error(it.text())));
    });
    const screen = Object.assign(new Screen(), { contender, order, page, site });
    try {
      return await Promise.race([crashed, screen.#load(network).then(() => use(screen))]);
    } catch (error) {
      await page.screenshot({ path: screenshot, timeout: 5000 }).catch(() => {});
      throw error;
    } finally {
      await context.close();
      site.stop();
    }
  }

  /** @param {object} [network] Network conditions. */
  async #load(network) {
    const { contender, order, page, site } = this;
    this.cdp = await page.context().newCDPSession(page);
    await this.cdp.send('Performance.enable', { timeDomain: 'threadTicks' });
    if (network) {
      site.compressesReplies = true;
      await this.cdp.send('Network.enable');
      await this.cdp.send('Network.emulateNetworkConditions', network);
    }
    const expected = await order.read();
    const first = { lines: expected.lines.slice(0, 1) };
    const { selectors, names, service = 'odata/' } = contender;
    await page.addInitScript(installProbe, { selectors, names, first });
    const query = `service=${order.root}${service}&order=${ORDER_KEY}${contender.query ?? ''}`;
    await page.goto(`${site.url}/?${query}`, { waitUntil: 'commit' });
    this.loadTime = await this.#awaitPaint(() => window.probe.loaded, first);
    await this.check(expected);

    this.grid = await page.locator(selectors.grid).boundingBox();
    const { height } = this.grid;
    if (height < GRID_HEIGHT.least || height > GRID_HEIGHT.most) {
      throw new Error(`the grid is ${height} px high, not about 400`);
    }
  }

  /**
   * @param {() => Promise<number>} wait Waits in the page.
   * @param {Expected} expected What it waits for.
   * @returns {Promise<number>} What `wait` gave.
   */
  async #awaitPaint(wait, expected) {
    const late = sleep(TIMEOUT_MS, null, { ref: false });
    const time = await Promise.race([this.page.evaluate(wait), late]);
    if (time === null) throw new Error((await this.fault(expected)) ?? 'the probe saw no paint');
    return time;
  }

  /**
   * @param {Expected} expected Values.
   * @returns {Promise<string | null>} The first of them that the page does not show.
   */
  fault(expected) {
    return this.page.evaluate((values) => window.probe.fault(values), expected);
  }

  /** @param {Expected} [expected] Waits until the page is at rest and shows these, or the server's. */
  async check(expected) {
    await this.settle();
    const values = expected ?? (await this.order.read({ revision: this.site.revision }));
    await until(() => this.fault(values));
  }

  /** @param {number} [quiet] Waits until no request has been open for this many milliseconds. */
  async settle(quiet = QUIET_MS) {
    let lastBusy = performance.now();
    await until(async () => {
      await this.page.evaluate(() => undefined);
      if (this.site.open.size > 0) lastBusy = performance.now();
      return performance.now() - lastBusy < quiet && 'the page keeps a request open';
    });
  }

  /** @returns {Promise<number>} Resolves after the next paint. */
  nextPaint() {
    return this.page.evaluate(() => window.probe.nextPaint());
  }

  /** @param {string} name The button to press. */
  async press(name) {
    const { x, y, width, height } = await this.page.evaluate((text) => {
      const buttons = [...document.querySelectorAll('button')];
      const button = buttons.find((it) => it.textContent.trim() === text);
      if (!button) throw new Error(`there is no button named ${text}`);
      return button.getBoundingClientRect().toJSON();
    }, name);
    await this.page.mouse.click(x + width / 2, y + height / 2);
  }

  /**
   * Puts the focus in a cell and selects its text.
   * @param {number} lineNo The line's number.
   * @param {string} path The field.
   */
  async focus(lineNo, path) {
    await this.page.evaluate(async (cell) => {
      window.probe.inputOf(...cell).focus();
      await window.probe.nextPaint();
      window.probe.inputOf(...cell).select();
    }, [lineNo, path]);
  }

  /** @param {string | number} text Replaces the selected text, then presses Tab. */
  async enter(text) {
    await this.page.keyboard.insertText(String(text));
    await this.page.keyboard.press('Tab');
  }

  /** @param {number} distance Turns the mouse wheel over the grid by this many pixels. */
  async turnWheel(distance) {
    // Over the first column, because an input may take the wheel for itself.
    await this.page.mouse.move(this.grid.x + 10, this.grid.y + this.grid.height / 2);
    await this.page.mouse.wheel(0, distance);
    await sleep(WHEEL_MS);
    await this.nextPaint();
  }

  /** Scrolls until the page shows the first lines with their right values. */
  async scrollToStart() {
    await this.#scrollTo(false);
  }

  /** Scrolls until the page shows the last lines with their right values. */
  async scrollToEnd() {
    await this.#scrollTo(true);
  }

  /** @param {boolean} atEnd Which end of the lines to scroll to. */
  async #scrollTo(atEnd) {
    const expected = await this.order.read({ atEnd, revision: this.site.revision });
    await until(async () => {
      await this.turnWheel(this.order.size * (atEnd ? 100 : -100));
      return this.fault(expected);
    });
  }

  /** @returns {Promise<void>} Resolves when the site has a request to answer. */
  requestSent() {
    return until(() => this.site.open.size === 0 && 'the page sent no request');
  }

  /**
   * @param {Expected} expected Values that the page does not show yet.
   * @param {() => unknown} cause Makes the reply come that holds them.
   * @returns {Promise<number>} Milliseconds from the reply's arrival to the paint that shows them.
   */
  async timeReply(expected, cause) {
    await this.page.evaluate((values) => window.probe.expectReply(values), expected);
    await cause();
    return this.#awaitPaint(() => window.probe.replyToPaint(), expected);
  }

  /**
   * @param {Expected} expected Values that the page does not show yet.
   * @param {() => unknown} press Presses the key or button that brings them.
   * @returns {Promise<number>} Milliseconds from that press to the paint that shows them.
   */
  async timeInput(expected, press) {
    await this.page.evaluate((values) => window.probe.expectInput(values), expected);
    await press();
    return this.#awaitPaint(() => window.probe.inputToPaint(), expected);
  }

  /** @returns {Promise<Record<string, number>>} Chromium's counters for the page. */
  async metrics() {
    const { metrics } = await this.cdp.send('Performance.getMetrics');
    return Object.fromEntries(metrics.map(({ name, value }) => [name, value]));
  }

  /** @returns {Promise<number>} Bytes of JS heap after garbage collection, and of wasm memory. */
  async memory() {
    // Finalizers that run after one collection can free more for the next.
    for (let pass = 0; pass < 3; pass++) await this.cdp.send('HeapProfiler.collectGarbage');
    const { usedSize } = await this.cdp.send('Runtime.getHeapUsage');
    if (!this.contender.wasm) return usedSize;
    return usedSize + (await this.page.evaluate(() => window.wasmMemory.buffer.byteLength));
  }
}
