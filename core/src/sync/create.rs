//! Makes sure that a row is created at most once, also when the reply is lost.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use uuid::Uuid;

use super::{
    Engine,
    draft::Via,
    journal::Stage,
    state::{Batch, Kind, LostCreate},
};
use crate::{
    change::RowData,
    error::{ErrorKind, Result},
    prompt::UserPrompt,
    protocol::{Write, Written, options::Depth},
    schema::{Field, FieldKind},
    shape::Table,
    value::{Key, Value},
};

enum Finding {
    Made(RowData),
    NotMade,
    CannotTell,
}

impl Engine {
    /// The GUID key that the client may choose for a new row of this table.
    pub(super) fn client_key_field<'a>(&self, table: &'a Table) -> Option<&'a Arc<Field>> {
        let [name] = &table.schema.key[..] else { return None };
        let is_key = |field: &&Arc<Field>| field.name == *name && field.kind == FieldKind::Guid;
        table.schema.fields.iter().find(is_key).filter(|field| self.wire().takes_client_key(field))
    }

    pub(super) fn new_guid(&self) -> Uuid {
        uuid::Builder::from_random_bytes(self.0.platform.random().to_le_bytes()).into_uuid()
    }

    /// Every attempt to create one row carries the same key.
    pub(super) fn give_key(&self, batch: &Batch, write: &mut Write) {
        let is_given =
            |field: &&Arc<Field>| write.values.iter().any(|(known, ..)| known.name == field.name);
        let field = self.client_key_field(&batch.shape.table).filter(|field| !is_given(field));
        let (Kind::Create, Some(field)) = (batch.kind, field) else { return };
        let known = self
            .state()
            .store
            .key(batch.row)
            .and_then(|key| Uuid::try_parse(key.as_literal()).ok());
        let guid = known.unwrap_or_else(|| self.new_guid());
        self.update(|state| state.store.set_key(batch.row, Key::from_literal(&guid.to_string())));
        write.values.insert(0, (field.clone(), Value::Guid(guid), None));
    }

    pub(super) async fn settle_create(&self) -> Result<()> {
        let Some(lost) = self.state().lost_create.clone() else { return Ok(()) };
        let finding = match self.look_for(&lost).await {
            Err(error)
                if error.is_transient()
                    || matches!(error.kind(), ErrorKind::Cancelled | ErrorKind::Unauthorized) =>
            {
                return Err(error);
            }
            finding => finding.unwrap_or(Finding::CannotTell),
        };
        if self.update(|state| state.lost_create.take()).is_none() {
            return Ok(());
        }
        let LostCreate { batch, cause, prompts } = lost;
        match finding {
            Finding::Made(row) => {
                let prompts =
                    if prompts.is_empty() { self.state().prompts.clone() } else { prompts };
                let objected = prompts.iter().any(UserPrompt::is_error) || !cause.is_transient();
                let objection = (!prompts.iter().any(UserPrompt::is_error) && objected)
                    .then(|| UserPrompt::error("The server did not take this value."));
                self.accept(
                    &batch,
                    Written {
                        etag: row.etag.clone(),
                        row: Some(row),
                        prompts,
                        objected,
                        objection,
                    },
                );
                // Its prompts went with the reply, and only another write brings them.
                self.update(|state| state.mark_roots_stale(Depth::Whole));
            }
            // The server answered, so the same request would only get the same answer.
            Finding::NotMade if !cause.is_transient() => {
                let error = if prompts.is_empty() { cause } else { cause.with_prompts(prompts) };
                self.update(|state| state.refuse(&batch, &error))?;
            }
            Finding::NotMade => {}
            Finding::CannotTell if batch.direct => self.update(|state| {
                let unknown = cause
                    .with_kind(ErrorKind::OutcomeUnknown)
                    .context("the new record may have been saved");
                for entry in state.journal.among(&batch.ids) {
                    entry.stage = if entry.is_add() { Stage::Unsure } else { entry.stage };
                    entry.finish(Err(unknown.clone()));
                }
                state.saves.unknown = Some(unknown);
            }),
            Finding::CannotTell => self.update(|state| {
                if !cause.is_transient() {
                    let _ = state.refuse(&batch, &cause.with_prompts(prompts));
                }
                state.rebuild();
            }),
        }
        Ok(())
    }

    /// Reads the row by its key, or else looks for a stranger among its siblings.
    async fn look_for(&self, LostCreate { batch, cause, prompts }: &LostCreate) -> Result<Finding> {
        let (via, table) = (if batch.direct { Via::Aside } else { Via::Draft }, &batch.shape.table);
        let sent = |name: &String| {
            batch
                .values
                .iter()
                .find(|(col, _)| table.field(*col).name == *name)
                .map(|(_, v)| v.clone())
        };
        let typed_key = table.schema.key.iter().map(sent).collect::<Option<Vec<_>>>();
        let client_key =
            self.client_key_field(table).and_then(|_| self.state().store.key(batch.row));
        // A key that the user typed may be that of an older record.
        let is_ours = |row: &RowData| {
            batch
                .values
                .iter()
                .all(|(col, value)| row.cell(*col).is_none_or(|kept| kept.same(value)))
        };
        if let Some(key) = typed_key
            .as_ref()
            .and_then(|values| Key::from_values(&table.schema, values).ok())
            .or(client_key)
        {
            return Ok(match self.find_record(via, &batch.shape, &key, Depth::Row).await? {
                Some(row) if typed_key.is_none() || is_ours(&row) => Finding::Made(row),
                _ => Finding::NotMade,
            });
        }
        let owner = {
            let store = &self.state().store;
            let owner = store.row(batch.row).and_then(|row| row.owner);
            owner.and_then(|(id, col)| {
                Some((store.row(id)?.shape.only(col, &batch.shape), store.key(id)?))
            })
        };
        let is_staged = !(batch.direct || cause.is_transient());
        let Some((shape, key)) = owner else {
            return if is_staged {
                self.look_in_set(batch, prompts).await
            } else {
                Ok(Finding::CannotTell)
            };
        };
        let siblings = self
            .read_record(via, &shape, &key, Depth::Whole)
            .await?
            .lists
            .into_iter()
            .flat_map(|(_, list)| list.rows);
        let mut strangers: Vec<_> =
            siblings.filter(|row| self.state().store.find(table, &row.key).is_none()).collect();
        // What is there outside the draft as well, someone else saved.
        if let ([row], false) = (&strangers[..], batch.direct)
            && self.find_record(Via::Saved, &batch.shape, &row.key, Depth::Row).await?.is_some()
        {
            strangers.clear();
        }
        Ok(match strangers.pop() {
            None if cause.may_still_run() => Finding::CannotTell,
            None => Finding::NotMade,
            Some(row)
                if strangers.is_empty()
                    && (is_ours(&row) || is_staged)
                    && !(batch.direct && batch.values.is_empty()) =>
            {
                Finding::Made(row)
            }
            Some(_) => Finding::CannotTell,
        })
    }

    /// Finds a staged record that has no owner to be listed under: it is in the draft, not saved
    /// and not on the page. A prompt may name it; otherwise the set's keys are compared.
    async fn look_in_set(&self, batch: &Batch, prompts: &[UserPrompt]) -> Result<Finding> {
        let (shape, table) = (&batch.shape, &batch.shape.table);
        let named = prompts.iter().filter_map(|prompt| Some(Key::from_literal(prompt.entity()?)));
        let mut keys: Vec<_> = named.collect();
        for is_last_resort in [false, true] {
            if is_last_resort {
                let saved: FxHashSet<_> =
                    self.read_keys(Via::Saved, shape, "").await?.into_iter().collect();
                keys = self.read_keys(Via::Draft, shape, "").await?;
                keys.retain(|key| !saved.contains(key));
            }
            for key in &keys {
                if self.state().store.find(table, key).is_none()
                    && let Some(row) = self.find_record(Via::Draft, shape, key, Depth::Row).await?
                    && self.find_record(Via::Saved, shape, key, Depth::Row).await?.is_none()
                {
                    return Ok(Finding::Made(row));
                }
            }
        }
        Ok(Finding::CannotTell)
    }
}
