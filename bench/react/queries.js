import { queryOptions, useMutation, useQueryClient } from '@tanstack/react-query';

import { patch, readHeader, readLines } from '../common/service.js';

/** @import { Row } from '../common/fields.js' */
/** @typedef {(edit: {id: string, changes: Row}) => void} Save */

export const headerQuery = queryOptions({
  queryKey: ['order', 'header'],
  queryFn: ({ signal }) => readHeader(signal),
});

const isWhole = new URLSearchParams(location.search).has('whole');
const everyPage = { queryKey: ['order', 'lines'] };

/** How many lines one query holds. */
export const PAGE_SIZE = isWhole ? Infinity : 50;

/**
 * @param {number} page A page's number, from 0.
 * @returns {import('@tanstack/react-query').UseQueryOptions} Its lines, and the count of all.
 */
export function pageQuery(page) {
  const range = isWhole ? undefined : { skip: page * PAGE_SIZE, top: PAGE_SIZE };
  return queryOptions({
    queryKey: [...everyPage.queryKey, page],
    queryFn: ({ signal }) => readLines(signal, range),
  });
}

// Writes in one scope go one at a time, so each finds the ETag that the one before left.
const scope = { id: 'order' };

/** @returns {Save} Sends an edit of the header. */
export function useSaveHeader() {
  const client = useQueryClient();
  const { queryKey } = headerQuery;
  return useMutation({
    scope,
    mutationFn: ({ changes }) => patch(client.getQueryData(queryKey), changes),
    onSuccess: (saved) => client.setQueryData(queryKey, (header) => ({ ...header, ...saved })),
  }).mutate;
}

/** @returns {Save} Sends an edit of a line, then reads the order's total again. */
export function useSaveLine() {
  const client = useQueryClient();
  const cached = () => client.getQueriesData(everyPage).flatMap(([, page]) => page?.lines ?? []);
  return useMutation({
    scope,
    mutationFn: ({ id, changes }) => patch(cached().find((line) => line.Id === id), changes),
    onSuccess(saved) {
      const merge = (line) => (line.Id === saved.Id ? { ...line, ...saved } : line);
      client.setQueriesData(everyPage, (page) => page && { ...page, lines: page.lines.map(merge) });
      client.invalidateQueries(headerQuery);
    },
  }).mutate;
}
