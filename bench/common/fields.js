// What the React and hand-written pages show.

/** @typedef {Record<string, string | number | {Name: string} | null>} Row */
/** @typedef {{path: string, label: string, kind: string, editable?: boolean}} Field */

export const ROW_HEIGHT = 32;
export const OVERSCAN = 4;

/** @type {Field[]} */
export const HEADER = [
  { path: 'DocumentNo', label: 'Order no.', kind: 'text' },
  { path: 'Customer', label: 'Customer', kind: 'reference' },
  { path: 'DocumentDate', label: 'Document date', kind: 'date', editable: true },
  { path: 'Notes', label: 'Notes', kind: 'text', editable: true },
  { path: 'TotalAmount', label: 'Total', kind: 'money' },
];

/** @type {Field[]} */
export const COLUMNS = [
  { path: 'LineNo', label: 'No.', kind: 'number' },
  { path: 'Product', label: 'Product', kind: 'reference' },
  { path: 'Quantity', label: 'Quantity', kind: 'number', editable: true },
  { path: 'Unit', label: 'Unit', kind: 'text' },
  { path: 'QuantityBase', label: 'Base quantity', kind: 'number' },
  { path: 'UnitPrice', label: 'Unit price', kind: 'number', editable: true },
  { path: 'LineAmount', label: 'Amount', kind: 'money' },
  { path: 'RequiredDeliveryDate', label: 'Delivery date', kind: 'date', editable: true },
  { path: 'Notes', label: 'Notes', kind: 'text', editable: true },
  { path: 'Availability', label: 'Availability', kind: 'text' },
];

const number = new Intl.NumberFormat('en-US', { maximumFractionDigits: 5 });
const money = new Intl.NumberFormat('en-US', { style: 'currency', currency: 'EUR' });

/**
 * @param {Field} field The field to show.
 * @param {Row} row Its row.
 * @returns {string} The text of the cell or its input.
 */
export function format({ path, kind }, row) {
  const value = row[path];
  if (value === null) return '';
  if (kind === 'reference') return value.Name;
  if (kind === 'number') return number.format(value);
  return kind === 'money' ? money.format(value) : value;
}

/**
 * @param {Field} field An editable field.
 * @param {string} text What the user typed.
 * @returns {string | number | null} The value to send.
 */
export function parse({ kind }, text) {
  if (text === '') return null;
  return kind === 'number' ? Number(text.replaceAll(',', '')) : text;
}
