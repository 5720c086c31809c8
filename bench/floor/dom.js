import { format } from '../common/fields.js';

/** @import { Field, Row } from '../common/fields.js' */

/**
 * @param {string} tag The element's name.
 * @param {Record<string, string>} attributes Its attributes.
 * @param {...(Node | string)} children Its content.
 * @returns {HTMLElement} The new element.
 */
export function element(tag, attributes, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

/**
 * @param {string} name The button's text.
 * @param {() => void} onclick What it does.
 * @returns {HTMLElement} The button.
 */
export function button(name, onclick) {
  return Object.assign(element('button', {}, name), { onclick });
}

/**
 * @param {Field[]} fields The fields of one row.
 * @param {(field: Field, text: string) => void} edit Called when the user has changed an input.
 * @returns {{cells: HTMLElement[], show: (row: Row) => void}} The cells, and a function that
 * writes the values that differ from those shown.
 */
export function createCells(fields, edit) {
  const controls = fields.map((field) => {
    if (!field.editable) return new Text();
    const type = field.kind === 'date' ? 'date' : 'text';
    const input = element('input', { type, 'aria-label': field.label });
    input.onchange = () => edit(field, input.value);
    return input;
  });
  const shown = [];
  return {
    cells: fields.map(({ path }, at) => element('div', { 'data-path': path }, controls[at])),
    show(row) {
      fields.forEach((field, at) => {
        if (shown[at] === row[field.path]) return;
        shown[at] = row[field.path];
        controls[at][field.editable ? 'value' : 'data'] = format(field, row);
      });
    },
  };
}
