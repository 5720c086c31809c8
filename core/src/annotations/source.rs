//! Finds a field's value list, in this service or in a document that the model refers to.

use std::{rc::Rc, sync::Arc};

use super::{Hints, Service, ValueList};
use crate::{
    error::{Error, ErrorKind, Result},
    http::Request,
    limits,
    model::{
        change::{RowData, RowList},
        graph::Graph,
        query::Query,
        schema::{EntitySchema, Field, Schemas},
        shape::{Catalog, Shape, Unresolved},
    },
    odata::url::ServiceRoot,
    protocol::{Wire, entity, options::query_url, plain::Plain},
};

/// A value list, and the service that has its rows.
pub(super) struct Source<'a> {
    pub list: Arc<ValueList>,
    service: &'a dyn Service,
    other: Option<Other>,
}

struct Other {
    root: ServiceRoot,
    catalog: Catalog,
    wire: Plain,
}

/// Reads the model of the service at `link`, which names its root or its `$metadata`.
async fn open(service: &dyn Service, hints: &Hints, link: &str) -> Result<(Other, Schemas)> {
    let (path, options) = link.split_once('?').unwrap_or((link, ""));
    let folder = ["$metadata", "%24metadata"].into_iter().find_map(|it| path.strip_suffix(it));
    let root = ServiceRoot::new(&format!("{}?{options}", folder.unwrap_or(path)), &service.name());
    let (url, documents) = (root.resolve("$metadata")?, service.library().documents());
    let name = format!("value lists {} {url}", service.name());
    let schemas = match documents.get(&name) {
        Some(known) => known,
        None => {
            let mut request = Request::get(url);
            request.set_header("Accept", "application/xml".into());
            // The link refuses any other origin.
            let read = hints.documents.ok_or_else(Error::cancelled)?(
                &service.get(request, false).await?.body,
            )?;
            let schemas: Schemas = read.into_iter().map(Arc::new).collect();
            documents.put(name, schemas.clone());
            schemas
        }
    };
    let catalog = Catalog::new(None, false);
    schemas.iter().for_each(|schema| catalog.add(schema.clone()));
    Ok((Other { root, catalog, wire: Plain::bare(String::new()) }, schemas))
}

/// The last schema holds the document's mappings, as fields.
fn mapping(schemas: &Schemas, hints: &Hints, field: &Field) -> Option<Arc<ValueList>> {
    let name = field.name.rsplit('.').next()?;
    let all = || schemas.last().into_iter().flat_map(|it| it.fields()).filter(|it| it.name == name);
    let is_own = |it: &&Hints| it.owner == hints.owner;
    let found = all().filter_map(Field::hints).find(is_own).or_else(|| all().next()?.hints());
    found?.list.clone()
}

impl<'a> Source<'a> {
    pub async fn of(service: &'a dyn Service, hints: &Hints, field: &Field) -> Result<Self> {
        if let Some(list) = hints.list.clone() {
            let other = match &list.root {
                Some(root) => Some(open(service, hints, root).await?.0),
                None => None,
            };
            return Ok(Self { list, service, other });
        }
        let mut failure = None;
        for link in &hints.references {
            match open(service, hints, link).await {
                Ok((other, schemas)) => {
                    if let Some(list) = mapping(&schemas, hints, field) {
                        return Ok(Self { list, service, other: Some(other) });
                    }
                }
                Err(error) => failure = failure.or(Some(error)),
            }
        }
        let lacking = || Error::bad_reply(format!("no document has the list of {}", field.name));
        Err(failure.unwrap_or_else(lacking))
    }

    fn catalog(&self) -> &Catalog {
        self.other.as_ref().map_or(self.service.library().catalog(), |other| &other.catalog)
    }

    fn wire(&self) -> &dyn Wire {
        self.other.as_ref().map_or(self.service.wire(), |other| &other.wire)
    }

    pub fn schema(&self) -> Result<Arc<EntitySchema>> {
        let (catalog, set) = (self.catalog(), &self.list.set);
        Ok(catalog.table(set).ok_or_else(|| catalog.no_such_set(set))?.schema.clone())
    }

    pub fn shape(&self, graph: &Graph) -> Result<Rc<Shape>> {
        shape_of(self.catalog(), graph)
    }

    /// The first `wanted` rows. `shape` has every field that the query names.
    pub async fn read(&self, query: Query, shape: &Shape, wanted: usize) -> Result<Vec<RowData>> {
        let (mut query, mut list) = (query.top(wanted), RowList::default());
        self.wire().fit_query(&mut query, &shape.table.schema)?;
        let mut next = query_url(self.wire(), &query, shape, shape)?;
        for _ in 0..limits::PAGES {
            let Some(link) = next.filter(|_| list.rows.len() < wanted) else { break };
            let mut request = Request::get(match &self.other {
                Some(other) => other.root.resolve(&link)?,
                None => link.clone(),
            });
            self.wire().prepare(&mut request, wanted);
            entity::read_page(shape, &self.service.get(request, false).await?, &mut list)?;
            next = list.next_link.take().filter(|next| *next != link);
        }
        Ok(list.rows)
    }
}

/// The graph's own fields, without what their annotations refer to.
pub(super) fn shape_of(catalog: &Catalog, graph: &Graph) -> Result<Rc<Shape>> {
    match catalog.resolve(&graph.clone().listed()) {
        Ok(shape) => {
            Ok(Rc::new(shape.with(|it| (it.declared || it.target.is_none()).then(|| it.clone()))))
        }
        Err(Unresolved::Invalid(error)) => Err(error),
        Err(Unresolved::Needs(_)) => {
            Err(Error::new(ErrorKind::NotFound, format!("the model lacks {}", graph.set)))
        }
    }
}
