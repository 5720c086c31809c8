//! Chooses the entries for the next write, and puts them in the protocol's terms.

use super::{
    journal::{Entry, Op, Stage},
    state::{Batch, Kind, State},
};
use crate::{
    error::{Error, Result},
    prompt::RowId,
    protocol::{Action, Parent, Write},
    schema::{Field, FieldKind},
    shape::{Catalog, Col},
    store::with_unit_of,
    value::Value,
};

/// How often a refused edit is tried again because a later one passed.
const RETRIES: u8 = 5;

impl State {
    /// Whether an entry can be sent now.
    pub(super) fn is_due(&self, entry: &Entry) -> bool {
        if !entry.is_unsent() || entry.is_moot(&self.store) {
            return false;
        }
        match self.store.row(entry.row).and_then(|row| row.owner) {
            _ if !entry.is_add() => self.store.is_live(entry.row),
            Some((owner, _)) if !self.store.is_live(owner) => false,
            _ if !entry.direct => true,
            // With no draft to hold a half-made row, it waits until it could be saved.
            owner => {
                let is_wanted = owner.is_some()
                    || self.store.holds_input(entry.row)
                    || !self.saves.flushes.is_empty();
                is_wanted && self.missing(entry).next().is_none()
            }
        }
    }

    /// The required fields that a new row still lacks.
    pub(super) fn missing<'a>(&'a self, add: &'a Entry) -> impl Iterator<Item = &'a Field> {
        let schema = &add.shape.table.schema;
        let is_needed = move |field: &Field| {
            let is_made_key = field.kind == FieldKind::Guid && schema.key.contains(&field.name);
            let is_asked =
                field.required && !(field.read_only || field.has_default || field.is_parent);
            is_asked
                && !is_made_key
                && !matches!(field.kind, FieldKind::Boolean | FieldKind::Collection)
        };
        let members = add
            .shape
            .members
            .iter()
            .filter(move |member| member.declared && is_needed(&member.field));
        members
            .filter(|member| self.store.shown((add.row, member.col)).is_null())
            .map(|member| &*member.field)
    }

    /// The first due entry, with the edits to the same row that directly follow it.
    pub(super) fn next_batch(&self) -> Option<Batch> {
        let entries = &self.journal.entries;
        let at = entries.iter().position(|entry| self.is_due(entry))?;
        let first = &entries[at];
        let mut taken = vec![first];
        let gathers = first.is_add() && first.gathers;
        let merges = gathers || !(first.alone || matches!(first.op, Op::Remove));
        for next in entries[at + 1..].iter().filter(|entry| merges && entry.is_unsent()) {
            let Some(edit) =
                next.edit().filter(|_| next.row == first.row && next.direct == first.direct)
            else {
                if gathers || next.is_moot(&self.store) { continue } else { break }
            };
            // Rules fire on a change. A value that goes away and comes back has to be seen doing so.
            let comes_back = |earlier: &&Entry| {
                earlier.edit().is_some_and(|e| {
                    e.col == edit.col && (e.before.same(&edit.value) || e.value.same(&edit.value))
                })
            };
            if !gathers && (next.alone || next.stage != first.stage || taken.iter().any(comes_back))
            {
                break;
            }
            taken.push(next);
        }
        let mut values: Vec<(Col, Value)> = Vec::new();
        for edit in taken.iter().filter_map(|entry| entry.edit()) {
            values.retain(|(col, _)| *col != edit.col);
            values.push((edit.col, edit.value.clone()));
        }
        Some(Batch {
            ids: taken.iter().map(|entry| entry.id).collect(),
            row: first.row,
            shape: first.shape.clone(),
            kind: match first.op {
                Op::Add => Kind::Create,
                Op::Set(_) => Kind::Update,
                Op::Remove => Kind::Delete,
            },
            values,
            direct: first.direct,
            replay: taken.iter().all(|entry| entry.stage == Stage::Replay),
        })
    }

    pub(super) fn write_of(&self, batch: &Batch, tables: &Catalog) -> Result<Write> {
        let row = self.store.row(batch.row).ok_or_else(Error::cancelled)?;
        let key_of = |id| {
            self.store.key(id).ok_or_else(|| Error::bad_reply("the server gave the row no key"))
        };
        let action = match (
            batch.kind,
            row.owner.and_then(|(id, col)| Some((id, self.store.row(id)?.table(), col))),
        ) {
            (Kind::Create, Some((id, table, col))) => Action::Create(Some(Parent {
                table: table.clone(),
                key: key_of(id)?,
                collection: table.field(col),
            })),
            (Kind::Create, None) => Action::Create(None),
            (Kind::Update, _) => Action::Update(key_of(batch.row)?),
            (Kind::Delete, _) => Action::Delete(key_of(batch.row)?),
        };
        // A new product or an earlier edit may bring a new unit, which the cell would not know yet.
        let is_reference = |entry: &Entry| {
            entry.edit().is_some_and(|edit| {
                matches!(edit.value, Value::Reference(_)) || edit.value.unit().is_some()
            })
        };
        let knows_units =
            !self.journal.entries.iter().any(|entry| entry.row == batch.row && is_reference(entry));
        let values = batch.values.iter().map(|(col, value)| {
            let field = row.table().field(*col);
            let value = with_unit_of(
                value,
                if knows_units { self.store.confirmed((batch.row, *col)) } else { value },
            );
            let target = tables.target(&field);
            (field, value, target)
        });
        let etag = match batch.direct {
            _ if self.omits_versions => None,
            true => row.etag.clone().filter(|_| batch.kind != Kind::Create),
            false => self.unchecked(batch).and_then(|id| self.store.row(id)?.etag.clone()),
        };
        Ok(Write {
            shape: batch.shape.clone(),
            action,
            values: values.collect(),
            etag,
            in_draft: !batch.direct,
        })
    }

    /// The record whose version an update has to carry, unless the draft has checked it already.
    pub(super) fn unchecked(&self, batch: &Batch) -> Option<RowId> {
        batch.shape.table.schema.version.as_ref().filter(|_| batch.kind == Kind::Update)?;
        let is_top = |id: &RowId| {
            self.store.is(*id, |row| row.owner.is_none() || !row.table().schema.is_child())
        };
        let top = self.store.lineage(batch.row).find(is_top)?;
        let is_saved = self.store.is(top, |row| !row.added && row.etag.is_some());
        (is_saved && !self.open.as_ref()?.checked.contains(&top)).then_some(top)
    }

    /// Queues refused edits again. Their prompts stay until they pass.
    pub(super) fn requeue_refused(&mut self, by_user: bool) {
        self.retry_refused = false;
        let is_again = |entry: &&Entry| match entry.stage {
            Stage::Refused => {
                (by_user || entry.retries < RETRIES) && !self.journal.is_superseded(entry)
            }
            Stage::Unsure => by_user,
            _ => false,
        };
        let ids: Vec<_> =
            self.journal.entries.iter().filter(is_again).map(|entry| entry.id).collect();
        for entry in self.journal.among(&ids) {
            (entry.stage, entry.failures, entry.retries) =
                (Stage::Queued, 0, entry.retries.saturating_add(1));
        }
    }
}
