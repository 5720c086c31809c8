// The requests of the React and hand-written pages.

import { COLUMNS, HEADER } from './fields.js';

/** @import { Field, Row } from './fields.js' */

const query = new URLSearchParams(location.search);
const order = `Orders(${query.get('order')})`;

const paths = (fields, isReference) =>
  fields.filter(({ kind }) => (kind === 'reference') === isReference).map(({ path }) => path);
const select = (fields) => `$select=Id,${paths(fields, false)}`;
const expand = (fields) => `$expand=${paths(fields, true).map((it) => `${it}($select=Id,Name)`)}`;

/**
 * @param {string} path A path below the service root.
 * @param {object} options The options of `fetch`.
 * @returns {Promise<object>} The reply's JSON.
 */
async function send(path, options) {
  const response = await fetch(query.get('service') + path, options);
  if (!response.ok) throw new Error(`${path} answered ${response.status}`);
  return response.json();
}

/**
 * @param {AbortSignal} signal Ends the request.
 * @returns {Promise<Row>} The order without its lines.
 */
export function readHeader(signal) {
  return send(`${order}?${select(HEADER)}&${expand(HEADER)}`, { signal });
}

/**
 * @param {AbortSignal} signal Ends the request.
 * @param {{skip: number, top: number}} [range] Which lines to read, if not all.
 * @returns {Promise<{lines: Row[], count: number}>} Those lines, and how many the order has.
 */
export async function readLines(signal, range) {
  const options = [select(COLUMNS), expand(COLUMNS), '$orderby=LineNo'];
  if (range) options.push(`$skip=${range.skip}`, `$top=${range.top}`, '$count=true');
  const reply = await send(`${order}/Lines?${options.join('&')}`, { signal });
  return { lines: reply.value, count: reply['@odata.count'] ?? reply.value.length };
}

/**
 * @param {Row} row The order or a line, with its latest ETag.
 * @param {Row} changes The new values.
 * @returns {Promise<Row>} The row's values after the server's rules have run.
 */
export function patch(row, changes) {
  const [set, fields] = 'LineNo' in row ? ['OrderLines', COLUMNS] : ['Orders', HEADER];
  return send(`${set}(${row.Id})?${select(fields)}`, {
    method: 'PATCH',
    headers: { 'Content-Type': 'application/json', 'If-Match': row['@odata.etag'] },
    body: JSON.stringify(changes),
  });
}
