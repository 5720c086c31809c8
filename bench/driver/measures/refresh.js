import { Screen } from '../screen.js';

const SIZES = [1000, 10_000];
const WARM_UP = 1;
const SAMPLES = 3;
const PEERS = [
  ['ui5', 'OpenUI5', { atMost: 1 / 3 }],
  ['react', 'React', { below: 1 }],
  ['floor', 'plain JS', { atMost: 2 }],
];

/** @type {import('../results.js').Measure} */
export const refresh = {
  name: 'refresh',
  sizes: SIZES,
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

  targets: [
    ...SIZES.flatMap((lines) =>
      PEERS.map(([peer, title, limit]) => ({
        label: `Every line ÷ ${title}, ${lines.toLocaleString('en-US')} lines`,
        of: ['refresh', lines],
        over: ['refresh', lines, peer],
        ...limit,
      })),
    ),
    {
      label: 'Every line, 10,000 lines ÷ 1,000',
      of: ['refresh', 10_000],
      over: ['refresh', 1000],
      atMost: 12,
    },
  ],
};
