import { useQuery } from '@tanstack/react-query';
import { useVirtualizer } from '@tanstack/react-virtual';
import { memo, useRef } from 'react';

import { COLUMNS, OVERSCAN, ROW_HEIGHT } from '../common/fields.js';
import { linesQuery, useSaveLine } from './queries.js';
import { useRowForm } from './useRowForm.jsx';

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
  const { data: lines = [] } = useQuery(linesQuery);
  const save = useSaveLine();
  const scroller = useRef(null);
  const virtualizer = useVirtualizer({
    count: lines.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: OVERSCAN,
  });
  return (
    <div role="grid" aria-rowcount={lines.length + 1}>
      <div className="row" role="row" aria-rowindex={1}>
        {COLUMNS.map(({ path, label }) => (
          <div key={path} role="columnheader">{label}</div>
        ))}
      </div>
      <div className="scroll" ref={scroller}>
        <div className="lines" style={{ height: virtualizer.getTotalSize() }}>
          {virtualizer.getVirtualItems().map(({ index, start }) => (
            <Line key={lines[index].Id} line={lines[index]} index={index} start={start} save={save} />
          ))}
        </div>
      </div>
    </div>
  );
}
