import { Screen } from '../screen.js';

const BYTES_PER_SECOND = 10e6 / 8;
const NETWORK = {
  offline: false,
  latency: 40,
  downloadThroughput: BYTES_PER_SECOND,
  uploadThroughput: BYTES_PER_SECOND,
};

/** @type {import('../results.js').Measure} */
export const load = {
  name: 'load',
  sizes: [100, 10_000],
  figures: { load: { label: 'Cold load to the first editable row', unit: 'ms' } },

  run: (trial) => Screen.visit(trial, async ({ loadTime }) => ({ load: [loadTime] }), NETWORK),

  targets: [
    {
      label: 'Cold load ÷ OpenUI5, 100 lines',
      of: ['load', 100],
      over: ['load', 100, 'ui5'],
      atMost: 1 / 3,
    },
  ],
};
