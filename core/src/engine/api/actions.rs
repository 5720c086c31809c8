//! What a page asks of a record's actions.

use std::{rc::Rc, sync::Arc};

use super::Engine;
use crate::{
    board::place_called,
    engine::{
        actions::{self, Target},
        input::{enter_all, record},
        locate::{Handle, may, node},
        schemas,
    },
    error::{Error, ErrorKind, Result},
    http::LocalFuture,
    model::{
        edit::Op,
        graph::Graph,
        invoked::Invoked,
        operation::Operation,
        prompt::{RowId, UserPrompt},
        query::Record,
        schema::{ActionSchema, Deed, Permit},
        shape::Shape,
        value::Value,
    },
    store::Topic,
    wait::{promise, tell},
};

fn invalid(reason: &str) -> Error {
    Error::new(ErrorKind::InvalidState, reason)
}

impl Engine {
    pub(super) fn loaded(&self, handle: Handle) -> Result<(RowId, Rc<Shape>)> {
        let (row, shape) = node(&self.0, handle, &|topic| self.0.track(topic));
        let row = row.filter(|row| !self.0.parts().store.is_hidden(*row));
        row.zip(shape).ok_or_else(|| invalid("there is no loaded record"))
    }

    /// The model's description of an action of the record's set. `None` until the schema has arrived.
    pub fn action(
        &self,
        handle: Handle,
        operation: &Operation,
    ) -> Result<Option<Arc<ActionSchema>>> {
        self.schema_of(handle).map(|schema| actions::described(&schema, operation)).transpose()
    }

    /// Whether the action would run inside the draft now, and not on saved data.
    pub fn runs_in_draft(&self, handle: Handle, operation: &Operation) -> bool {
        let (Ok((row, shape)), Ok(Some(action))) =
            (self.loaded(handle), self.action(handle, operation))
        else {
            return false;
        };
        let has_twin = shape.table.schema.twinning().is_some()
            && action.changes_record
            && !action.is_critical
            && self.has_unsaved(row);
        let can_stage = self.0.drafts().is_ok() && self.stages_edits();
        can_stage && !operation.on_saved_data && (operation.in_draft || action.in_draft || has_twin)
    }

    /// Whether the document that the row is part of is new, or has unsaved changes.
    fn has_unsaved(&self, row: RowId) -> bool {
        let top = self.0.parts().store.lineage(row).last().unwrap_or(row);
        self.0.track(Topic::Row(row));
        self.is_record_dirty(Handle::Row(top, u32::MAX)) || !self.0.parts().store.is_saved(row)
    }

    /// Whether Save has to come before this action.
    pub fn needs_save(&self, handle: Handle, operation: &Operation) -> bool {
        !self.runs_in_draft(handle, operation)
            && self.loaded(handle).is_ok_and(|(row, _)| self.has_unsaved(row))
    }

    /// Whether the model offers the action for the record as it is.
    pub fn can_invoke(&self, handle: Handle, operation: &Operation) -> bool {
        self.may_invoke(handle, operation).is_ok()
    }

    fn may_invoke(
        &self,
        handle: Handle,
        operation: &Operation,
    ) -> Result<(RowId, Rc<Shape>, Arc<ActionSchema>)> {
        let (row, shape) = self.loaded(handle)?;
        let action = actions::described(&shape.table.schema, operation)?;
        let is_false = |name: &str| {
            shape.table.find(name).is_some_and(|(col, _)| {
                self.0.track(Topic::Cell(row, col));
                *self.0.parts().store.confirmed((row, col)) == Value::Boolean(false)
            })
        };
        // A draft's flags say nothing of the record that Save will make of it.
        let awaits_save =
            shape.table.schema.twinning().is_some() && self.needs_save(handle, operation);
        if matches!(&action.available, Permit::If(flag) if is_false(flag) && !awaits_save)
            || action.available == Permit::Never
        {
            return Err(invalid(&format!("{} is not available for this record", action.label)));
        }
        if self.runs_in_draft(handle, operation) {
            let lock = self.0.parts().store.lock(row, &|topic| self.0.track(topic));
            lock.map_or(Ok(()), |lock| Err(invalid(&lock.to_string())))?;
        }
        Ok((row, shape, action))
    }

    /// Runs an action of the record: in the draft, in its turn, or else once on saved data.
    pub fn invoke(&self, handle: Handle, operation: Operation) -> LocalFuture<Result<Invoked>> {
        let cx = &self.0;
        cx.update(enter_all);
        let ready = self.may_invoke(handle, &operation).and_then(|(row, shape, action)| {
            let call = actions::call_of(cx, &action, &operation)?;
            if cx.parts().page.is_closed() {
                Err(Error::cancelled())
            } else {
                Ok((row, shape, action, call))
            }
        });
        let (row, shape, action, call) = match ready {
            Ok(ready) => ready,
            Err(error) => return Box::pin(async { Err(error) }),
        };
        if self.runs_in_draft(handle, &operation) {
            let (waiter, outcome) = promise();
            cx.update(|parts| {
                record(parts, row, &shape, Op::Call(Rc::new(call)), None);
                parts.journal.watch_last(waiter);
            });
            return Box::pin(async {
                outcome.await.map(|()| Invoked { result: None, prompts: Vec::new() })
            });
        }
        let engine = self.clone();
        self.finish(async move {
            let target = engine.saved(row, shape).await?;
            let outcome = actions::run(&engine.0, &target, &call, operation.is_confirmed).await;
            let placed = |prompts: &[UserPrompt]| {
                place_called(prompts.to_vec(), &action.binding, row, &engine.0.parts().store)
            };
            let outcome = match outcome {
                Ok(done) => Ok(Invoked { prompts: placed(&done.prompts), ..done }),
                Err(error) => Err(error.clone().with_prompts(placed(error.prompts()))),
            };
            engine.read_again(row).await;
            outcome
        })
    }

    /// Runs a task to its end, whether or not its future is awaited.
    fn finish<T: Clone + 'static>(
        &self,
        task: impl Future<Output = Result<T>> + 'static,
    ) -> LocalFuture<Result<T>> {
        let (waiter, outcome) = promise();
        self.0.spawn(async { tell([waiter], task.await) });
        outcome
    }

    fn target(&self, row: RowId, shape: Rc<Shape>) -> Result<Target> {
        let store = &self.0.parts().store;
        Ok(Target {
            shape,
            key: store.key(row).ok_or_else(Error::cancelled)?,
            etag: store.etag(row),
        })
    }

    /// The record, once every edit that saves by itself has.
    async fn saved(&self, row: RowId, shape: Rc<Shape>) -> Result<Target> {
        self.caught_up().await?;
        if self.has_unsaved(row) {
            return Err(invalid(
                "the action runs on saved data: save or discard the record's changes first",
            ));
        }
        self.target(row, shape)
    }

    async fn read_again(&self, row: RowId) {
        self.0.update(|parts| {
            parts.store.note_saved_write(row, None);
            // An open draft may go on showing what it copied.
            if parts.draft.open().is_some() && !parts.draft.is_stored() {
                parts.rebuild();
            }
            parts.reload();
        });
        drop(self.caught_up().await);
    }

    /// Runs an action of a record that a query gave, on saved data.
    pub fn invoke_on(&self, record: &Record, operation: Operation) -> LocalFuture<Result<Invoked>> {
        let (cx, record) = (self.0.clone(), record.clone());
        self.finish(async move {
            let shape = schemas::shape(&cx, Graph::new(record.set())).await?;
            let action = actions::described(&shape.table.schema, &operation)?;
            let call = actions::call_of(&cx, &action, &operation)?;
            if record.draft_state().is_some() {
                return Err(invalid(
                    "the record has unsaved changes: open it, and save or discard them first",
                ));
            }
            let target = Target { shape, key: record.key().clone(), etag: record.etag.clone() };
            actions::run(&cx, &target, &call, operation.is_confirmed).await
        })
    }

    /// Deletes the record at once, with no Save. Its unsaved changes go only if that succeeds.
    pub fn delete_saved(&self, handle: Handle) -> LocalFuture<Result<()>> {
        let (engine, cx) = (self.clone(), self.0.clone());
        let loaded =
            self.loaded(handle).and_then(|it| may(&cx, Deed::Delete, it.0, &|_| {}).map(|()| it));
        self.finish(async move {
            let (row, shape) = loaded?;
            engine.caught_up().await?;
            if cx.parts().store.is_saved(row) {
                let mut target = engine.target(row, shape)?;
                // The ETag or version at hand may be the draft's.
                let is_drafted = cx.parts().draft.open().is_some() && engine.has_unsaved(row);
                if is_drafted || target.etag.is_none() {
                    actions::check_unchanged(&cx, row).await?;
                    target.etag = cx.wire().any_etag();
                }
                if let Err(error) = actions::delete(&cx, &target).await {
                    cx.update(|parts| parts.reload());
                    return Err(error);
                }
            }
            cx.update(|parts| {
                let mut gone = parts.store.reach(vec![row]);
                gone.retain(|id| parts.store.is_within(*id, row));
                parts.store.drop_typed(&|_, id| gone.contains(&id));
                if parts.journal.drop_rows(&|id| gone.contains(&id), &mut parts.store) {
                    parts.rebuild();
                }
            });
            cx.update(|parts| {
                parts.store.bury(row);
                parts.roots.lose_record(row, None, &mut parts.store);
                parts.reload();
            });
            drop(engine.caught_up().await);
            Ok(())
        })
    }
}
