import { useQuery, useQueryClient } from '@tanstack/react-query';

import { HEADER } from '../common/fields.js';
import { Grid } from './Grid.jsx';
import { headerQuery, useSaveHeader } from './queries.js';
import { useRowForm } from './useRowForm.jsx';

/** @returns {import('react').ReactNode} The header and the lines. */
export function OrderPage() {
  const client = useQueryClient();
  return (
    <main>
      <button onClick={() => client.invalidateQueries({ queryKey: ['order'] })}>Refresh</button>
      <Header />
      <Grid />
    </main>
  );
}

/** @returns {import('react').ReactNode} The header, once it is read. */
function Header() {
  const { data } = useQuery(headerQuery);
  return data && <HeaderForm order={data} />;
}

/**
 * @param {object} props The properties.
 * @param {import('../common/fields.js').Row} props.order The server's values.
 * @returns {import('react').ReactNode} The header's fields.
 */
function HeaderForm({ order }) {
  const control = useRowForm(HEADER, order, useSaveHeader());
  return (
    <div className="header">
      {HEADER.map((field) => (
        <label key={field.path}>
          {field.label}
          <span data-path={field.path}>{control(field)}</span>
        </label>
      ))}
    </div>
  );
}
