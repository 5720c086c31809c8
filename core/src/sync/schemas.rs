//! Reads schemas as graphs need them, and keeps each graph's shape.

use std::{cell::RefCell, rc::Rc, sync::Arc};

use super::{Config, Engine, Saving, bell::all, draft::Via};
use crate::{
    error::{Error, ErrorKind, Result},
    graph::Graph,
    http::{LocalFuture, Request, Response},
    protocol::SchemaSource,
    schema::{self, Documents, EntitySchema},
    shape::{Catalog, Shape, Unresolved},
};

/// How often a read outside the driver is tried.
const ATTEMPTS: u32 = 3;
/// ERP.net lets a login have six requests under way. This leaves room for a poll and a write.
const READS_AT_ONCE: usize = 4;

pub(super) struct Schemas {
    pub catalog: Catalog,
    documents: Documents,
    graphs: RefCell<Vec<(Graph, Rc<Shape>)>>,
    /// The shapes that handles name, by position.
    named: RefCell<Vec<Rc<Shape>>>,
    /// The documents that are on their way.
    reading: RefCell<Vec<String>>,
}

impl Schemas {
    pub fn new(config: &Config) -> Self {
        let wire = &config.protocol.0;
        let catalog = Catalog::new(wire.outliner(), config.saving != Saving::Auto);
        wire.given_schemas().into_iter().for_each(|schema| catalog.add(Arc::new(schema)));
        let documents = config.schemas.as_ref().map(|cache| cache.documents()).unwrap_or_default();
        let (graphs, named, reading) = Default::default();
        Self { catalog, documents, graphs, named, reading }
    }

    pub fn name(&self, shape: &Rc<Shape>) -> u32 {
        let mut named = self.named.borrow_mut();
        named.iter().position(|known| Rc::ptr_eq(known, shape)).unwrap_or_else(|| {
            named.push(shape.clone());
            named.len() - 1
        }) as u32
    }

    pub fn named(&self, name: u32) -> Option<Rc<Shape>> {
        self.named.borrow().get(name as usize).cloned()
    }
}

/// Lets the next reader in, also when this one is dropped half-way.
struct Turn<'a>(&'a Engine, &'a str);

impl Drop for Turn<'_> {
    fn drop(&mut self) {
        self.0.0.schemas.reading.borrow_mut().retain(|name| name != self.1);
        self.0.0.bell.ring();
    }
}

impl Engine {
    pub(super) fn shape(&self, graph: Graph) -> LocalFuture<Result<Rc<Shape>>> {
        let engine = self.clone();
        Box::pin(async move {
            let schemas = &engine.0.schemas;
            loop {
                if let Some((_, shape)) =
                    schemas.graphs.borrow().iter().find(|(known, _)| *known == graph)
                {
                    return Ok(shape.clone());
                }
                match schemas.catalog.resolve(&graph) {
                    Ok(shape) => schemas.graphs.borrow_mut().push((graph.clone(), shape)),
                    Err(Unresolved::Invalid(error)) => return Err(error),
                    Err(Unresolved::Needs(sets)) => {
                        all(sets.into_iter().map(|need| engine.provide(need)).collect()).await?
                    }
                }
            }
        })
    }

    /// Puts a set in the catalog or, if it is optional and the service won't describe it, notes that.
    fn provide(&self, (set, is_optional): (String, bool)) -> LocalFuture<Result<()>> {
        let engine = self.clone();
        Box::pin(async move {
            let catalog = &engine.0.schemas.catalog;
            let error = match engine.read_schema(&set).await {
                _ if catalog.table(&set).is_some() => return Ok(()),
                read => read.err().unwrap_or_else(|| catalog.no_such_set(&set)),
            };
            if is_optional && matches!(error.kind(), ErrorKind::NotFound | ErrorKind::Refused) {
                catalog.do_without(&set);
                return Ok(());
            }
            Err(error)
        })
    }

    async fn read_schema(&self, set: &str) -> Result<()> {
        let schemas = &self.0.schemas;
        if schemas.catalog.table(set).is_some() {
            return Ok(());
        }
        let spare = self.wire().spare_schema_source();
        let known = spare.as_ref().and_then(|spare| schemas.documents.get(&self.name_of(spare)));
        let mut read = match known {
            Some(known) => Ok(known),
            None => self.read_document(self.wire().schema_source(set), set, false).await,
        };
        // Once the usual source has answered for one set, it is the set that is missing.
        let is_missing = |error: &Error| {
            use ErrorKind::*;
            schemas.catalog.sets().is_empty()
                && matches!(error.kind(), NotFound | Refused | BadReply)
        };
        if let Some(spare) = spare.filter(|_| read.as_ref().is_err_and(is_missing)) {
            read = self.read_document(spare, set, true).await.or(read);
        }
        let of = if set.is_empty() { "" } else { " of " };
        let what = format!("reading the schema{of}{set} from {}", self.0.connection.address());
        read.map_err(|error| error.context(&what))?
            .into_iter()
            .for_each(|schema| schemas.catalog.add(schema));
        Ok(())
    }

    fn name_of(&self, source: &SchemaSource) -> String {
        format!("{} {} {}", source.reader, self.0.connection.service(), source.request.url)
    }

    /// A spare document that lacks the set shows that the usual source is not at fault, and is not kept.
    fn read_document(
        &self,
        source: SchemaSource,
        set: &str,
        is_spare: bool,
    ) -> LocalFuture<Result<schema::Schemas>> {
        let (engine, set, name) = (self.clone(), set.to_owned(), self.name_of(&source));
        Box::pin(async move {
            let Schemas { documents, reading, .. } = &engine.0.schemas;
            let has_room =
                || reading.borrow().len() < READS_AT_ONCE && !reading.borrow().contains(&name);
            engine.0.bell.until(&has_room).await;
            if let Some(known) = documents.get(&name) {
                return Ok(known);
            }
            reading.borrow_mut().push(name.clone());
            let _turn = Turn(&engine, &name);
            let reply = engine.get(Via::Aside, source.request).await?;
            let read: Vec<_> =
                (source.read)(&set, &reply.body)?.into_iter().map(Arc::new).collect();
            if is_spare && !set.is_empty() && read.iter().all(|schema| schema.set != set) {
                return Err(Error::cancelled());
            }
            documents.put(name.clone(), read.clone());
            Ok(read)
        })
    }

    /// A successful reply to a request that only reads.
    pub(super) fn get(&self, via: Via, request: Request) -> LocalFuture<Result<Response>> {
        let engine = self.clone();
        Box::pin(async move {
            let mut failures = 0;
            loop {
                let error = match engine
                    .ask(via, request.clone())
                    .await
                    .and_then(|reply| engine.succeeded(reply))
                {
                    Ok(reply) => return Ok(reply),
                    Err(error) => error,
                };
                failures += 1;
                let asked = error.retry_after().map_or(0, |wait| wait.as_secs());
                if failures == ATTEMPTS
                    || asked > 10
                    || !error.is_transient()
                    || error.kind() == ErrorKind::Timeout
                {
                    return Err(error);
                }
                engine
                    .rest(asked * 1000 + engine.0.connection.back_off_ms(failures), &|state| {
                        state.closed
                    })
                    .await;
            }
        })
    }

    /// The schema of an entity set.
    pub async fn schema(&self, set: &str) -> Result<Arc<EntitySchema>> {
        self.provide((set.into(), false)).await?;
        self.0
            .schemas
            .catalog
            .table(set)
            .map(|table| table.schema.clone())
            .ok_or_else(Error::cancelled)
    }

    /// Enough of a set's schema to spell its keys.
    pub(super) async fn key_schema(&self, set: &str) -> Result<Arc<EntitySchema>> {
        match self.wire().outliner() {
            Some(outline) => Ok(Arc::new(outline(set))),
            None => self.schema(set).await,
        }
    }

    /// The names of the service's entity sets, from its service document or else its schemas.
    pub async fn entity_sets(&self) -> Result<Vec<String>> {
        let listed = self
            .get(Via::Aside, Request::get(""))
            .await
            .and_then(|reply| crate::protocol::entity::read_sets(&reply));
        match listed {
            Err(error) if error.kind() == ErrorKind::Unauthorized => Err(error),
            Ok(sets) if !sets.is_empty() => Ok(sets),
            _ => self.read_schema("").await.map(|()| self.0.schemas.catalog.sets()),
        }
    }
}
