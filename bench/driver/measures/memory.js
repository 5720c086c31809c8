import { Screen } from '../screen.js';

/** @type {import('../results.js').Measure} */
export const memory = {
  name: 'memory',
  sizes: [100, 10_000, 100_000],
  once: true,
  figures: { memory: { label: 'JS heap and wasm memory', unit: 'MB' } },

  run: (trial) =>
    Screen.visit(trial, async (screen) => {
      const bytes = await screen.memory();
      // A page that could not reach its last line would need less.
      await screen.scrollToEnd();
      return { memory: [bytes / 1e6] };
    }),

  targets: [
    { label: 'Memory at 10,000 lines, MB', of: ['memory', 10_000], below: 7.2 },
    {
      label: 'Memory, 100,000 lines ÷ 10,000',
      of: ['memory', 100_000],
      over: ['memory', 10_000],
      atMost: 1.1,
    },
  ],
};
