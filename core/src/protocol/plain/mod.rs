//! OData 4 as the standard has it: no draft, and ETags against lost updates.

mod body;
mod complex;
mod permits;
mod query;
mod rows;
mod targets;
mod unlink;
mod write;

use std::sync::Arc;

use super::{
    Action, Reader, SchemaSource, Standing, Unlinker, Wire, Write, Written,
    dialect::{Dialect, Expands, Standard},
    entity, failure, messages,
};
use crate::{
    error::{Error, Result},
    http::{Request, Response},
    link::{Link, degrade::Sender, nesting},
    model::{
        change::RowData,
        prompt::UserPrompt,
        query::Query,
        schema::{Deed, Documents, EntitySchema, Field},
        shape::{Col, Depth, Shape},
        value::{Key, Value},
    },
    odata::{
        csdl::{self, Reading},
        literal,
    },
};

/// Any OData 4 service. It has no drafts, so each edit saves at once.
///
/// A product with habits of its own has a constructor of its own: [`business_central`](Self::business_central),
/// [`dataverse`](Self::dataverse) and [`asp_net`](Self::asp_net).
#[derive(Clone, Debug)]
pub struct Plain {
    root: String,
    ieee754_compatible: bool,
    dialect: Arc<dyn Dialect>,
    reader: Option<Reader>,
}

impl Plain {
    /// The service at `root`, the URL under which `$metadata` is.
    pub fn new(root: impl Into<String>) -> Self {
        Self::bare(root.into()).reading(|_| {
            SchemaSource::metadata("plain", |_, document| {
                csdl::read_tables(document, Reading::STANDARD)
            })
        })
    }

    pub(crate) fn bare(root: String) -> Self {
        Self::speaking(root, Arc::new(Standard))
    }

    pub(super) fn reading(self, source: fn(&str) -> SchemaSource) -> Self {
        Self { reader: Reader::of(source), ..self }
    }

    pub(super) fn speaking(root: String, dialect: Arc<dyn Dialect>) -> Self {
        Self { root, ieee754_compatible: false, dialect, reader: None }
    }

    pub(super) fn with_dialect(self, root: String, dialect: Arc<dyn Dialect>) -> Self {
        Self { root, dialect, ..self }
    }

    /// Writes decimals and 64-bit integers as strings, for a server that would round JSON numbers.
    #[must_use]
    pub fn ieee754_compatible(mut self, on: bool) -> Self {
        self.ieee754_compatible = on;
        self
    }
}

impl Wire for Plain {
    fn root(&self) -> &str {
        &self.root
    }

    fn tenant(&self) -> &str {
        self.dialect.tenant()
    }

    fn reader(&self) -> Option<Reader> {
        self.reader
    }

    fn sender(&self) -> Option<Sender> {
        Some(self.dialect.sender())
    }

    fn literal(&self, field: &Field, value: &Value) -> String {
        let blank = self.dialect.blank(field).filter(|_| value.is_null());
        literal::write(blank.as_ref().unwrap_or(value), &field.type_name)
    }

    fn fit_query(&self, query: &mut Query, schema: &EntitySchema) -> Result<()> {
        query::fit(query, schema)?;
        query.filter.iter().try_for_each(|filter| self.dialect.check_filter(filter))
    }

    fn projection(&self, shape: &Shape, depth: Depth) -> String {
        rows::projection(shape, depth, self.dialect.expands())
    }

    fn prepare(&self, request: &mut Request, rows: usize) {
        self.dialect.prepare(request, rows);
    }

    fn complete_row(
        &self,
        (link, memory): (&Link, &Documents),
        (shape, depth): (&Shape, Depth),
        row: &mut RowData,
        near: &Key,
        reply: Option<Response>,
    ) -> Result<Option<Request>> {
        let reply =
            reply.map(|it| if it.is_success() { Ok(it) } else { Err(self.read_failure(&it)) });
        let is_flat = rows::has_gaps(shape, row) && nesting::is_refused(link, memory);
        let flat = is_flat.then_some(Expands { count: usize::MAX, levels: 1, lists: true });
        let limits = self.dialect.expands().or(flat);
        rows::complete(&*self.dialect, limits, (shape, depth), row, near, reply)
    }

    fn reloads_after_action(&self) -> bool {
        self.dialect.reloads_after_action()
    }

    fn allow(&self, deed: Deed, standing: &Standing<'_>) -> Result<()> {
        permits::check(deed, standing)
    }

    fn takes_client_key(&self, key: &Field) -> bool {
        !(key.read_only || key.not_on_create) && self.dialect.takes_client_keys()
    }

    fn any_etag(&self) -> Option<String> {
        Some("*".into())
    }

    fn unlinker(&self) -> Option<Unlinker> {
        Some(unlink::by_reference)
    }

    fn complete_write(&self, write: &mut Write, confirmed: &dyn Fn(Col) -> Value) {
        complex::add_context(write, confirmed);
    }

    fn write_request(&self, write: &Write) -> Result<Request> {
        write::request(self, write)
    }

    fn read_called(&self, write: &Write, reply: &Response) -> Result<Vec<UserPrompt>> {
        let key_at = |path: &str| targets::record_at(write, path);
        let aim = |prompt| failure::aim(prompt, &key_at);
        if !reply.is_success() {
            let mut error = failure::read_about(reply, &key_at);
            if messages::has_severities(reply) {
                error = messages::of_failure(error.with_prompts(Vec::new()), reply);
                error =
                    error.clone().with_prompts(error.prompts().iter().cloned().map(aim).collect());
            }
            return Err(self.dialect.explain(error, reply));
        }
        Ok(messages::of_reply(reply).into_iter().map(aim).collect())
    }

    fn read_written(&self, write: &Write, reply: &Response) -> Result<Written> {
        let prompts = self.read_called(write, reply)?;
        if write::lone_link(write).is_some() {
            return Ok(Written::default());
        }
        let mut written = entity::read_written(write, reply)?;
        if let Some(row) = &mut written.row {
            let near = write.nearest_key().unwrap_or(&row.key).clone();
            rows::tidy_all(&*self.dialect, &write.shape, row, &near);
        }
        let own = match &write.action {
            Action::Update(key) => Some(key),
            _ => written.row.as_ref().map(|row| &row.key),
        };
        let at_row = |prompt: UserPrompt| {
            let own = own.filter(|_| !prompt.source_name.is_empty()).map(Key::to_string);
            UserPrompt { entity: prompt.entity.or(own), ..prompt }
        };
        written.prompts = prompts.into_iter().map(at_row).collect();
        Ok(written)
    }

    fn read_failure(&self, reply: &Response) -> Error {
        self.dialect.explain(failure::read(reply), reply)
    }
}
