import { setTimeout as sleep } from 'node:timers/promises';

import { Screen, until } from '../screen.js';

const WARM_UP = 30;
const VISITS = 200;
const ABORT_MS = 500;

/** @param {Screen} screen A page that shows the order. */
async function leave(screen) {
  await screen.press('Leave');
  const rowCount = () => screen.page.evaluate(() => window.probe.rowCount());
  await until(async () => (await rowCount()) > 0 && 'the rows outlive Leave');
}

/**
 * @param {Screen} screen A page that the order has left.
 * @param {number} visits How often to open the order and leave it.
 * @returns {Promise<{bytes: number, listeners: number}>} What the page holds afterwards.
 */
async function revisit(screen, visits) {
  const expected = await screen.order.read();
  for (let visit = 0; visit < visits; visit++) {
    await screen.press('Open');
    await until(() => screen.fault(expected));
    await leave(screen);
  }
  await screen.settle();
  return { bytes: await screen.memory(), listeners: (await screen.metrics()).JSEventListeners };
}

/**
 * @param {Screen} screen A page that the order has left.
 * @returns {Promise<number>} The requests that stay open if the user leaves during a read.
 */
async function leaveDuringRead(screen) {
  await screen.press('Open');
  await screen.check();
  screen.site.hold('GET');
  await screen.press('Refresh');
  await screen.requestSent();
  await leave(screen);
  await sleep(ABORT_MS);
  return screen.site.open.size;
}

/** @type {import('../results.js').Measure} */
export const leak = {
  name: 'leak',
  sizes: [100],
  once: true,
  figures: {
    growth: { label: `Memory growth over ${VISITS} visits`, unit: 'KB' },
    listeners: { label: `Listeners gained over ${VISITS} visits`, unit: '' },
    open: { label: 'Requests open after leaving during a read', unit: '' },
  },

  run: (trial) =>
    Screen.visit(trial, async (screen) => {
      await leave(screen);
      const before = await revisit(screen, WARM_UP);
      const after = await revisit(screen, VISITS);
      return {
        growth: [(after.bytes - before.bytes) / 1000],
        listeners: [after.listeners - before.listeners],
        open: [await leaveDuringRead(screen)],
      };
    }),

  targets: [
    // The engine's compiled code is part of the heap, and grows a little on any page.
    { label: `Memory growth over ${VISITS} visits, KB`, of: ['growth', 100], atMost: VISITS },
    { label: 'Listeners gained', of: ['listeners', 100], atMost: 0 },
    { label: 'Requests open after leaving', of: ['open', 100], exactly: 0 },
  ],
};
