// The part of the driver that runs in the page. It is the same for every contender.

/** @import { Expected } from './order.js' */

/**
 * @typedef {object} Names A page's own paths, by those of the plain service. Null is a field it lacks.
 * @property {Record<string, string | null>} [header] In the header.
 * @property {Record<string, string | null>} [line] In a line.
 */

/**
 * Defines `window.probe`. It is sent as source text, so it can use nothing outside itself.
 * @param {{selectors: {row: string}, names?: Names, first: Expected}} options The contender's markup,
 * and what ends the page's load.
 */
export function installProbe({ selectors, names = {}, first }) {
  const VISIBLE = { opacityProperty: true, visibilityProperty: true };

  const isRight = (cell, value) => {
    const text = (cell.querySelector('input, textarea')?.value ?? cell.textContent).trim();
    if (value === null) return !/\w/.test(text);
    if (typeof value === 'number') {
      return Number(/-?\d[\d,]*(\.\d+)?/.exec(text)?.[0].replaceAll(',', '')) === value;
    }
    // The page runs in UTC, where each way to write a day gives the same instant.
    if (/^\d{4}-\d\d-\d\d$/.test(value)) return Date.parse(text) === Date.parse(value);
    return text.includes(value);
  };

  const rows = () => [...document.querySelectorAll(selectors.row)];
  const cellOf = (row, path) => row?.querySelector(`[data-path="${path}"]`);
  const rowOf = (lineNo) =>
    rows().find((row) => cellOf(row, 'LineNo') && isRight(cellOf(row, 'LineNo'), lineNo));
  const fieldOf = (path) =>
    document.querySelector(`[data-path="${path}"]:not(${selectors.row} *, [data-path="Lines"] *)`);

  const faultIn = (place, values, find, own = {}) => {
    for (const [name, value] of Object.entries(values)) {
      if (own[name] === null) continue;
      const path = own[name] ?? name;
      const cell = find(path);
      if (!cell) return `${place} has no ${path}`;
      if (!cell.checkVisibility(VISIBLE) && value !== null) return `${path} of ${place} is hidden`;
      if (isRight(cell, value)) continue;
      const text = cell.querySelector('input, textarea')?.value ?? cell.textContent;
      return `${path} of ${place} shows "${text}", not ${JSON.stringify(value)}`;
    }
    return null;
  };

  const fault = ({ header = {}, lines, status }) => {
    const said = status && document.querySelector('[data-status]')?.dataset.status;
    if (said !== status) return `the status is ${said}, not ${status}`;
    for (const line of lines) {
      const row = rowOf(line.LineNo);
      const found = faultIn(`line ${line.LineNo}`, line, (path) => cellOf(row, path), names.line);
      if (found) return found;
    }
    return faultIn('the header', header, fieldOf, names.header);
  };

  // A new ResizeObserver reports after the layout of the next frame, or of this one if it is made
  // in an animation callback. A page that draws in such a callback thus loses no frame.
  const beforePaint = () =>
    new Promise((resolve) => {
      const observer = new ResizeObserver(() => resolve(observer.disconnect()));
      observer.observe(document.documentElement);
    });
  const afterPaint = () =>
    scheduler.postTask(() => performance.now(), { priority: 'user-blocking' });

  // Polling would take time from the page, so the changes that are not mutations need hooks too:
  // a style sheet that arrives, and a value written to an input.
  let onChange = () => {};
  document.addEventListener('load', () => onChange(), { capture: true });
  const value = Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, 'value');
  Object.defineProperty(HTMLInputElement.prototype, 'value', {
    ...value,
    set(text) {
      value.set.call(this, text);
      onChange();
    },
  });

  const paintWhen = async (isDone) => {
    const mutations = new MutationObserver(() => onChange());
    mutations.observe(document, { subtree: true, attributes: true, childList: true, characterData: true });
    do {
      await new Promise((resolve) => (onChange = resolve));
      await beforePaint();
    } while (!isDone());
    mutations.disconnect();
    return afterPaint();
  };

  const inputOf = (lineNo, path) =>
    cellOf(rowOf(lineNo), path)?.querySelector('input:enabled, textarea:enabled');
  const isEditable = () => !fault(first) && inputOf(first.lines[0].LineNo, 'Quantity');
  let painted;
  let pressed;

  window.probe = {
    fault,
    inputOf,
    rowCount: () => rows().length,
    loaded: paintWhen(isEditable),
    nextPaint: () => beforePaint().then(afterPaint),

    expectReply(expected) {
      if (!fault(expected)) throw new Error('the page shows the values before their reply');
      performance.clearResourceTimings();
      painted = paintWhen(() => !fault(expected));
    },

    expectInput(expected) {
      window.probe.expectReply(expected);
      const listeners = new AbortController();
      const note = ({ timeStamp }) => {
        pressed = timeStamp;
        listeners.abort();
      };
      for (const type of ['keydown', 'pointerdown']) {
        window.addEventListener(type, note, { capture: true, signal: listeners.signal });
      }
    },

    inputToPaint: async () => (await painted) - pressed,

    // Resource timing gives the arrival of the last byte alike for fetch and XMLHttpRequest.
    async replyToPaint() {
      const paint = await painted;
      // The entry of a reply that was read as a stream can come after the paint.
      await new Promise((resolve) => setTimeout(resolve, 100));
      const [largest] = performance
        .getEntriesByType('resource')
        .filter(({ name, responseEnd }) => name.includes('/odata/') && responseEnd < paint)
        .sort((a, b) => b.decodedBodySize - a.decodedBodySize);
      if (!largest) throw new Error('the page showed the values without a reply');
      return paint - largest.responseEnd;
    },
  };
}
