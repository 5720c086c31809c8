//! Single writes that bypass the store and the draft, as a saga's steps make them.

use std::rc::Rc;

use super::{Config, Engine, draft::Via, edit::checked};
use crate::{
    change::RowData,
    error::{Error, ErrorKind, Result},
    graph::Graph,
    protocol::{Action, Write, options::Depth},
    shape::Shape,
    value::{Key, Value},
};

/// A write with no usable reply may have been saved.
pub(super) fn as_outcome(error: Error) -> Error {
    if error.leaves_doubt() {
        error.with_kind(ErrorKind::OutcomeUnknown).context("it may have been saved")
    } else {
        error
    }
}

fn graph_of(set: &str, values: &[(String, Value)]) -> Graph {
    Graph::new(set).properties(values.iter().map(|(name, _)| name))
}

impl Engine {
    fn direct_write(
        &self,
        shape: &Rc<Shape>,
        action: Action,
        values: &[(String, Value)],
        etag: Option<String>,
    ) -> Result<Write> {
        let (catalog, schema) = (&self.0.schemas.catalog, &shape.table.schema);
        let values = values.iter().map(|(name, value)| {
            let invalid = |reason: String| {
                Error::new(ErrorKind::InvalidValue, format!("{}.{name}: {reason}", schema.set))
            };
            let field = shape
                .member(name)
                .ok_or_else(|| invalid("only a record's own fields can be written".into()))?
                .field
                .clone();
            let (value, target) =
                (checked(&field, value.clone(), catalog).map_err(invalid)?, catalog.target(&field));
            Ok((field, value, target))
        });
        Ok(Write {
            shape: shape.clone(),
            action,
            values: values.collect::<Result<_>>()?,
            etag,
            in_draft: false,
        })
    }

    async fn send_write(&self, write: &Write) -> Result<Option<RowData>> {
        let reply = self.ask(Via::Direct, self.wire().write_request(write)?).await?;
        Ok(self.wire().read_written(write, &reply)?.row)
    }

    /// Saves a new record at once, and returns its key. A lost reply is checked by reading, where the key allows.
    pub async fn create_record(&self, set: &str, values: &[(String, Value)]) -> Result<Key> {
        let shape = self.shape(graph_of(set, values)).await?;
        let mut write = self.direct_write(&shape, Action::Create(None), values, None)?;
        let field = self
            .client_key_field(&shape.table)
            .filter(|field| values.iter().all(|(name, _)| *name != field.name));
        let key = field.map(|field| {
            let guid = self.new_guid();
            write.values.insert(0, (field.clone(), guid.into(), None));
            Key::from_literal(&guid.to_string())
        });
        let mut doubt = None;
        for _ in 0..3 {
            let error = match self.send_write(&write).await {
                Ok(row) => {
                    return row
                        .map(|row| row.key)
                        .or(key)
                        .ok_or_else(|| as_outcome(Error::bad_reply("the reply has no key")));
                }
                Err(error) if doubt.is_none() && !error.leaves_doubt() => return Err(error),
                Err(error) => error,
            };
            let Some(key) = &key else { return Err(as_outcome(error)) };
            match self.find_record(Via::Direct, &shape, key, Depth::Row).await {
                Ok(Some(row)) => return Ok(row.key),
                Ok(None) if !error.leaves_doubt() => return Err(error),
                _ => doubt = Some(error),
            }
        }
        Err(doubt.map_or_else(Error::cancelled, as_outcome))
    }

    /// Saves values to a record at once, and returns the ones that they replaced.
    pub async fn update_record(
        &self,
        set: &str,
        key: &Key,
        values: &[(String, Value)],
    ) -> Result<Vec<(String, Value)>> {
        let shape = self.shape(graph_of(set, values)).await?;
        let key = key.canonical(&shape.table.schema)?;
        let old = self.read_record(Via::Direct, &shape, &key, Depth::Row).await?;
        let write =
            self.direct_write(&shape, Action::Update(key.clone()), values, old.etag.clone())?;
        let value_in = |row: &RowData, name: &str| {
            shape.member(name).and_then(|member| row.cell(member.col)).cloned().unwrap_or_default()
        };
        if let Err(error) = self.send_write(&write).await {
            let holds = |now: RowData| {
                write.values.iter().all(|(field, value, _)| value_in(&now, &field.name).same(value))
            };
            if !(error.leaves_doubt()
                && self.read_record(Via::Direct, &shape, &key, Depth::Row).await.is_ok_and(holds))
            {
                return Err(as_outcome(error));
            }
        }
        Ok(values.iter().map(|(name, _)| (name.clone(), value_in(&old, name))).collect())
    }

    /// Deletes a record at once. One that is already gone counts as deleted.
    pub async fn delete_record(&self, set: &str, key: &Key) -> Result<()> {
        let shape = self.shape(Graph::new(set)).await?;
        let key = key.canonical(&shape.table.schema)?;
        let Some(old) = self.find_record(Via::Direct, &shape, &key, Depth::Row).await? else {
            return Ok(());
        };
        let Err(error) = self
            .send_write(&self.direct_write(&shape, Action::Delete(key.clone()), &[], old.etag)?)
            .await
        else {
            return Ok(());
        };
        let may_be_gone = error.leaves_doubt()
            || matches!(error.kind(), ErrorKind::NotFound | ErrorKind::Refused);
        let is_gone = may_be_gone
            && matches!(self.find_record(Via::Direct, &shape, &key, Depth::Row).await, Ok(None));
        if is_gone { Ok(()) } else { Err(as_outcome(error)) }
    }

    /// A client for the same service that has no page, and so outlives this one's. Close it when done.
    pub fn detached(&self) -> Self {
        Self::new(Config {
            schemas: self.0.cache.clone(),
            ..self.0.connection.config(self.0.protocol.clone())
        })
    }
}
