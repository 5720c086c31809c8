import { Screen } from '../screen.js';

/** @type {import('../results.js').Measure} */
export const memory = {
  name: 'memory',
  sizes: [1000, 10_000],
  once: true,
  figures: { memory: { label: 'JS heap and wasm memory', unit: 'MB' } },

  run: (trial) => Screen.visit(trial, async (screen) => ({ memory: [(await screen.memory()) / 1e6] })),

  targets: [
    {
      label: 'Memory ÷ OpenUI5, 10,000 lines',
      of: ['memory', 10_000],
      over: ['memory', 10_000, 'ui5'],
      below: 1,
    },
    { label: 'Memory, 10,000 lines ÷ 1,000', of: ['memory', 10_000], over: ['memory', 1000], atMost: 12 },
  ],
};
