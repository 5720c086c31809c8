//! What the page shows about itself as a whole: its status, its prompts and its conflicts.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{
    Engine, Handle, Saving,
    journal::{Entry, Op, Stage},
    state::{Conflict, RecoveryState, State, Status, Summary},
};
use crate::{
    error::Error,
    prompt::{RowId, UserPrompt},
    schema::Field,
    store::{Topic, Typed},
    value::Key,
};

impl State {
    /// A new record that nobody has typed in yet is not a change, nor a row that came and went.
    pub(super) fn is_change(&self, entry: &Entry) -> bool {
        !entry.inverse
            && match entry.op {
                Op::Add => !self.is_root(entry.row),
                Op::Remove => self.store.is(entry.row, |row| !row.added || row.doubted),
                Op::Set(_) => true,
            }
    }

    /// The rows with unsaved changes, some more than once.
    pub(super) fn dirty_rows(&self) -> impl Iterator<Item = RowId> {
        let differs = |(cell, typed): &&(_, Typed)| {
            !typed.meaning.as_ref().is_ok_and(|value| value.same(&self.store.shown(*cell)))
        };
        let typed = self.store.typed.iter().filter(differs).map(|(cell, _)| cell.0);
        self.edits().filter(|entry| self.is_change(entry)).map(|entry| entry.row).chain(typed)
    }

    pub(super) fn open_conflicts(&self) -> impl Iterator<Item = &Conflict> {
        self.conflicts.iter().filter(|conflict| !self.store.is_hidden(conflict.row()))
    }

    /// Ties a server's prompt to the row that it names. Rows of two sets can share a key.
    pub(super) fn place(&self, prompt: UserPrompt) -> UserPrompt {
        let Some(key) = prompt.entity.as_deref().map(Key::from_literal) else { return prompt };
        let rank =
            |id: &RowId| (self.field_named(*id, &prompt.source_name).is_none(), !self.is_root(*id));
        match self.store.with_key(&key).min_by_key(rank) {
            Some(row) => self.place_on(UserPrompt { entity: None, ..prompt }, row, None),
            None => prompt,
        }
    }

    /// Ties a prompt to the row that was written, unless it names another, and to `field` if it names none.
    pub(super) fn place_on(
        &self,
        mut prompt: UserPrompt,
        row: RowId,
        field: Option<&Field>,
    ) -> UserPrompt {
        let key = self.store.key(row).map(|key| key.to_string());
        if prompt.entity.is_some() && prompt.entity != key && self.store.is_live(row) {
            return self.place(prompt);
        }
        let named =
            self.field_named(row, &prompt.source_name).or(field.map(|field| field.name.clone()));
        (prompt.row, prompt.entity, prompt.source_name) =
            (Some(row), key, named.unwrap_or(prompt.source_name));
        prompt
    }

    /// A foreign key stands for its reference.
    fn field_named(&self, row: RowId, name: &str) -> Option<String> {
        let schema = &self.store.row(row)?.table().schema;
        let reference =
            schema.fields().find(|field| field.foreign_key.iter().any(|(local, _)| local == name));
        reference.or_else(|| schema.field(name)).map(|field| field.name.clone())
    }

    pub(super) fn required(&self, row: RowId, field: &Field) -> UserPrompt {
        self.place_on(
            UserPrompt { kind: "Required".into(), ..UserPrompt::error("A value is required.") },
            row,
            Some(field),
        )
    }

    pub(super) fn input_prompts(&self, only_flagged: bool) -> impl Iterator<Item = UserPrompt> {
        self.store.typed.iter().filter(move |(_, typed)| typed.flagged || !only_flagged).filter_map(
            |((row, col), typed)| {
                let prompt = UserPrompt {
                    kind: "InvalidInput".into(),
                    ..UserPrompt::error(typed.meaning.as_ref().err()?)
                };
                Some(self.place_on(prompt, *row, Some(&typed.shape.table.field(*col))))
            },
        )
    }

    pub(super) fn refusals(&self) -> impl Iterator<Item = UserPrompt> {
        let stands = |entry: &&Entry| {
            !(entry.refusal.is_empty()
                || entry.is_moot(&self.store)
                || self.journal.is_superseded(entry))
        };
        let is_filled = |prompt: &&UserPrompt| {
            let cell = prompt.row.and_then(|id| {
                Some((id, self.store.row(id)?.table().find(&prompt.source_name)?.0))
            });
            prompt.kind == "Required" && cell.is_some_and(|cell| !self.store.shown(cell).is_null())
        };
        self.journal
            .entries
            .iter()
            .filter(stands)
            .flat_map(|entry| &entry.refusal)
            .filter(move |prompt| !is_filled(prompt))
            .cloned()
    }

    fn status(&self, dirty: bool) -> Status {
        let saves = &self.saves;
        let direct =
            |test: &dyn Fn(&Entry) -> bool| self.edits().any(|entry| entry.direct && test(entry));
        match () {
            () if self.open_conflicts().next().is_some() => Status::Conflict,
            () if saves.unknown.is_some()
                && !saves.is_committing()
                && (dirty || self.doubt.is_some()) =>
            {
                Status::Unknown
            }
            () if self.health.trouble.is_some() => Status::Offline,
            () if saves.is_committing() || direct(&|entry| self.is_due(entry)) => Status::Saving,
            () if saves.rejected || saves.failure.is_some() => Status::Rejected,
            () if direct(&|entry| {
                entry.stage == Stage::Refused && !self.journal.is_superseded(entry)
            }) =>
            {
                Status::Rejected
            }
            () if dirty => Status::Dirty,
            () if saves.saved => Status::Saved,
            () => Status::Clean,
        }
    }

    /// Works out the summary and the prompts, and notes whether either changed.
    pub(super) fn summarise(&mut self) {
        let edits = self
            .dirty_rows()
            .fold((0, 0_u32), |(count, sum), row| (count + 1, sum.wrapping_add(row.0)));
        let with_mine = |conflict: &Conflict| {
            let mut conflict = conflict.clone();
            conflict.mine = self.store.shown(conflict.cell);
            conflict
        };
        let conflicts: Vec<_> = self.open_conflicts().map(with_mine).collect();
        // Beside a conflict, the last Save's failure would read as its cause.
        let failure = self.saves.failure.clone().filter(|_| conflicts.is_empty());
        let summary = Summary {
            status: self.status(edits.0 > 0),
            error: self.saves.unknown.clone().or(self.health.trouble.clone()).or(failure),
            dirty: edits.0 > 0,
            edits,
            busy: !self.at_rest
                || (!self.health.halted
                    && self
                        .edits()
                        .any(|entry| entry.stage == Stage::Queued && self.is_due(entry))),
            active: self.active,
            draft: self.open.as_ref().map(|open| open.draft.id.clone()),
            can_undo: self.can_undo(),
            can_redo: self.can_redo(),
            conflicts,
            recovery: self.offers.state(),
        };
        if summary != self.summary {
            self.summary = summary;
            self.store.changed.push(Topic::Status);
        }
        let server = self.notices.iter().chain(&self.prompts).chain(&self.lost_edits).cloned();
        let mut seen = FxHashSet::default();
        let mut prompts: Vec<_> =
            self.input_prompts(true).chain(self.refusals()).chain(server).collect();
        prompts.retain(|prompt| {
            let is_new = seen.insert((prompt.row, prompt.source_name.clone(), prompt.text.clone()));
            is_new && prompt.row.is_none_or(|row| !self.store.is_hidden(row))
        });
        if *prompts != *self.shown_prompts {
            self.shown_prompts = prompts.into();
            self.store.changed.push(Topic::Prompts);
        }
    }
}

impl Engine {
    fn summary<T>(&self, read: impl FnOnce(&Summary) -> T) -> T {
        self.track(Topic::Status);
        read(&self.state().summary)
    }

    /// Where the edits stand.
    pub fn status(&self) -> Status {
        self.summary(|summary| summary.status)
    }

    /// The cause of an offline or unknown status, or of a save that failed with no prompts.
    pub fn error(&self) -> Option<Error> {
        self.summary(|summary| summary.error.clone())
    }

    /// Whether there are unsaved changes, typed text included.
    pub fn is_dirty(&self) -> bool {
        self.summary(|summary| summary.dirty)
    }

    /// Whether a record, or a row that it leads to, has unsaved changes.
    pub fn is_record_dirty(&self, handle: Handle) -> bool {
        let (true, Some(row)) = (self.is_dirty(), self.row_id(handle)) else { return false };
        let state = self.state();
        let rows = state.store.reach(vec![row]);
        state.dirty_rows().any(|row| rows.contains(&row))
    }

    /// Whether anything is being sent or read, the long poll aside.
    pub fn is_busy(&self) -> bool {
        self.summary(|summary| summary.busy)
    }

    /// Whether edits wait for a commit, rather than saving at once.
    pub fn stages_edits(&self) -> bool {
        self.summary(|summary| summary.active) || self.state().saving == Saving::Auto
    }

    /// The server's id for the current draft.
    pub fn workflow_id(&self) -> Option<String> {
        self.summary(|summary| summary.draft.clone())
    }

    /// Whether there is an edit to undo.
    pub fn can_undo(&self) -> bool {
        self.summary(|summary| summary.can_undo)
    }

    /// Whether there is an undone edit to make again.
    pub fn can_redo(&self) -> bool {
        self.summary(|summary| summary.can_redo)
    }

    /// The conflicts that wait for the user's choice.
    pub fn conflicts(&self) -> Vec<Conflict> {
        self.summary(|summary| summary.conflicts.clone())
    }

    /// Whether stored edits are on offer.
    pub fn recovery(&self) -> RecoveryState {
        self.summary(|summary| summary.recovery)
    }

    /// Every prompt: invalid input, refused edits and the server's own.
    pub fn prompts(&self) -> Rc<[UserPrompt]> {
        self.track(Topic::Prompts);
        self.state().shown_prompts.clone()
    }
}
