import { Screen } from '../screen.js';

const LINES = 10_000;
const WARM_UP = 1;
const SAMPLES = 3;
const PEERS = [
  ['ours', 'ui5', 'OpenUI5, both paged', { atMost: 1 / 2 }],
  ['ours', 'react', 'React, both paged', { below: 1 }],
  ['ours-whole', 'floor', 'plain JS, neither paged', { atMost: 2 }],
];

/** @type {import('../results.js').Measure} */
export const refresh = {
  name: 'refresh',
  sizes: [LINES],
  uncapped: true,
  figures: { refresh: { label: 'Reply that changes 5 fields of every line to its paint', unit: 'ms' } },

  run: (trial) =>
    Screen.visit(trial, async (screen) => {
      const times = [];
      for (let revision = 1; revision <= WARM_UP + SAMPLES; revision++) {
        const expected = await trial.order.read({ revision });
        screen.site.revision = revision;
        const { lines } = expected;
        const ends = { lines: [lines[0], lines.at(-1)] };
        times.push(await screen.timeReply(ends, () => screen.press('Refresh')));
        await screen.check(expected);
      }
      // A page that took in only the lines in view would show old values further down.
      await screen.scrollToEnd();
      return { refresh: times.slice(WARM_UP) };
    }),

  targets: PEERS.map(([ours, peer, title, limit]) => ({
    label: `Every line of 10,000 ÷ ${title}`,
    of: ['refresh', LINES, ours],
    over: ['refresh', LINES, peer],
    ...limit,
  })),
};
