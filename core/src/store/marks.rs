//! What a service with stored drafts has said of each row.

use std::rc::Rc;

use super::{Store, Topic};
use crate::model::{marks::Marks, prompt::RowId, schema::Lock};

impl Store {
    pub fn marks(&self, id: RowId) -> Option<&Rc<Marks>> {
        self.rows.get(&id)?.marks.as_ref()
    }

    /// Messages that were not read stay as they were.
    pub fn set_marks(&mut self, id: RowId, marks: Option<Rc<Marks>>) {
        let (Some(row), Some(mut marks)) = (self.rows.get_mut(&id), marks) else { return };
        let old = row.marks.take().unwrap_or_default();
        if marks.messages.is_none() && old.messages.is_some() {
            Rc::make_mut(&mut marks).messages = old.messages.clone();
        }
        row.is_taken_over &= old.lock == marks.lock;
        self.markings += u32::from(old.messages != marks.messages);
        self.changed.extend((old.lock != marks.lock).then_some(Topic::Row(id)));
        row.marks = Some(marks);
    }

    /// Grows whenever a row's messages change.
    pub fn markings(&self) -> u32 {
        self.markings
    }

    /// The rows that have messages, each with their JSON.
    pub fn messages(&self) -> impl Iterator<Item = (RowId, &str)> {
        self.rows
            .iter()
            .filter_map(|(id, row)| Some((*id, row.marks.as_ref()?.messages.as_deref()?)))
    }

    pub(super) fn marked_lock(&self, id: RowId, track: &dyn Fn(Topic)) -> Option<Lock> {
        let row = self.rows.get(&id).filter(|row| row.shape.table.schema.draft_root().is_some())?;
        track(Topic::Row(id));
        row.marks.as_ref()?.lock.clone().filter(|_| !row.is_taken_over)
    }

    /// Lifts the lock of a draft that someone else left, for as long as nothing else is said of it.
    pub fn take_over(&mut self, id: RowId) {
        let is_left = self.marks(id).is_some_and(|it| matches!(it.lock, Some(Lock::Unsaved(_))));
        self.edit_row(id, |row| row.is_taken_over = is_left);
        self.announce(Topic::Row(id));
    }

    pub fn is_taken_over(&self, id: RowId) -> bool {
        self.rows.get(&id).is_some_and(|row| row.is_taken_over)
    }
}
