import { NETWORK } from '../network.js';
import { Screen } from '../screen.js';

const LARGE = [10_000, 100_000];

/** @type {import('../results.js').Measure} */
export const load = {
  name: 'load',
  sizes: [100, ...LARGE],
  figures: { load: { label: 'Cold load to the first editable row', unit: 'ms' } },

  run: (trial) => Screen.visit(trial, async ({ loadTime }) => ({ load: [loadTime] }), NETWORK),

  targets: [
    { label: 'Cold load ÷ OpenUI5, 100 lines', of: ['load', 100], over: ['load', 100, 'ui5'], atMost: 1 / 4 },
    { label: 'Cold load ÷ React, 100 lines', of: ['load', 100], over: ['load', 100, 'react'], below: 1 },
    ...LARGE.map((lines) => ({
      label: `Cold load, ${lines.toLocaleString('en-US')} lines ÷ 100`,
      of: ['load', lines],
      over: ['load', 100],
      atMost: 1.2,
    })),
  ],
};
