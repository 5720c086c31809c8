//! Calls that bypass the store and the draft: queries, operations and single writes.

use std::rc::Rc;

use super::{Engine, draft::Via, edit::checked};
use crate::{
    change::{RowData, RowList},
    error::{Error, ErrorKind, Result},
    graph::Graph,
    http::Request,
    odata::{
        json::{Body, Json, control},
        literal, url,
    },
    protocol::{
        Action, Write, entity,
        options::{Depth, query_url},
    },
    query::{Columns, Operation, OperationResult, Page, Query, Record},
    schema::FieldKind,
    shape::Shape,
    value::{Key, Reference, Value},
};

fn record(shape: &Shape, columns: &Columns, data: &RowData) -> Record {
    let value = |path: &str| {
        let (hops, member) = shape.route(path).ok()?;
        let row = hops.iter().try_fold(data, |row, hop| {
            row.linked.iter().find(|(col, _)| *col == hop.col).map(|(_, row)| row)
        })?;
        row.cell(member.col).cloned()
    };
    let values = columns.iter().map(|(path, _)| value(path).unwrap_or_default()).collect();
    Record {
        reference: Reference { key: data.key.clone(), title: data.title().map(Into::into) },
        columns: columns.clone(),
        values,
    }
}

/// A write with no usable reply may have been saved.
fn as_outcome(error: Error) -> Error {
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
    /// Reads saved records. Dropping the future aborts the request.
    pub async fn query(&self, query: Query) -> Result<Page> {
        let shape = self.shape(query.graph.clone()).await?;
        let paths = query
            .filter
            .iter()
            .flat_map(|filter| filter.paths())
            .chain(query.order.iter().map(|(path, _)| &**path));
        let scope = self.shape(Graph::new(query.graph.set()).properties(paths)).await?;
        let (mut list, wanted) = (RowList::default(), query.top.unwrap_or(usize::MAX));
        match query_url(self.wire(), &query, &shape, &scope)? {
            Some(url) => entity::read_page(&shape, &self.get(Request::get(url)).await?, &mut list)?,
            None => list.count = query.count.then_some(0),
        }
        self.read_pages(Via::Aside, &shape, &mut list, wanted.saturating_add(1), &mut 0).await?;
        let columns: Columns = shape
            .columns()
            .into_iter()
            .filter(|(_, field)| field.kind != FieldKind::Collection)
            .collect();
        let records =
            list.rows.iter().take(wanted).map(|row| record(&shape, &columns, row)).collect();
        Ok(Page { columns, records, total: list.count, has_more: list.rows.len() > wanted })
    }

    /// Calls an action or a function. An action is finished even if the page closes.
    pub async fn call(&self, operation: Operation) -> Result<OperationResult> {
        let mut path = url::encode_path(&operation.name);
        if let Some((set, key)) = &operation.record {
            path = format!(
                "{}/{path}",
                url::entity_path(set, &key.canonical(&*self.schema(set).await?)?)
            );
        }
        let parameters = operation.parameters.iter();
        let reply = if operation.is_action {
            let body = parameters.fold(Body::default(), |body, (name, value)| {
                body.with(name, self.wire().json(value))
            });
            let reply =
                self.ask(Via::Direct, Request::new("POST", path).with_json(body.finish())).await;
            reply.and_then(|reply| self.succeeded(reply)).map_err(as_outcome)?
        } else {
            let pairs: Vec<_> = parameters
                .map(|(name, value)| format!("{name}={}", literal::write(value, "")))
                .collect();
            self.get(Request::get(format!("{path}({})", url::encode_path(&pairs.join(",")))))
                .await?
        };
        let (json, mut value, mut others) = (Json::document(&reply.body)?, None, false);
        if json.is_object() {
            json.members(&mut |name, member| {
                others |= name != "value" && control(name).is_none();
                value = value.or((name == "value").then_some(member));
                Ok(())
            })?;
        }
        let text = value.filter(|_| !others).unwrap_or(json).raw();
        Ok(OperationResult(if text.is_empty() { "null" } else { text }.into()))
    }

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
            let (value, target) = (
                checked(&field, value.clone(), catalog).map_err(invalid)?,
                catalog.table(&field.target),
            );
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
        let may_be_gone = error.leaves_doubt() || error.kind() == ErrorKind::NotFound;
        let is_gone = may_be_gone
            && matches!(self.find_record(Via::Direct, &shape, &key, Depth::Row).await, Ok(None));
        if is_gone { Ok(()) } else { Err(as_outcome(error)) }
    }

    /// A client for the same service that has no page, and so outlives this one's. Close it when done.
    pub fn detached(&self) -> Self {
        Self::new(self.0.connection.config(self.0.protocol.clone()))
    }
}
