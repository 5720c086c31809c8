import { NETWORK } from '../network.js';
import { Order } from '../order.js';
import { Screen } from '../screen.js';

/** @import { Expected } from '../order.js' */

const WARM_UP = 1;
const DRAFTS = 2;
const EDITS = 3;

const cents = (amount) => Math.round(amount * 100);

/**
 * Raises a line's price by one.
 * @param {Screen} screen The page.
 * @param {Expected} before The order as the server has it.
 * @param {number} at The line's index.
 * @returns {Promise<number>} Milliseconds from Tab to the paint of the line's amount and the total.
 */
async function raisePrice(screen, { header, lines }, at) {
  const { LineNo, Quantity, UnitPrice } = lines[at];
  const price = cents(UnitPrice) + 100;
  await screen.focus(LineNo, 'UnitPrice');
  await screen.page.keyboard.insertText(String(price / 100));
  await screen.settle();
  const expected = {
    header: { TotalAmount: (cents(header.TotalAmount) + Quantity * 100) / 100 },
    lines: [{ LineNo, LineAmount: (price * Quantity) / 100 }],
  };
  return screen.timeInput(expected, () => screen.page.keyboard.press('Tab'));
}

/**
 * Begins a draft, edits it and saves it.
 * @param {Screen} screen A page that shows the active order.
 * @returns {Promise<{first: number, later: number[], save: number}>} The time of each step.
 */
async function editAndSave(screen) {
  let values = await screen.order.read();
  let opening = 0;
  if (screen.contender.hasEditButton) {
    opening = await screen.timeInput({ ...values, status: 'dirty' }, () => screen.press('Edit'));
    await screen.check(values);
  }
  const times = [];
  for (let at = 0; at < EDITS; at++) {
    times.push(await raisePrice(screen, values, at));
    values = await screen.order.read({ sapDraft: true });
    await screen.check(values);
  }
  const save = await screen.timeInput({ ...values, status: 'saved' }, () => screen.press('Save'));
  const { header } = await screen.order.read();
  if (header.TotalAmount !== values.header.TotalAmount) throw new Error('the draft was not saved');
  await screen.check();
  return { first: opening + times[0], later: times.slice(1), save };
}

/** @type {import('../results.js').Measure} */
export const sap = {
  name: 'sap',
  sizes: [100],
  seedsOrders: true,
  figures: {
    sapFirst: { label: 'Beginning a draft, and its first edit to the computed total', unit: 'ms' },
    sapEdit: { label: 'Edit in a draft to the computed total', unit: 'ms' },
    sapSave: { label: 'Save of a draft to "saved"', unit: 'ms' },
  },

  async run(trial) {
    const order = await Order.create(trial.server, trial.size);
    const use = async (screen) => {
      const drafts = [];
      while (drafts.length < WARM_UP + DRAFTS) drafts.push(await editAndSave(screen));
      const samples = (step) => drafts.slice(WARM_UP).flatMap((it) => it[step]);
      return { sapFirst: samples('first'), sapEdit: samples('later'), sapSave: samples('save') };
    };
    return Screen.visit({ ...trial, order }, use, NETWORK);
  },

  targets: [],
};
