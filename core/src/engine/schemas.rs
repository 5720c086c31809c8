//! Reads schemas as graphs need them.

use std::{rc::Rc, sync::Arc};

use super::{
    context::Cx,
    request::{Via, get},
};
use crate::{
    error::{Error, ErrorKind, Result},
    http::{LocalFuture, Request},
    model::{
        graph::Graph,
        schema::{EntitySchema, Schemas},
        shape::{Shape, Unresolved, not_compiled},
    },
    protocol::{SchemaSource, entity},
    wait::all,
};

/// Lets the next reader in, also when this one is dropped half-way.
struct Turn<'a>(&'a Cx, &'a str);

impl Drop for Turn<'_> {
    fn drop(&mut self) {
        self.0.library().set_reading(self.1, false);
        self.0.bell().ring();
    }
}

pub(super) fn shape(cx: &Cx, graph: Graph) -> LocalFuture<Result<Rc<Shape>>> {
    let cx = cx.clone();
    Box::pin(async move {
        loop {
            match cx.library().shape(&graph) {
                Ok(shape) => return Ok(shape),
                Err(Unresolved::Invalid(error)) => return Err(error),
                Err(Unresolved::Needs(sets)) => {
                    all(sets.into_iter().map(|need| provide(&cx, need)).collect()).await?
                }
            }
        }
    })
}

/// Puts a set in the catalog or, if it is optional and the service won't describe it, notes that.
fn provide(cx: &Cx, (set, is_optional): (String, bool)) -> LocalFuture<Result<()>> {
    let cx = cx.clone();
    Box::pin(async move {
        let catalog = cx.library().catalog();
        let error = match read_schema(&cx, &set).await {
            _ if is_read(&cx, &set) => return Ok(()),
            read => read.err().unwrap_or_else(|| catalog.no_such_set(&set)),
        };
        if is_optional && matches!(error.kind(), ErrorKind::NotFound | ErrorKind::Refused) {
            catalog.do_without(&set);
            return Ok(());
        }
        Err(error)
    })
}

fn is_read(cx: &Cx, set: &str) -> bool {
    cx.library().catalog().table(set).is_some_and(|table| !table.schema.is_partial)
}

pub(super) async fn read_schema(cx: &Cx, set: &str) -> Result<()> {
    let catalog = cx.library().catalog();
    if is_read(cx, set) {
        return Ok(());
    }
    let reader = cx
        .wire()
        .reader()
        .ok_or_else(|| not_compiled(if set.is_empty() { "the list of sets" } else { set }))?;
    let spare = reader.spare.map(|spare| spare());
    let mut read =
        match spare.as_ref().and_then(|spare| cx.library().documents().get(&name_of(cx, spare))) {
            Some(known) => Ok(known),
            None => read_document(cx, (reader.source)(set), set, false).await,
        };
    // Once the usual source has answered for one set, it is the set that is missing.
    let is_missing = |error: &Error| {
        use ErrorKind::*;
        !catalog.sets().iter().any(|set| is_read(cx, set))
            && matches!(error.kind(), NotFound | Refused | BadReply)
    };
    if let Some(spare) = spare.filter(|_| read.as_ref().is_err_and(is_missing)) {
        read = read_document(cx, spare, set, true).await.or(read);
    }
    let of = if set.is_empty() { "" } else { " of " };
    let what = format!("reading the schema{of}{set} from {}", cx.link().address());
    read.map_err(|error| error.context(&what))?.into_iter().for_each(|schema| catalog.add(schema));
    Ok(())
}

fn name_of(cx: &Cx, source: &SchemaSource) -> String {
    format!("{} {} {}", source.reader, cx.link().service(), source.request.url)
}

/// A spare document that lacks the set shows that the usual source is not at fault, and is not kept.
fn read_document(
    cx: &Cx,
    source: SchemaSource,
    set: &str,
    is_spare: bool,
) -> LocalFuture<Result<Schemas>> {
    let (cx, set, name) = (cx.clone(), set.to_owned(), name_of(cx, &source));
    Box::pin(async move {
        let library = cx.library();
        cx.bell().until(&|| library.has_room(&name)).await;
        if let Some(known) = library.documents().get(&name) {
            return Ok(known);
        }
        library.set_reading(&name, true);
        let _turn = Turn(&cx, &name);
        let reply = get(&cx, Via::Aside, source.request).await?;
        let read: Vec<_> = (source.read)(&set, &reply.body)?.into_iter().map(Arc::new).collect();
        if is_spare && !set.is_empty() && read.iter().all(|schema| schema.set != set) {
            return Err(Error::cancelled());
        }
        library.documents().put(name.clone(), read.clone());
        Ok(read)
    })
}

pub(super) async fn schema(cx: &Cx, set: &str) -> Result<Arc<EntitySchema>> {
    if cx.library().catalog().table(set).is_none() {
        provide(cx, (set.into(), false)).await?;
    }
    cx.library().catalog().table(set).map(|table| table.schema.clone()).ok_or_else(Error::cancelled)
}

/// Enough of a set's schema to spell its keys.
pub(super) async fn key_schema(cx: &Cx, set: &str) -> Result<Arc<EntitySchema>> {
    match cx.wire().outliner() {
        Some(outline) => Ok(Arc::new(outline(set))),
        None => schema(cx, set).await,
    }
}

pub(super) async fn entity_sets(cx: &Cx) -> Result<Vec<String>> {
    match get(cx, Via::Aside, Request::get("")).await.and_then(|reply| entity::read_sets(&reply)) {
        Err(error) if error.kind() == ErrorKind::Unauthorized => Err(error),
        Ok(sets) if !sets.is_empty() => Ok(sets),
        _ => read_schema(cx, "").await.map(|()| cx.library().catalog().sets()),
    }
}
