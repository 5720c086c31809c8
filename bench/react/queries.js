import { queryOptions, useMutation, useQueryClient } from '@tanstack/react-query';

import { patch, readHeader, readLines } from '../common/service.js';

/** @import { Row } from '../common/fields.js' */
/** @typedef {(edit: {id: string, changes: Row}) => void} Save */

export const headerQuery = queryOptions({
  queryKey: ['order', 'header'],
  queryFn: ({ signal }) => readHeader(signal),
});

export const linesQuery = queryOptions({
  queryKey: ['order', 'lines'],
  queryFn: ({ signal }) => readLines(signal),
});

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
  const { queryKey } = linesQuery;
  return useMutation({
    scope,
    mutationFn: ({ id, changes }) =>
      patch(client.getQueryData(queryKey).find((line) => line.Id === id), changes),
    onSuccess(saved) {
      client.setQueryData(queryKey, (lines) =>
        lines.map((line) => (line.Id === saved.Id ? { ...line, ...saved } : line)),
      );
      client.invalidateQueries(headerQuery);
    },
  }).mutate;
}
