//! The sheet on which the user fills in an action's parameters.

use std::{rc::Rc, sync::Arc};

use super::Engine;
use crate::{
    board,
    engine::{actions, context::Watcher, input::enter_all, locate::Handle, page::Saving},
    error::{Error, ErrorKind, Result},
    model::{
        graph::Graph,
        operation::Operation,
        prompt::UserPrompt,
        schema::{ActionSchema, EntitySchema, Field, Preset},
        value::Value,
    },
    store::RootId,
};

/// The name of the set whose one record holds an action's arguments.
const ARGUMENTS: &str = "@Arguments";

impl Engine {
    /// A page of its own with a root of these fields, whose values go to no server. The caller
    /// creates its record.
    pub fn sheet(&self, fields: Vec<Arc<Field>>, watcher: Rc<dyn Watcher>) -> (Self, RootId) {
        let sheet = Self(self.0.beside(Saving::Immediate, Some(watcher)));
        let (known, catalog) = (self.0.library().catalog(), sheet.0.library().catalog());
        known
            .sets()
            .iter()
            .filter(|set| catalog.table(set).is_none())
            .filter_map(|set| known.table(set))
            .for_each(|table| catalog.add(table.schema.clone()));
        let graph = Graph::new(ARGUMENTS).properties(fields.iter().map(|field| &field.name));
        catalog.add(Arc::new(EntitySchema { fields, ..EntitySchema::new(ARGUMENTS) }));
        let root = sheet.add_root(graph);
        (sheet, root)
    }

    /// A client that saves nothing, and a root in it whose fields are the action's parameters, for
    /// editors to fill. Those with a default in the model start with it, taken from `of` if need be.
    pub fn argument_sheet(
        &self,
        action: &ActionSchema,
        of: Option<Handle>,
        watcher: Rc<dyn Watcher>,
    ) -> (Self, RootId) {
        let (sheet, root) = self.sheet(action.parameters.clone(), watcher);
        let preset = |(name, preset): &(String, Preset)| {
            let value = match preset {
                Preset::Text(text) => {
                    Value::parse(action.parameters().find(|it| it.name == *name)?.kind, text)?
                }
                Preset::Path(path) => self.value(of?, path).ok()?,
            };
            Some((name.clone(), value))
        };
        let presets: Vec<_> = action.presets.iter().filter_map(preset).collect();
        let (created, task) = (sheet.create(root), sheet.clone());
        self.0.spawn(async move {
            if created.await.is_ok() {
                presets
                    .into_iter()
                    .for_each(|(name, value)| drop(task.set(Handle::Root(root), &name, value)));
            }
        });
        (sheet, root)
    }

    /// Adds what a sheet holds to the operation. An error has a prompt for each field that is invalid or missing.
    pub fn arguments(&self, root: RootId, operation: Operation) -> Result<Operation> {
        let (row, shape) = self.loaded(Handle::Root(root))?;
        self.0.update(|parts| {
            enter_all(parts);
            let mut prompts = board::invalid_input(false, &parts.store);
            let mut operation = operation;
            for member in shape.members.iter().filter(|member| member.declared) {
                let (value, field) = (parts.store.shown((row, member.col)), &member.field);
                if !value.is_null() {
                    operation = operation.parameter(&field.name, value);
                } else if actions::is_needed(field)
                    && parts.store.typed((row, member.col)).is_none()
                {
                    prompts.push(board::required(&parts.store, row, field));
                }
            }
            parts.board.set_notices(
                prompts.iter().filter(|it| it.kind != "InvalidInput").cloned().collect(),
            );
            let refusal = || {
                Error::new(ErrorKind::InvalidValue, "a parameter is invalid or missing")
                    .with_prompts(prompts.clone())
            };
            if prompts.is_empty() { Ok(operation) } else { Err(refusal()) }
        })
    }

    /// Shows on a sheet the server's prompts that name a parameter. Returns the others.
    pub fn blame_arguments(&self, root: RootId, prompts: &[UserPrompt]) -> Vec<UserPrompt> {
        let Ok((row, shape)) = self.loaded(Handle::Root(root)) else { return prompts.to_vec() };
        let (own, others): (Vec<_>, _) =
            prompts.iter().cloned().partition(|it| shape.member(&it.source_name).is_some());
        let own =
            own.into_iter().map(|prompt| UserPrompt { row: Some(row), entity: None, ..prompt });
        self.0.update(|parts| parts.board.set_notices(own.collect()));
        others
    }
}
