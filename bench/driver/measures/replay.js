import { Clerk } from '../clerk.js';
import { assertItems, newItems, PARTS, raised } from '../items.js';
import { Order } from '../order.js';
import { Screen, until } from '../screen.js';
import { tally } from '../tally.js';

/** @import { Item } from '../order.js' */
/** @import { Trial } from '../screen.js' */

const EDITS = 500;
/** How many lines the order has before new ones are pasted. */
const LINES_BEFORE = 10;

/**
 * @param {Screen} screen A page with an open ERP.net transaction.
 * @param {Item[]} items The transaction must hold these, and the page must show its total.
 */
async function checkDraft(screen, items) {
  const draft = await screen.order.inTransaction(screen.site.transaction);
  assertItems('the draft', draft.items, items);
  await screen.check({ header: { TotalAmount: draft.total }, lines: [] });
}

/**
 * @param {Trial} trial The page and its order.
 * @param {Item[]} items The order's lines after the edits.
 * @param {(clerk: Clerk) => Promise<void>} copy Copies the edits, and focuses where they go.
 * @returns {Promise<number>} The requests from the draft's expiry until the page is at rest.
 */
function countReplay(trial, items, copy) {
  return Screen.visit(trial, async (screen) => {
    const { order, site } = screen;
    const clerk = new Clerk(screen);
    await copy(clerk);
    await clerk.paste(items.length);
    await clerk.rest();
    await checkDraft(screen, items);

    const [expired, before] = [site.transaction, site.requests.length];
    await order.call('test/expire', { method: 'POST' });
    await until(() => site.transaction === expired && 'the page began no new draft');
    await clerk.rest();
    const requests = site.requests.slice(before);
    console.error(`${trial.contender.name}: ${tally(requests)}.`);

    await checkDraft(screen, items);
    await clerk.save();
    await clerk.checkSaved(items);
    return requests.length;
  });
}

/** @type {import('../results.js').Measure} */
export const replay = {
  name: 'replay',
  sizes: [EDITS],
  once: true,
  seedsOrders: true,
  figures: {
    replayChanged: { label: `Requests to replay an edit to each of ${EDITS} lines`, unit: '' },
    replayAdded: { label: `Requests to replay ${EDITS / 2} new lines of 2 fields`, unit: '' },
  },

  async run(trial) {
    const long = await Order.create(trial.server, EDITS);
    const edited = raised(await long.items());
    const changed = await countReplay({ ...trial, order: long }, edited, (it) => it.copyQuantities(edited));

    const short = await Order.create(trial.server, LINES_BEFORE, PARTS);
    const pasted = newItems(EDITS / 2);
    const items = [...(await short.items()), ...pasted];
    const added = await countReplay({ ...trial, order: short }, items, (it) => it.copyNewLines(pasted));
    return { replayChanged: [changed], replayAdded: [added] };
  },

  targets: Object.entries({ replayChanged: 'existing', replayAdded: 'new' }).map(([figure, kind]) => ({
    label: `Requests to replay ${EDITS} edits of ${kind} lines`,
    of: [figure, EDITS, 'ours-erpnet'],
    atMost: 15,
  })),
};
