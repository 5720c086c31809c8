// What a count of requests is made of.

/**
 * @param {string[]} requests The method and path of each.
 * @returns {string} How many there are of each kind.
 */
export function tally(requests) {
  const counts = new Map();
  for (const request of requests) {
    const kind = request.replace(/ \/sandbox\/\w+\/(.*odata\/)?/, ' ').replaceAll(/\(.*?\)/g, '(…)');
    counts.set(kind, (counts.get(kind) ?? 0) + 1);
  }
  return [...counts].map(([kind, count]) => `${count} ${kind}`).join(', ') || 'none';
}
