// The big order on the reference server, which says what each page must show.

import { revise } from './revise.js';

export const ORDER_KEY = '00000000-0000-4000-8000-000000000199';

const HEADER = 'DocumentNo,DocumentDate,Notes,TotalAmount';
const LINE =
  'LineNo,Quantity,Unit,QuantityBase,UnitPrice,LineAmount,RequiredDeliveryDate,Notes,Availability';

/** How many lines a grid must have in view. */
const IN_VIEW = 8;

/** @typedef {Record<string, string | number | null>} Values */
/** @typedef {{header?: Values, lines: Values[], status?: string}} Expected */
/** @typedef {{Product: string, Quantity: number}} Item A line's part number and quantity. */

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
   * @param {object} [settings] More settings of the sandbox.
   * @returns {Promise<Order>} A newly seeded order.
   */
  static async create(server, size, settings) {
    const body = JSON.stringify({ big_order_lines: size, ...settings });
    const headers = { 'Content-Type': 'application/json' };
    const reply = await call(`${server}/test/sandboxes`, { method: 'POST', headers, body });
    return Object.assign(new Order(), { server, size, root: `${JSON.parse(reply).root}/` });
  }

  /**
   * @param {string} path A path below the sandbox's root.
   * @param {object} [options] The options of `fetch`.
   * @returns {Promise<string>} The body of a successful reply.
   */
  call(path, options) {
    return call(this.server + this.root + path, options);
  }

  /**
   * @param {{atEnd?: boolean, revision?: number, sapDraft?: boolean}} [options] Which lines, as
   * which revision, and whether they are those of the order's SAP draft.
   * @returns {Promise<Expected>} The header and the first or last lines, as the server has them.
   */
  async read({ atEnd = false, revision = 0, sapDraft = false } = {}) {
    const record = sapDraft
      ? `sap/odata/Orders(Id=${ORDER_KEY},IsActiveEntity=false)`
      : `odata/Orders(${ORDER_KEY})`;
    const range = `$orderby=LineNo;$skip=${atEnd ? this.size - IN_VIEW : 0};$top=${IN_VIEW}`;
    const lines = `Lines($select=${LINE};$expand=Product;${range})`;
    const path = `${record}?$select=${HEADER}&$expand=Customer,${lines}`;
    const order = JSON.parse(revise(await this.call(path), revision));
    if (order.Lines.length !== IN_VIEW) throw new Error(`the order lacks its ${this.size} lines`);
    return {
      header: shown(order, HEADER, 'Customer'),
      lines: order.Lines.map((line) => shown(line, LINE, 'Product')),
    };
  }

  /** @returns {Promise<Item[]>} Every saved line, in order. */
  async items() {
    const query = '$select=Quantity&$expand=Product($select=Code)&$orderby=LineNo';
    const { value } = JSON.parse(await this.call(`odata/Orders(${ORDER_KEY})/Lines?${query}`));
    return value.map(({ Product, Quantity }) => ({ Product: Product?.Code, Quantity }));
  }

  /**
   * @param {string} transaction The id of an open ERP.net transaction.
   * @returns {Promise<{total: number, items: Item[]}>} The order's total and lines in it.
   */
  async inTransaction(transaction) {
    const lines = 'Lines($select=LineNo,Quantity,Product;$expand=Product($select=PartNumber))';
    const path = `Crm_Sales_SalesOrders(${ORDER_KEY})?$select=TotalLineAmount,Lines&$expand=${lines}`;
    const headers = { TransactionId: transaction };
    const order = JSON.parse(await this.call(`api/domain/odata/${path}`, { headers }));
    const items = order.Lines.toSorted((a, b) => a.LineNo - b.LineNo).map((line) => ({
      Product: line.Product?.PartNumber,
      Quantity: line.Quantity?.Value,
    }));
    return { total: order.TotalLineAmount.Value, items };
  }
}
