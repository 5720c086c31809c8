//! Reads schemas as graphs need them, and keeps each graph's shape.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
    sync::Arc,
};

use super::{Engine, draft::Via};
use crate::{
    error::{Error, ErrorKind, Result},
    graph::Graph,
    http::{LocalFuture, Request, Response},
    schema::EntitySchema,
    shape::{Catalog, Shape, Unresolved},
};

/// How often a read outside the driver is tried.
const ATTEMPTS: u32 = 3;

#[derive(Default)]
pub(super) struct Schemas {
    pub catalog: Catalog,
    graphs: RefCell<Vec<(Graph, Rc<Shape>)>>,
    /// The shapes that handles name, by position.
    named: RefCell<Vec<Rc<Shape>>>,
    /// The requests that were answered.
    read: RefCell<Vec<String>>,
    is_reading: Cell<bool>,
}

impl Schemas {
    pub fn new(given: Vec<EntitySchema>) -> Self {
        let schemas = Self::default();
        given.into_iter().for_each(|schema| schemas.catalog.add(schema));
        schemas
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
struct Turn<'a>(&'a Engine);

impl Drop for Turn<'_> {
    fn drop(&mut self) {
        self.0.0.schemas.is_reading.set(false);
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
                        for set in sets {
                            engine.read_schema(&set, true).await?;
                        }
                    }
                }
            }
        })
    }

    async fn read_schema(&self, set: &str, must_exist: bool) -> Result<()> {
        let schemas = &self.0.schemas;
        self.0.bell.until(&|| !schemas.is_reading.get()).await;
        schemas.is_reading.set(true);
        let _turn = Turn(self);
        let request = self.wire().schema_request(set);
        let url = request.url.clone();
        if schemas.catalog.table(set).is_none() && !schemas.read.borrow().contains(&url) {
            let read =
                self.get(request).await.and_then(|reply| self.wire().read_schemas(set, &reply));
            let of = if set.is_empty() { "" } else { " of " };
            let what = format!("reading the schema{of}{set} from {}", self.0.connection.address());
            read.map_err(|error| error.context(&what))?
                .into_iter()
                .for_each(|schema| schemas.catalog.add(schema));
            schemas.read.borrow_mut().push(url);
        }
        let is_missing = must_exist && schemas.catalog.table(set).is_none();
        if is_missing { Err(schemas.catalog.no_such_set(set)) } else { Ok(()) }
    }

    /// A successful reply to a request that only reads, outside any draft.
    pub(super) fn get(&self, request: Request) -> LocalFuture<Result<Response>> {
        let engine = self.clone();
        Box::pin(async move {
            let mut failures = 0;
            loop {
                let error = match engine
                    .ask(Via::Aside, request.clone())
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
        self.read_schema(set, true).await?;
        self.0
            .schemas
            .catalog
            .table(set)
            .map(|table| table.schema.clone())
            .ok_or_else(Error::cancelled)
    }

    /// The names of the service's entity sets, from its service document or else its schemas.
    pub async fn entity_sets(&self) -> Result<Vec<String>> {
        let listed = self
            .get(Request::get(""))
            .await
            .and_then(|reply| crate::protocol::entity::read_sets(&reply));
        match listed {
            Err(error) if error.kind() == ErrorKind::Unauthorized => Err(error),
            Ok(sets) if !sets.is_empty() => Ok(sets),
            _ => self.read_schema("", false).await.map(|()| self.0.schemas.catalog.sets()),
        }
    }
}
