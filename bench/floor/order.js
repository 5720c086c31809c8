import { HEADER, parse } from '../common/fields.js';
import { patch, readHeader, readLines } from '../common/service.js';
import { button, createCells, element } from './dom.js';
import { createGrid } from './grid.js';

/**
 * @param {AbortSignal} signal Ends the page's reads.
 * @returns {HTMLElement} The order page.
 */
export function createOrderPage(signal) {
  let order;
  let lines = [];
  let writes = Promise.resolve();
  const unsent = new Map();

  const report = (error) => signal.aborted || reportError(error);
  const loadHeader = async () => header.show((order = await readHeader(signal)));
  const loadLines = async () => grid.show((lines = (await readLines(signal)).lines));
  const refresh = () => Promise.all([loadHeader(), loadLines()]).catch(report);

  const send = async (row) => {
    const changes = unsent.get(row);
    unsent.delete(row);
    Object.assign(row, await patch(row, changes), unsent.get(row));
    grid.show(lines);
    loadHeader().catch(report);
  };
  const edit = (row, field, text) => {
    row[field.path] = parse(field, text);
    if (!unsent.has(row)) writes = writes.then(() => send(row)).catch(report);
    unsent.set(row, { ...unsent.get(row), [field.path]: row[field.path] });
  };

  const header = createCells(HEADER, (field, text) => edit(order, field, text));
  const grid = createGrid(edit);
  const labels = HEADER.map(({ label }, at) => element('label', {}, label, header.cells[at]));
  refresh();
  const form = element('div', { class: 'header' }, ...labels);
  return element('main', {}, button('Refresh', refresh), form, grid.node);
}
