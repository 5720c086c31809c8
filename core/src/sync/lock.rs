//! Whether a row belongs to a document that can no longer be edited.

use super::{Engine, Handle, state::State};
use crate::{prompt::RowId, schema::Lock, store::Topic};

impl State {
    pub(super) fn lock(&self, id: RowId, track: &dyn Fn(Topic)) -> Option<Lock> {
        self.store.lineage(id).find_map(|id| {
            let table = self.store.row(id)?.table();
            table.schema.lock.fields.iter().find_map(|name| {
                let (col, field) = table.find(name)?;
                track(Topic::Cell(id, col));
                table.schema.lock.judge(&field, self.store.confirmed((id, col)))
            })
        })
    }
}

impl Engine {
    /// Why the record can't be edited, if it or the document that it belongs to is locked.
    pub fn lock(&self, handle: Handle) -> Option<Lock> {
        let row = self.row_id(handle)?;
        self.state().lock(row, &|topic| self.track(topic))
    }
}
