//! Calls to the service whose answers go to the caller, and not to the page's records.

use std::sync::Arc;

use super::Engine;
use crate::{
    annotations::Question,
    engine::{
        calls, direct,
        locate::{Handle, locate},
        schemas,
    },
    error::{Error, ErrorKind, Result},
    model::{
        graph::Graph,
        operation::{AllowedValue, Operation, OperationResult},
        query::{Page, Query},
        schema::{EntitySchema, Field, FieldKind},
        value::{Key, Value},
    },
    odata::url,
    store::Topic,
};

impl Engine {
    /// The schema of an entity set.
    pub async fn schema(&self, set: &str) -> Result<Arc<EntitySchema>> {
        schemas::schema(&self.0, set).await
    }

    /// The names of the service's entity sets, from its service document or else its schemas.
    pub async fn entity_sets(&self) -> Result<Vec<String>> {
        schemas::entity_sets(&self.0).await
    }

    /// Reads records. Dropping the future aborts the request, unless it has left for a draft.
    pub async fn query(&self, query: Query) -> Result<Page> {
        calls::query(&self.0, query).await
    }

    /// The paths and fields that a query of the graph has as its columns.
    pub async fn list_columns(&self, graph: Graph) -> Result<Vec<(String, Arc<Field>)>> {
        let shape = schemas::shape(&self.0, graph.listed()).await?;
        let mut columns = self.0.library().catalog().columns(&shape);
        columns.retain(|(_, field)| field.kind != FieldKind::Collection);
        Ok(columns)
    }

    /// Makes what a graph has of a compiled model known to this client.
    pub fn include(&self, graph: &Graph) {
        self.0.library().catalog().learn(&graph.parts);
    }

    /// Has the caller hear when the service's own schemas have followed compiled ones.
    pub fn track_model(&self) {
        self.0.track(Topic::Model);
    }

    /// Calls an action or a function. An action is finished even if the page closes.
    pub async fn call(&self, operation: Operation) -> Result<OperationResult> {
        calls::call(&self.0, operation).await
    }

    /// The values that the server lists for a field of this row, as the draft has it.
    pub async fn allowed_values(
        &self,
        handle: Handle,
        path: &str,
        search: &str,
        skip: usize,
        top: usize,
    ) -> Result<Vec<AllowedValue>> {
        let unloaded = || {
            let message = format!("`{path}` has no allowed values until the server has its row");
            Error::new(ErrorKind::InvalidState, message)
        };
        let spot = locate(&self.0, handle, path, &|_| {})?.ok_or_else(unloaded)?;
        let (field, row) = (&spot.field, spot.row.ok_or_else(unloaded)?);
        if let Some(guide) = field.guide.get().filter(|_| field.has_value_list()) {
            let (service, shape) = (Box::new(self.0.clone()), spot.shape.clone());
            let (field, cell, search) = (field.clone(), (row, spot.col), search.into());
            return guide.values(Question { service, shape, field, cell, search, skip, top }).await;
        }
        let Some(mut function) = self.0.wire().allowed_values_call(field) else {
            return Err(Error::new(
                ErrorKind::Unsupported,
                "this protocol lists no allowed values",
            ));
        };
        if !self.0.parts().store.is_live(row) {
            // Only a read makes a new record's draft open before its first edit.
            self.0.update(|parts| parts.draft.hurry());
            self.caught_up().await?;
        }
        let key = self.0.parts().store.key(row).ok_or_else(unloaded)?;
        if !search.is_empty() {
            function = function.parameter("search", search);
        }
        let count = |count: usize| i32::try_from(count).unwrap_or(i32::MAX);
        let function = function.parameter("top", count(top)).parameter("skip", count(skip));
        let path = url::entity_path(&spot.shape.table.schema.set, &key) + "/" + &function.name;
        calls::allowed_values(
            field,
            &calls::call_function(&self.0, path, &function.in_draft()).await?,
        )
    }

    /// Saves a new record at once, and returns its key. A lost reply is checked by reading, where the key allows.
    pub async fn create_record(&self, set: &str, values: &[(String, Value)]) -> Result<Key> {
        direct::create_record(&self.0, set, values).await
    }

    /// Saves values to a record at once, and returns the ones that they replaced.
    pub async fn update_record(
        &self,
        set: &str,
        key: &Key,
        values: &[(String, Value)],
    ) -> Result<Vec<(String, Value)>> {
        direct::update_record(&self.0, set, key, values).await
    }

    /// Deletes a record at once. One that is already gone counts as deleted.
    pub async fn delete_record(&self, set: &str, key: &Key) -> Result<()> {
        direct::delete_record(&self.0, set, key).await
    }
}
