import { Clerk } from '../clerk.js';
import { newItems, PARTS } from '../items.js';
import { Order } from '../order.js';
import { Screen } from '../screen.js';
import { tally } from '../tally.js';

/** How many lines the order has before the paste. */
const LINES_BEFORE = 10;
const LIMITS = [
  ['ours-erpnet', 'ERP.net', 30],
  ['ours-batch', 'Batch', 15],
];

/** @type {import('../results.js').Measure} */
export const paste = {
  name: 'paste',
  sizes: [500, 5000],
  seedsOrders: true,
  figures: {
    pasteRequests: { label: 'Requests from a paste of new lines to "saved"', unit: '' },
    pasteTime: { label: 'Time from a paste of new lines to "saved"', unit: 'ms' },
  },

  async run(trial) {
    const order = await Order.create(trial.server, LINES_BEFORE, PARTS);
    const added = newItems(trial.size);
    const items = [...(await order.items()), ...added];
    return Screen.visit({ ...trial, order }, async (screen) => {
      const clerk = new Clerk(screen);
      await clerk.copyNewLines(added);

      const [start, before] = [performance.now(), screen.site.requests.length];
      await clerk.paste(items.length);
      await clerk.save();
      const [time, requests] = [performance.now() - start, screen.site.requests.slice(before)];

      await screen.settle();
      const later = screen.site.requests.slice(before + requests.length);
      console.error(`${trial.contender.name}: ${tally(requests)}. After "saved": ${tally(later)}.`);
      await clerk.checkSaved(items);
      return { pasteRequests: [requests.length], pasteTime: [time] };
    });
  },

  targets: LIMITS.flatMap(([contender, title, requests]) => [
    {
      label: `Requests to paste 500 lines and Save, ${title}, worst round`,
      of: ['pasteRequests', 500, contender],
      statistic: 'max',
      atMost: requests,
    },
    {
      label: `Paste and Save, 5,000 lines ÷ 500, ${title}`,
      of: ['pasteTime', 5000, contender],
      over: ['pasteTime', 500, contender],
      atMost: 11,
    },
  ]),
};
