import { useMemo } from 'react';
import { useForm } from 'react-hook-form';

import { format, parse } from '../common/fields.js';

/** @import { Field, Row } from '../common/fields.js' */

/**
 * One form for each row on screen, so that rows out of view cost no form state.
 * @param {Field[]} fields The row's fields.
 * @param {Row} row The server's values.
 * @param {import('./queries.js').Save} save Sends an edit.
 * @returns {(field: Field) => import('react').ReactNode} Gives a field's input or text.
 */
export function useRowForm(fields, row, save) {
  const values = useMemo(
    () => Object.fromEntries(fields.filter((it) => it.editable).map((it) => [it.path, format(it, row)])),
    [fields, row],
  );
  const { register, resetField, formState } = useForm({
    values,
    resetOptions: { keepDirtyValues: true },
  });
  const { dirtyFields } = formState;

  return (field) => {
    const { path, kind, editable } = field;
    if (!editable) return format(field, row);
    const onBlur = ({ target }) => {
      if (!dirtyFields[path]) return;
      save({ id: row.Id, changes: { [path]: parse(field, target.value) } });
      resetField(path, { defaultValue: target.value });
    };
    const type = kind === 'date' ? 'date' : 'text';
    return <input type={type} aria-label={field.label} {...register(path, { onBlur })} />;
  };
}
