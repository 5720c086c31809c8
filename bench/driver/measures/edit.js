import { Screen } from '../screen.js';

const SIZES = [100, 10_000];
const WARM_UP = 2;
const SAMPLES = 5;

/**
 * Raises a line's price by one. The reply to that changes one cell, the amount.
 * @param {Screen} screen The page.
 * @param {import('../order.js').Values} line The line as the server has it.
 * @returns {Promise<{edit: number, cell: number}>} The cost of the edit, and of its reply.
 */
async function raisePrice(screen, { LineNo, Quantity, UnitPrice }) {
  const cents = Math.round(UnitPrice * 100) + 100;
  await screen.focus(LineNo, 'UnitPrice');
  await screen.settle();

  screen.site.hold('GET', 'PATCH');
  const before = await screen.metrics();
  await screen.enter(cents / 100);
  await screen.requestSent();
  await screen.nextPaint();
  const edit = ((await screen.metrics()).TaskDuration - before.TaskDuration) * 1000;

  // Reads stay held, so that the reply for the order's total is not part of this timing.
  const expected = { lines: [{ LineNo, UnitPrice: cents / 100, LineAmount: (cents * Quantity) / 100 }] };
  const cell = await screen.timeReply(expected, () => screen.site.hold('GET'));
  screen.site.hold();
  await screen.check();
  return { edit, cell };
}

/** @type {import('../results.js').Measure} */
export const edit = {
  name: 'edit',
  sizes: SIZES,
  uncapped: true,
  figures: {
    edit: { label: 'Main-thread time from an edit to its paint', unit: 'ms' },
    cell: { label: 'Reply that changes one cell to its paint', unit: 'ms' },
  },

  run: (trial) =>
    Screen.visit(trial, async (screen) => {
      const { lines } = await trial.order.read();
      const costs = [];
      for (const line of lines.slice(0, WARM_UP + SAMPLES)) costs.push(await raisePrice(screen, line));
      const samples = costs.slice(WARM_UP);
      return { edit: samples.map((it) => it.edit), cell: samples.map((it) => it.cell) };
    }),

  targets: [
    ...SIZES.flatMap((lines) =>
      Object.entries({ ui5: 'OpenUI5', react: 'React' }).map(([peer, title]) => ({
        label: `Edit ÷ ${title}, ${lines.toLocaleString('en-US')} lines`,
        of: ['edit', lines],
        over: ['edit', lines, peer],
        below: 1,
      })),
    ),
    { label: 'Edit, 10,000 lines ÷ 100', of: ['edit', 10_000], over: ['edit', 100], atMost: 1.5 },
    { label: 'One cell, 10,000 lines ÷ 100', of: ['cell', 10_000], over: ['cell', 100], atMost: 1.5 },
  ],
};
