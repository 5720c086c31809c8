// The big order on the reference server, which says what each page must show.

import { revise } from './revise.js';

export const ORDER_KEY = '00000000-0000-4000-8000-000000000199';

const HEADER = 'DocumentNo,DocumentDate,Notes,TotalAmount';
const LINE =
  'LineNo,Quantity,Unit,QuantityBase,UnitPrice,LineAmount,RequiredDeliveryDate,Notes,Availability';

/** How many lines a grid must have in view. */
const IN_VIEW = 8;

/** @typedef {Record<string, string | number | null>} Values */
/** @typedef {{header?: Values, lines: Values[]}} Expected */

/**
 * @param {string} url What to ask for.
 * @param {object} [options] The options of `fetch`.
 * @returns {Promise<string>} The body of a successful reply.
 */
async function call(url, options) {
  const response = await fetch(url, options);
  const body = await response.text();
  if (!response.ok) throw new Error(`${url} answered ${response.status}: ${body}`);
  return body;
}

/**
 * @param {object} row A row on the wire.
 * @param {string} paths Its fields, separated by commas.
 * @param {string} reference Its one reference.
 * @returns {Values} The values on screen.
 */
function shown(row, paths, reference) {
  const values = Object.fromEntries(paths.split(',').map((path) => [path, row[path]]));
  return { ...values, [reference]: row[reference].Name };
}

/** An order of a given size, in a sandbox of its own. */
export class Order {
  /**
   * @param {string} server The reference server's address.
   * @param {number} size The number of lines.
   * @returns {Promise<Order>} A newly seeded order.
   */
  static async create(server, size) {
    const body = JSON.stringify({ big_order_lines: size });
    const headers = { 'Content-Type': 'application/json' };
    const reply = await call(`${server}/test/sandboxes`, { method: 'POST', headers, body });
    return Object.assign(new Order(), { server, size, service: `${JSON.parse(reply).root}/odata/` });
  }

  /**
   * @param {{atEnd?: boolean, revision?: number}} [options] Which lines, and as which revision.
   * @returns {Promise<Expected>} The header and the first or last lines, as the server has them.
   */
  async read({ atEnd = false, revision = 0 } = {}) {
    const range = `$skip=${atEnd ? this.size - IN_VIEW : 0};$top=${IN_VIEW}`;
    const lines = `Lines($select=${LINE};$expand=Product;${range})`;
    const path = `Orders(${ORDER_KEY})?$select=${HEADER}&$expand=Customer,${lines}`;
    const order = JSON.parse(revise(await call(this.server + this.service + path), revision));
    if (order.Lines.length !== IN_VIEW) throw new Error(`the order lacks its ${this.size} lines`);
    return {
      header: shown(order, HEADER, 'Customer'),
      lines: order.Lines.map((line) => shown(line, LINE, 'Product')),
    };
  }
}
