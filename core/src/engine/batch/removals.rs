//! Keeps the user from deleting a change of someone else's that they never saw.
//!
//! Save sends the ETags that it has just read, so it is the values that have to tell.

use rustc_hash::{FxHashMap, FxHashSet};

use super::messages;
use crate::{
    engine::parts::Parts,
    model::{
        edit::Op,
        prompt::{RowId, UserPrompt},
        shape::{Col, Shape},
        value::Value,
    },
    store::Store,
};

/// What each removed row last showed of its saved values.
#[derive(Default)]
pub(super) struct Removals(FxHashMap<RowId, Vec<(Col, Value)>>);

impl Removals {
    /// `is_sure`: no batch of the user's own may be changing the row.
    pub fn note(&mut self, row: RowId, shape: &Shape, is_sure: bool, store: &Store) {
        let inputs =
            shape.members.iter().filter(|member| member.declared && !member.field.read_only);
        let seen = inputs
            .filter(|_| is_sure && store.is_saved(row) && store.was_read(row))
            .map(|it| (it.col, store.base((row, it.col)).saved));
        self.0.insert(row, seen.collect());
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// Brings back the rows whose saved values are others now, and says so.
    pub fn spare(
        &self,
        Parts { journal, store, .. }: &mut Parts,
        present: &FxHashSet<RowId>,
    ) -> Vec<UserPrompt> {
        let has_changed = |row: &RowId| {
            self.0
                .get(row)
                .into_iter()
                .flatten()
                .any(|(col, seen)| !store.confirmed((*row, *col)).same(seen))
        };
        let removed = journal.staged(store).into_iter().filter(|(_, op)| **op == Op::Remove);
        let rows: Vec<_> = removed
            .map(|(row, _)| row)
            .filter(|row| present.contains(row))
            .filter(has_changed)
            .collect();
        let spare = |row| {
            journal.spare(row, store);
            messages::changed(row, store)
        };
        rows.into_iter().map(spare).collect()
    }
}
