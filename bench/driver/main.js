// Builds the contenders, runs the measures, and reports. `cargo xtask bench` starts this.

import { mkdir, writeFile } from 'node:fs/promises';
import os from 'node:os';
import { join, resolve } from 'node:path';
import { chromium } from 'playwright-core';

import { Compressor } from './files.js';
import { parseOptions } from './options.js';
import { Order } from './order.js';
import { markdown } from './report.js';
import { judge, summarize } from './results.js';
import { Screen } from './screen.js';

/** @import { Options } from './options.js' */
/** @import { Measure, Row } from './results.js' */

const CHROMIUM_FLAGS = ['--disable-gpu', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'];
// At 60 frames a second, the wait for the next frame would hide differences below 16 ms. With no
// limit, the compositor takes a core from a page that is loading. So each measure chooses.
const UNCAPPED_FLAGS = ['--disable-frame-rate-limit', '--disable-gpu-vsync'];

/**
 * @template T
 * @param {boolean | undefined} uncapped Whether frames come as fast as they can.
 * @param {(browser: import('playwright-core').Browser) => Promise<T>} use What to do.
 * @returns {Promise<T>} What `use` gave.
 */
async function inBrowser(uncapped, use) {
  const args = [...CHROMIUM_FLAGS, ...(uncapped ? UNCAPPED_FLAGS : [])];
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM, args });
  return use(browser).finally(() => browser.close());
}

/**
 * @param {Options} options What to build.
 * @param {string} output The folder for builds.
 * @returns {Promise<object[]>} Each contender with its builds.
 */
async function build({ contenders, measures }, output) {
  const weighs = measures.some(({ name }) => name === 'download');
  const [entrants, dists] = [[], new Map()];
  for (const contender of contenders) {
    if (!dists.has(contender.build)) dists.set(contender.build, await contender.build(output));
    const examples = {};
    for (const [figure, buildExample] of Object.entries((weighs && contender.examples) || {})) {
      examples[figure] = await buildExample(output);
    }
    const screenshot = join(output, `${contender.name}.png`);
    entrants.push({ contender, dist: dists.get(contender.build), examples, screenshot });
  }
  return entrants;
}

/**
 * Runs one measure at one size. The contenders take turns, and another starts each round.
 * @param {Measure} measure The measure.
 * @param {import('./screen.js').Trial[]} trials One for each contender.
 * @param {number} rounds The number of rounds.
 * @param {string[]} failures Gets a line for each contender that fails, which then has no figures.
 * @returns {Promise<Row[]>} A row for each figure.
 */
async function compare(measure, trials, rounds, failures) {
  const lines = trials[0].size;
  const runs = new Map(trials.map(({ contender }) => [contender.name, []]));
  for (let round = 0; round < rounds; round++) {
    for (let turn = 0; turn < trials.length; turn++) {
      const trial = trials[(round + turn) % trials.length];
      const { name } = trial.contender;
      try {
        runs.get(name)?.push(await measure.run(trial));
      } catch (error) {
        runs.delete(name);
        failures.push(`${name}, ${measure.name} at ${lines} lines: ${error.message}`);
        console.error(`${failures.at(-1)}\nSee ${trial.screenshot}`);
      }
    }
  }
  return Object.entries(measure.figures).map(([figure, { label, unit }]) => {
    const contenders = {};
    for (const [name, results] of runs) {
      const samples = results.flatMap((result) => result[figure] ?? []);
      if (samples.length > 0) contenders[name] = summarize(samples);
    }
    return { figure, label, unit, lines, contenders };
  });
}

/**
 * @param {Options} options What to run.
 * @param {object[]} entrants Each contender with its builds and the compressor.
 * @returns {Promise<{rows: Row[], failures: string[]}>} The figures, and what went wrong.
 */
async function measureAll({ measures, rounds, server }, entrants) {
  // The first visit compresses the static files, which no timing should wait for.
  const small = await Order.create(server, 100);
  for (const entrant of entrants) {
    console.error(`==> Checking ${entrant.contender.name}`);
    const photograph = ({ page }) => page.screenshot({ path: entrant.screenshot });
    await inBrowser(false, (browser) => Screen.visit({ ...entrant, browser, order: small }, photograph));
  }

  const [rows, failures] = [[], []];
  for (const measure of measures) {
    const found = [];
    for (const size of measure.sizes) {
      const field = entrants.filter(
        ({ contender: { measures, mostLines = size } }) => measures.includes(measure.name) && size <= mostLines,
      );
      if (field.length === 0) continue;
      console.error(`==> Measuring ${measure.name} at ${size} lines`);
      const order = measure.seedsOrders ? undefined : await Order.create(server, size);
      await inBrowser(measure.uncapped, async (browser) => {
        const trials = field.map((entrant) => ({ ...entrant, browser, server, size, order }));
        found.push(...(await compare(measure, trials, measure.once ? 1 : rounds, failures)));
      });
    }
    for (const name of Object.keys(measure.figures)) {
      rows.push(...found.filter(({ figure }) => figure === name));
    }
  }
  return { rows, failures };
}

/** @param {Options} options What to run. */
async function main(options) {
  const output = resolve(options.target, 'bench');
  await mkdir(output, { recursive: true });
  const builds = await build(options, output);
  const compressor = new Compressor(join(output, 'brotli'));
  const machine = {
    cpu: os.cpus()[0]?.model.trim(),
    cores: os.availableParallelism(),
    memoryGiB: Math.round(os.totalmem() / 2 ** 30),
    system: `${os.type()} ${os.machine()}`,
    browser: await inBrowser(false, async (browser) => browser.version()),
  };
  const entrants = builds.map((it) => ({ ...it, compressor }));
  const { rows, failures } = await measureAll(options, entrants);

  const targets = options.measures.flatMap((it) => it.targets).map((it) => judge(it, rows));
  const results = { date: new Date(), machine, rounds: options.rounds, rows, targets, failures };
  const file = resolve(options.target, 'bench.json');
  await writeFile(file, `${JSON.stringify(results, null, 2)}\n`);
  console.log(markdown(results, options.contenders));
  console.error(`\nThe samples are in ${file}`);
  if (failures.length > 0) throw new Error(`these have no figures:\n${failures.join('\n')}`);
}

try {
  await main(parseOptions(process.argv.slice(2)));
} catch (error) {
  console.error(`error: ${error.message}`);
  process.exitCode = 1;
}
