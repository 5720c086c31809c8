import { listFiles } from '../files.js';
import { Screen, until } from '../screen.js';
import { Site } from '../site.js';

/** @import { Trial } from '../screen.js' */

/** The order that the examples name. */
const EXAMPLE_ORDER = 'odata/Orders(00000000-0000-4000-8000-000000000101)';

const isCode = (file) => /\.(wasm|js|css)$/.test(file);
const kilobytes = (sizes) => sizes.reduce((sum, size) => sum + size, 0) / 1000;

/**
 * @param {Trial} trial What compresses.
 * @param {string[]} files The files of a build.
 * @returns {Promise<number>} Kilobytes of its compressed code.
 */
async function weigh({ compressor }, files) {
  const code = files.filter(isCode);
  if (code.length === 0) throw new Error('the build holds no code');
  return kilobytes(await Promise.all(code.map(async (it) => (await compressor.read(it)).length)));
}

/**
 * @param {Trial} trial The browser and a sandbox.
 * @param {string} dist The build of an example, which must show its order's total.
 */
async function checkExample({ browser, compressor, order }, dist) {
  const total = JSON.parse(await order.call(EXAMPLE_ORDER)).TotalAmount.toFixed(2);
  const site = await Site.start({ dist, compressor, server: order.server, root: order.root });
  const page = await browser.newPage({ locale: 'en-US' });
  try {
    await page.goto(site.url);
    await until(async () => {
      const [text] = await page.locator('[data-path^="Total"]').allTextContents();
      return !text?.includes(total) && `${dist} does not show the total ${total}`;
    });
  } finally {
    await page.close();
    site.stop();
  }
}

/** @type {import('../results.js').Measure} */
export const download = {
  name: 'download',
  sizes: [100],
  once: true,
  figures: {
    code: { label: 'Download of wasm, JS and CSS (ours: the example)', unit: 'KB' },
    released: { label: 'Download of the released example, with string paths', unit: 'KB' },
    files: { label: 'All static files of the benchmark page', unit: 'KB' },
  },

  async run(trial) {
    const served = await Screen.visit(trial, async ({ site }) => site.served);
    const figures = { code: [await weigh(trial, [...served.keys()])], files: [kilobytes([...served.values()])] };
    for (const [figure, dist] of Object.entries(trial.examples)) {
      figures[figure] = [await weigh(trial, await listFiles(dist))];
      await checkExample(trial, dist);
    }
    return figures;
  },

  targets: [
    { label: 'Download, KB', of: ['code', 100], atMost: 220 },
    { label: 'Download ÷ OpenUI5', of: ['code', 100], over: ['code', 100, 'ui5'], atMost: 1 / 4 },
    { label: 'Download of the released example, KB', of: ['released', 100], atMost: 270 },
  ],
};
