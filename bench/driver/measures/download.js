import { listFiles } from '../files.js';
import { Screen } from '../screen.js';

const isCode = (file) => /\.(wasm|js|css)$/.test(file);
const kilobytes = (sizes) => sizes.reduce((sum, size) => sum + size, 0) / 1000;

/** @type {import('../results.js').Measure} */
export const download = {
  name: 'download',
  sizes: [100],
  once: true,
  figures: {
    code: { label: 'Download of wasm, JS and CSS (ours: the example)', unit: 'KB' },
    files: { label: 'All static files of the benchmark page', unit: 'KB' },
  },

  async run(trial) {
    const served = await Screen.visit(trial, async ({ site }) => site.served);
    const code = (trial.download ? await listFiles(trial.download) : [...served.keys()]).filter(isCode);
    if (code.length === 0) throw new Error('the build holds no code');
    const sizes = await Promise.all(code.map(async (it) => (await trial.compressor.read(it)).length));
    return { code: [kilobytes(sizes)], files: [kilobytes([...served.values()])] };
  },

  targets: [
    { label: 'Download, KB', of: ['code', 100], atMost: 220 },
    { label: 'Download ÷ OpenUI5', of: ['code', 100], over: ['code', 100, 'ui5'], atMost: 1 / 4 },
  ],
};
