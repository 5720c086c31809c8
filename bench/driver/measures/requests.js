import { setTimeout as sleep } from 'node:timers/promises';

import { Screen, until } from '../screen.js';

const EDITS = 5;
const QUICK_EDITS = 20;
/** Long enough for a debounced write to show. */
const LINGER_MS = 500;

/**
 * @param {Screen} screen The page.
 * @param {import('../order.js').Values} line A line.
 * @param {number} quantity What to enter as its quantity.
 */
async function enterQuantity(screen, line, quantity) {
  await screen.focus(line.LineNo, 'Quantity');
  await screen.enter(quantity);
}

/**
 * @param {Screen} screen The page.
 * @param {number} quantity Waits until the server has this on the first line, and the page agrees.
 */
async function saved(screen, quantity) {
  await until(async () => {
    const [{ Quantity }] = (await screen.order.read()).lines;
    return Quantity !== quantity && `the server has a quantity of ${Quantity}, not ${quantity}`;
  });
  await screen.check();
}

/**
 * @param {Screen} screen The page.
 * @param {() => Promise<void>} act Some edits.
 * @returns {Promise<number>} The writes that they cause.
 */
async function countWrites(screen, act) {
  const before = screen.site.writes;
  await act();
  await sleep(LINGER_MS);
  return screen.site.writes - before;
}

/** @type {import('../results.js').Measure} */
export const requests = {
  name: 'requests',
  sizes: [100],
  once: true,
  figures: {
    perEdit: { label: 'Writes per edit', unit: '' },
    unchanged: { label: 'Writes for an unchanged value', unit: '' },
    quick: { label: `Writes for ${QUICK_EDITS} edits behind a slow reply`, unit: '' },
  },

  run: (trial) =>
    Screen.visit(trial, async (screen) => {
      const [line] = (await trial.order.read()).lines;
      let quantity = line.Quantity;
      const single = await countWrites(screen, async () => {
        for (let edit = 0; edit < EDITS; edit++) {
          await enterQuantity(screen, line, ++quantity);
          await saved(screen, quantity);
        }
      });
      const unchanged = await countWrites(screen, () => enterQuantity(screen, line, quantity));
      const figures = { perEdit: [single / EDITS], unchanged: [unchanged] };
      if (trial.contender.needsBatch) return figures;

      const quick = await countWrites(screen, async () => {
        screen.site.hold('PATCH');
        for (let edit = 0; edit < QUICK_EDITS; edit++) await enterQuantity(screen, line, ++quantity);
        screen.site.hold();
        await saved(screen, quantity);
      });
      return { ...figures, quick: [quick] };
    }),

  targets: [
    { label: 'Writes per edit', of: ['perEdit', 100], exactly: 1 },
    { label: 'Writes for an unchanged value', of: ['unchanged', 100], exactly: 0 },
    { label: `Writes for ${QUICK_EDITS} quick edits`, of: ['quick', 100], atMost: 2 },
  ],
};
