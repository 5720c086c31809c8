// The pages that are compared, and how to build each.

import { join } from 'node:path';

import { BENCH, buildReleasedExample, buildWithEsbuild, buildWithTrunk, buildWithUi5, EXAMPLE } from './build.js';

/** @typedef {(output: string) => Promise<string>} Build Builds an app, and gives its folder. */

/**
 * @typedef {object} Contender
 * @property {string} name Its name in `--only` and in the results.
 * @property {string} title The heading of its column.
 * @property {string} table The heading of the table that has its column.
 * @property {string} [rival] The page of ours that its figures are divided by.
 * @property {Build} build Builds it. Contenders with one function share one build.
 * @property {{row: string, grid: string}} selectors A row of the grid, and the area that scrolls.
 * @property {string[]} measures The measures it takes part in.
 * @property {number} [mostLines] The largest order that it opens.
 * @property {Record<string, Build>} [examples] Apps to weigh in its place, by the name of the figure.
 * @property {string} [service] The service's root in a sandbox, if it is not the plain one.
 * @property {string} [query] More of the page's query string.
 * @property {import('./probe.js').Names} [names] Where its fields differ from the plain service's.
 * @property {boolean} [wasm] The page exposes `window.wasmMemory`.
 * @property {boolean} [needsBatch] It can queue edits only with `$batch`, which its page does not use.
 * @property {boolean} [hasEditButton] The user has to ask for a draft before the first edit.
 */

const OURS_SELECTORS = { row: '[data-row]', grid: '.lds-grid-scroll' };
const OWN_SELECTORS = { row: '[data-row]', grid: '.scroll' };

const OURS = {
  title: 'leptos-dataset',
  build: (output) => buildWithTrunk(join(BENCH, 'ours'), output),
  selectors: OURS_SELECTORS,
  wasm: true,
};
const OUR_DRAFTS = {
  table: 'With drafts',
  build: (output) => buildWithTrunk(join(BENCH, 'drafts'), output),
  selectors: OURS_SELECTORS,
};
const UI5 = {
  title: 'OpenUI5',
  build: buildWithUi5,
  selectors: { row: '.sapUiTableContentRow', grid: '.sapUiTableCCnt' },
};
const REACT = {
  title: 'React',
  build: (output) => buildWithEsbuild('react', 'main.jsx', output),
  selectors: OWN_SELECTORS,
};

const PAGED = {
  table: 'Plain OData, with paged lines',
  measures: ['download', 'load', 'edit', 'refresh', 'scroll', 'memory', 'leak', 'requests'],
};
const WHOLE = {
  table: 'Plain OData, with every line loaded',
  measures: ['load', 'refresh', 'memory'],
  mostLines: 10_000,
  query: '&whole',
};

/** @type {Contender[]} */
export const CONTENDERS = [
  {
    name: 'ours',
    ...OURS,
    ...PAGED,
    examples: { code: (output) => buildWithTrunk(EXAMPLE, output), released: buildReleasedExample },
  },
  { name: 'ui5', rival: 'ours', ...UI5, ...PAGED, needsBatch: true },
  { name: 'react', rival: 'ours', ...REACT, ...PAGED },
  {
    name: 'floor',
    rival: 'ours',
    title: 'Plain JS, not paged',
    build: (output) => buildWithEsbuild('floor', 'main.js', output),
    selectors: OWN_SELECTORS,
    ...PAGED,
    mostLines: WHOLE.mostLines,
  },

  { name: 'ours-whole', ...OURS, ...WHOLE },
  { name: 'ui5-whole', rival: 'ours-whole', ...UI5, ...WHOLE },
  { name: 'react-whole', rival: 'ours-whole', ...REACT, ...WHOLE },

  {
    name: 'ours-erpnet',
    title: 'ErpNet',
    ...OUR_DRAFTS,
    measures: ['paste', 'replay'],
    service: 'api/domain/odata/',
    query: '&protocol=erpnet',
    names: {
      header: { Notes: 'DocumentNotes', TotalAmount: 'TotalLineAmount' },
      line: { Unit: null, Availability: null },
    },
  },
  {
    name: 'ours-batch',
    title: 'Batch',
    ...OUR_DRAFTS,
    measures: ['paste', 'keystroke'],
    query: '&protocol=batch',
  },
  {
    name: 'ours-sap',
    title: 'SapDraft',
    ...OUR_DRAFTS,
    measures: ['sap'],
    service: 'sap/odata/',
    query: '&protocol=sap&paged',
  },
  {
    name: 'ui5-sap',
    rival: 'ours-sap',
    ...UI5,
    title: 'OpenUI5 on SAP drafts',
    table: OUR_DRAFTS.table,
    measures: ['sap'],
    service: 'sap/odata/',
    query: '&draft',
    hasEditButton: true,
  },
];
