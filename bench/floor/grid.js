import { COLUMNS, OVERSCAN, ROW_HEIGHT } from '../common/fields.js';
import { createCells, element } from './dom.js';

/** @import { Field, Row } from '../common/fields.js' */

const HEIGHT = 400;

/**
 * @param {(line: Row, field: Field, text: string) => void} edit Called for each edit.
 * @returns {{node: HTMLElement, show: (lines: Row[]) => void}} A grid of the lines in view.
 */
export function createGrid(edit) {
  const titles = COLUMNS.map(({ label }) => element('div', { role: 'columnheader' }, label));
  const body = element('div', { class: 'lines' });
  const scroller = element('div', { class: 'scroll' }, body);
  const head = element('div', { class: 'row', role: 'row', 'aria-rowindex': 1 }, ...titles);
  const node = element('div', { role: 'grid' }, head, scroller);
  const rows = new Map();
  let lines = [];
  let top = 0;

  const createRow = (index) => {
    const { cells, show } = createCells(COLUMNS, (field, text) => edit(lines[index], field, text));
    for (const cell of cells) cell.role = 'gridcell';
    const attributes = { class: 'row', role: 'row', 'data-row': '', 'aria-rowindex': index + 2 };
    const row = element('div', attributes, ...cells);
    row.style.transform = `translateY(${index * ROW_HEIGHT}px)`;
    body.insertBefore(row, rows.get(index + 1)?.row ?? null);
    return { row, show };
  };

  const draw = () => {
    const first = Math.max(0, Math.floor(top / ROW_HEIGHT) - OVERSCAN);
    const end = Math.min(lines.length, Math.ceil((top + HEIGHT) / ROW_HEIGHT) + OVERSCAN);
    for (const [index, { row }] of rows) {
      if (index >= first && index < end) continue;
      row.remove();
      rows.delete(index);
    }
    // From the bottom up, so that each new row has the one it goes before.
    for (let index = end - 1; index >= first; index--) {
      if (!rows.has(index)) rows.set(index, createRow(index));
      rows.get(index).show(lines[index]);
    }
  };

  scroller.onscroll = () => {
    top = scroller.scrollTop;
    draw();
  };
  return {
    node,
    show(latest) {
      if (latest.length !== lines.length) {
        body.style.height = `${latest.length * ROW_HEIGHT}px`;
        node.ariaRowCount = latest.length + 1;
      }
      lines = latest;
      draw();
    },
  };
}
