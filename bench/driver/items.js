// Lines to paste, and the check that they reached the server.

/** @import { Item } from './order.js' */

/** The setting of a sandbox that has the part numbers of `newItems`. */
export const PARTS = { extra_products: 200 };

/**
 * @param {number} count How many lines.
 * @returns {Item[]} Lines that go through every part number in turn.
 */
export function newItems(count) {
  return Array.from({ length: count }, (_, at) => ({
    Product: `X-${String((at % PARTS.extra_products) + 1).padStart(4, '0')}`,
    Quantity: (at % 7) + 2,
  }));
}

/**
 * @param {Item[]} items Lines.
 * @returns {Item[]} The same, with one more of each.
 */
export function raised(items) {
  return items.map((item) => ({ ...item, Quantity: item.Quantity + 1 }));
}

/**
 * @param {string} place Where the lines were read.
 * @param {Item[]} found The lines there.
 * @param {Item[]} wanted What they must be, in this order.
 */
export function assertItems(place, found, wanted) {
  if (found.length !== wanted.length) {
    throw new Error(`${place} has ${found.length} lines, not ${wanted.length}`);
  }
  const text = ({ Product, Quantity }) => `${Quantity} of ${Product}`;
  const at = found.findIndex((item, index) => text(item) !== text(wanted[index]));
  if (at >= 0) throw new Error(`line ${at + 1} of ${place} is ${text(found[at])}, not ${text(wanted[at])}`);
}
