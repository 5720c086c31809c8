import { Screen } from '../screen.js';

const NOTCH_PX = 120;
const NOTCHES = 15;
const LEAPS = 25;
const ROW_PX = 32;
const READ_MS = 20;

/** @type {import('../results.js').Measure} */
export const scroll = {
  name: 'scroll',
  sizes: [100, 10_000],
  figures: {
    longTasks: { label: 'Long tasks while scrolling', unit: '' },
    elements: { label: 'Most DOM elements while scrolling', unit: '' },
  },

  run: (trial) =>
    Screen.visit(trial, async (screen) => {
      const { page } = screen;
      const observer = await page.evaluateHandle(() => {
        const seen = { longTasks: 0 };
        const count = (list) => (seen.longTasks += list.getEntries().length);
        new PerformanceObserver(count).observe({ type: 'longtask' });
        return seen;
      });

      let elements = 0;
      const leap = (trial.order.size * ROW_PX) / LEAPS;
      for (const distance of [...Array(NOTCHES).fill(NOTCH_PX), ...Array(LEAPS).fill(leap)]) {
        await screen.turnWheel(distance);
        // A paged grid that leapt on before its rows came would have nothing to draw.
        if (distance === leap) await screen.settle(READ_MS);
        elements = Math.max(elements, await page.evaluate(() => document.querySelectorAll('*').length));
      }
      await screen.scrollToEnd();
      return { longTasks: [await observer.evaluate((seen) => seen.longTasks)], elements: [elements] };
    }),

  targets: [
    { label: 'Long tasks in the worst round', of: ['longTasks', 10_000], statistic: 'max', exactly: 0 },
    {
      label: 'DOM elements, 10,000 lines ÷ 100',
      of: ['elements', 10_000],
      over: ['elements', 100],
      atMost: 1.05,
    },
  ],
};
