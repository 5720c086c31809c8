// Samples, their statistics, and the targets that they are held to.

/** @import { Trial } from './screen.js' */

/**
 * @typedef {object} Measure
 * @property {string} name Its name in `--measures`.
 * @property {number[]} sizes The numbers of lines to run it at.
 * @property {boolean} [once] One round is enough, because it counts rather than times.
 * @property {boolean} [seedsOrders] Each run makes its own orders, so its trial has none.
 * @property {boolean} [uncapped] It runs with no limit on the frame rate.
 * @property {Record<string, {label: string, unit: string}>} figures What it measures, by name.
 * @property {(trial: Trial) => Promise<Record<string, number[]>>} run Gives samples of the figures.
 * @property {Target[]} targets What our pages are held to.
 */

/** @typedef {[figure: string, lines: number, contender?: string]} Place */

/**
 * @typedef {object} Target
 * @property {string} label What is compared.
 * @property {Place} of A figure; the contender is `ours` unless named.
 * @property {Place} [over] The figure to divide it by.
 * @property {'median' | 'max'} [statistic] What to compare, if not the median.
 * @property {number} [atMost] The highest value that holds.
 * @property {number} [below] The lowest value that misses.
 * @property {number} [exactly] The only value that holds.
 */

/** @typedef {{median: number, q1: number, q3: number, max: number, samples: number[]}} Summary */
/** @typedef {{figure: string, label: string, unit: string, lines: number, contenders: Record<string, Summary>}} Row */
/** @typedef {Target & {value: number | null, holds: boolean | null}} Verdict */

/**
 * @param {number[]} samples At least one sample.
 * @returns {Summary} Their quartiles.
 */
export function summarize(samples) {
  const sorted = samples.toSorted((a, b) => a - b);
  const quantile = (share) => {
    const at = (sorted.length - 1) * share;
    const [low, high] = [sorted[Math.floor(at)], sorted[Math.ceil(at)]];
    return low + (high - low) * (at % 1);
  };
  return { median: quantile(0.5), q1: quantile(0.25), q3: quantile(0.75), max: quantile(1), samples };
}

/**
 * @param {Target} target A target.
 * @param {Row[]} rows The results.
 * @returns {Verdict} The target with its outcome, which is null if a figure was not measured.
 */
export function judge(target, rows) {
  const { of, over, statistic = 'median', atMost = Infinity, below = Infinity, exactly } = target;
  const find = ([figure, lines, contender = 'ours']) =>
    rows.find((row) => row.figure === figure && row.lines === lines)?.contenders[contender]?.[statistic];
  const value = find(of) / (over ? find(over) : 1);
  if (Number.isNaN(value)) return { ...target, value: null, holds: null };
  return { ...target, value, holds: value <= atMost && value < below && value === (exactly ?? value) };
}
