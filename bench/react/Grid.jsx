import { useQueries, useQuery } from '@tanstack/react-query';
import { useVirtualizer } from '@tanstack/react-virtual';
import { memo, useRef } from 'react';

import { COLUMNS, OVERSCAN, ROW_HEIGHT } from '../common/fields.js';
import { PAGE_SIZE, pageQuery, useSaveLine } from './queries.js';
import { useRowForm } from './useRowForm.jsx';

const pageOf = (index) => Math.floor(index / PAGE_SIZE);

const Line = memo(({ line, index, start, save }) => {
  const control = useRowForm(COLUMNS, line, save);
  const style = { transform: `translateY(${start}px)` };
  return (
    <div className="row" role="row" data-row="" aria-rowindex={index + 2} style={style}>
      {COLUMNS.map((field) => (
        <div key={field.path} role="gridcell" data-path={field.path}>
          {control(field)}
        </div>
      ))}
    </div>
  );
});

/** @returns {import('react').ReactNode} The lines in view. */
export function Grid() {
  // The first page is always read, since the virtualizer needs its count to say which others show.
  const first = useQuery(pageQuery(0));
  const count = first.data?.count ?? 0;
  const save = useSaveLine();
  const scroller = useRef(null);
  const virtualizer = useVirtualizer({
    count,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: OVERSCAN,
  });
  const items = virtualizer.getVirtualItems();
  const later = [...new Set(items.map(({ index }) => pageOf(index)))].filter((page) => page > 0);
  const pages = [first, ...useQueries({ queries: later.map(pageQuery) })];
  const lineAt = (index) => pages[later.indexOf(pageOf(index)) + 1].data?.lines[index % PAGE_SIZE];
  return (
    <div role="grid" aria-rowcount={count + 1}>
      <div className="row" role="row" aria-rowindex={1}>
        {COLUMNS.map(({ path, label }) => (
          <div key={path} role="columnheader">{label}</div>
        ))}
      </div>
      <div className="scroll" ref={scroller}>
        <div className="lines" style={{ height: virtualizer.getTotalSize() }}>
          {items.map(({ index, start }) => {
            const line = lineAt(index);
            return line && <Line key={line.Id} line={line} index={index} start={start} save={save} />;
          })}
        </div>
      </div>
    </div>
  );
}
