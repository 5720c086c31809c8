// The command line.

import { parseArgs } from 'node:util';

import { CONTENDERS } from './contenders.js';
import { MEASURES } from './measures/index.js';

/**
 * @typedef {object} Options
 * @property {import('./contenders.js').Contender[]} contenders The pages to compare.
 * @property {import('./results.js').Measure[]} measures What to measure.
 * @property {number} rounds How often to repeat each timing.
 * @property {string} server The address of a reference server with the test API.
 * @property {string} target The folder for builds and results.
 */

/**
 * @template {{name: string}} T
 * @param {T[]} all What can be picked.
 * @param {string} option The option's name.
 * @param {string} [list] Names, separated by commas.
 * @returns {T[]} Those named, or all.
 */
function pick(all, option, list) {
  const known = all.map(({ name }) => name);
  const names = list?.split(',') ?? known;
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new Error(`${option} takes ${known.join(', ')}; not \`${unknown}\``);
  return all.filter(({ name }) => names.includes(name));
}

/**
 * @param {string[]} args The arguments.
 * @returns {Options} What they ask for.
 */
export function parseOptions(args) {
  const names = ['only', 'measures', 'rounds', 'server', 'target'];
  const options = Object.fromEntries(names.map((name) => [name, { type: 'string' }]));
  const { only, measures, rounds = '3', server, target } = parseArgs({ args, options }).values;
  if (!/^[1-9]\d*$/.test(rounds)) throw new Error(`--rounds takes a number from 1, not \`${rounds}\``);
  if (!server || !target) throw new Error('--server and --target are missing; use `cargo xtask bench`');
  const picked = pick(MEASURES, '--measures', measures);
  const takesPart = (contender) => picked.some(({ name }) => contender.measures.includes(name));
  const contenders = pick(CONTENDERS, '--only', only).filter(takesPart);
  if (contenders.length === 0) throw new Error(`none of ${only} takes part in ${measures}`);
  return { contenders, measures: picked, rounds: Number(rounds), server, target };
}
