// The results as Markdown.

/** @import { Contender } from './contenders.js' */
/** @import { Row, Summary, Verdict } from './results.js' */

const number = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 3 }).format;

/**
 * @param {string[]} head The headings.
 * @param {string[][]} body The rows.
 * @returns {string} A table that also lines up in a terminal.
 */
function table(head, body) {
  const widths = head.map((_, at) => Math.max(3, ...[head, ...body].map((row) => row[at].length)));
  const line = (cells) => `| ${cells.map((cell, at) => cell.padEnd(widths[at])).join(' | ')} |`;
  return [head, widths.map((width) => '-'.repeat(width)), ...body].map(line).join('\n');
}

/**
 * @param {Summary | undefined} summary A contender's samples.
 * @param {Summary | undefined} ours Ours, if the contender is a peer.
 * @returns {string} The median, the quartiles where they differ, and the ratio to ours.
 */
function describe(summary, ours) {
  if (!summary) return '–';
  const [median, q1, q3] = [summary.median, summary.q1, summary.q3].map(number);
  const spread = q1 === q3 ? '' : ` (${q1}–${q3})`;
  const hasRatio = ours?.median > 0 && summary.median > 0;
  return median + spread + (hasRatio ? `, ${number(summary.median / ours.median)}×` : '');
}

/**
 * @param {Row[]} rows The results.
 * @param {Contender[]} contenders The columns of one table.
 * @returns {string} That table, with the rows that any of them has a figure in.
 */
function figures(rows, contenders) {
  const body = rows
    .filter((row) => contenders.some(({ name }) => name in row.contenders))
    .map(({ label, unit, lines, contenders: by }) => [
      unit ? `${label}, ${unit}` : label,
      lines.toLocaleString('en-US'),
      ...contenders.map(({ name, rival }) => describe(by[name], by[rival])),
    ]);
  return table(['Measure', 'Lines', ...contenders.map(({ title }) => title)], body);
}

/**
 * @param {Verdict} verdict A target with its outcome.
 * @returns {string[]} Its row.
 */
function verdictRow({ label, atMost, below, exactly, value, holds }) {
  const limits = Object.entries({ '≤': atMost, '<': below, '=': exactly });
  const [sign, limit] = limits.find(([, it]) => it !== undefined);
  const outcome = holds === null ? ['–', 'not measured'] : [number(value), holds ? 'yes' : '**no**'];
  return [label, `${sign} ${number(limit)}`, ...outcome];
}

/**
 * @param {{machine: object, rounds: number, rows: Row[], targets: Verdict[]}} results A run.
 * @param {Contender[]} contenders Those that took part.
 * @returns {string} The figures, the targets and the machine.
 */
export function markdown({ machine, rounds, rows, targets }, contenders) {
  const tables = [...new Set(contenders.map((it) => it.table))].flatMap((heading) => [
    `### ${heading}`,
    figures(rows, contenders.filter((it) => it.table === heading)),
  ]);
  const { cpu, cores, memoryGiB, system, browser } = machine;
  return [
    ...tables,
    "Each cell is the median, the quartiles, and the peer's median as a multiple of ours.",
    '### Targets',
    table(['Target', 'Limit', 'Measured', 'Holds'], targets.map(verdictRow)),
    `${cpu}, ${cores} cores, ${memoryGiB} GiB, ${system}; Chromium ${browser}; rounds: ${rounds}.`,
  ].join('\n\n');
}
