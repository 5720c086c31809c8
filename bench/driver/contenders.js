// The pages that are compared, and how to build each.

import { join } from 'node:path';

import { BENCH, buildWithEsbuild, buildWithTrunk, buildWithUi5 } from './build.js';

/**
 * @typedef {object} Contender
 * @property {string} name Its name in `--only` and in the results.
 * @property {string} title The heading of its column.
 * @property {(output: string) => Promise<string>} build Builds it, and gives the folder.
 * @property {{row: string, grid: string}} selectors A row of the grid, and the area that scrolls.
 * @property {(output: string) => Promise<string>} [buildDownload] Another app to weigh in its place.
 * @property {string} [query] More of the page's query string.
 * @property {string[]} [measures] The measures it takes part in, if not all.
 * @property {boolean} [wasm] The page exposes `window.wasmMemory`.
 * @property {boolean} [needsBatch] It can queue edits only with `$batch`, which the server lacks.
 */

const PLAIN = { row: '[data-row]', grid: '.scroll' };
const UI5 = {
  build: buildWithUi5,
  selectors: { row: '.sapUiTableContentRow', grid: '.sapUiTableCCnt' },
  needsBatch: true,
};

/** @type {Contender[]} */
export const CONTENDERS = [
  {
    name: 'ours',
    title: 'leptos-dataset',
    build: (output) => buildWithTrunk(join(BENCH, 'ours'), output),
    buildDownload: (output) => buildWithTrunk(join(BENCH, '../examples/order-form'), output),
    selectors: { row: '[data-row]', grid: '.lds-grid-scroll' },
    wasm: true,
  },
  { name: 'ui5', title: 'OpenUI5', ...UI5 },
  {
    name: 'ui5-paged',
    title: 'OpenUI5, paged',
    ...UI5,
    query: '&paged',
    measures: ['load', 'refresh', 'memory'],
  },
  {
    name: 'react',
    title: 'React',
    build: (output) => buildWithEsbuild('react', 'main.jsx', output),
    selectors: PLAIN,
  },
  {
    name: 'floor',
    title: 'Plain JS',
    build: (output) => buildWithEsbuild('floor', 'main.js', output),
    selectors: PLAIN,
  },
];
