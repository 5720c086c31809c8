//! What SAP's `Common` and `UI` terms mean for a row: field control, texts and value lists.
//!
//! The rest of the crate calls this through the two traits. Only the CSDL reader and annotated
//! compiled fields make their objects, so any other app links none of it.

mod cells;
mod choices;
mod hints;
mod loading;
mod look;
mod source;

use std::{fmt, panic::RefUnwindSafe, rc::Rc, sync::Arc};

#[cfg(not(target_arch = "wasm32"))]
pub(crate) use self::hints::{anchored, first_step};
pub use self::look::Look;
pub(crate) use self::{
    hints::{Arrangement, DocumentReader, Hints, Parameter, Role, ValueList},
    loading::resolves,
};
use crate::{
    error::Result,
    http::{LocalFuture, Request, Response},
    model::{
        change::RowData,
        edit::Cell,
        graph::Graph,
        operation::AllowedValue,
        schema::{EntitySchema, Field, Layout},
        shape::{Catalog, Library, Shape, Wanted},
    },
    protocol::Wire,
    store::{Store, Topic},
};

/// One cell, and what it takes to read those around it.
pub(crate) struct Place<'a> {
    pub store: &'a Store,
    pub library: &'a Library,
    pub shape: &'a Shape,
    pub field: &'a Field,
    pub cell: Cell,
    pub track: &'a dyn Fn(Topic),
}

/// The page's connection.
pub(crate) trait Service {
    fn wire(&self) -> &dyn Wire;
    fn library(&self) -> &Library;
    /// The absolute root, with its query options.
    fn name(&self) -> String;
    fn get(&self, request: Request, in_draft: bool) -> LocalFuture<Result<Response>>;
    fn with_store(&self, read: &mut dyn FnMut(&Store));
}

/// A request for a page of a field's value list.
pub(crate) struct Question {
    pub service: Box<dyn Service>,
    pub shape: Rc<Shape>,
    pub field: Arc<Field>,
    pub cell: Cell,
    pub search: String,
    pub skip: usize,
    pub top: usize,
}

pub(crate) trait FieldGuide: Send + Sync + RefUnwindSafe {
    fn hints(&self) -> &Hints;
    fn look(&self, place: &Place<'_>) -> Look;
    /// For a record of a query.
    fn look_in(&self, shape: &Shape, field: &Field, row: &RowData) -> Look;
    fn values(&self, question: Question) -> LocalFuture<Result<Vec<AllowedValue>>>;
    /// Keeps the text of a picked value, until the server has one for it.
    fn note_choice(&self, place: &Place<'_>, choice: &AllowedValue);
}

pub(crate) trait SetGuide: Send + Sync + RefUnwindSafe {
    fn layout(&self) -> &Layout;
    /// Adds what the wanted fields' annotations refer to. `list` is the collection that has the rows.
    fn imply(
        &self,
        catalog: &Catalog,
        schema: &EntitySchema,
        graph: (&Graph, Option<&Field>),
        wanted: &mut Wanted,
    );
}

impl FieldGuide for Hints {
    fn hints(&self) -> &Hints {
        self
    }

    fn look(&self, place: &Place<'_>) -> Look {
        look::at(self, place)
    }

    fn look_in(&self, shape: &Shape, field: &Field, row: &RowData) -> Look {
        look::in_record(self, shape, field, row)
    }

    fn values(&self, question: Question) -> LocalFuture<Result<Vec<AllowedValue>>> {
        Box::pin(choices::find(self.clone(), question))
    }

    fn note_choice(&self, place: &Place<'_>, choice: &AllowedValue) {
        look::note_choice(place, choice);
    }
}

impl SetGuide for Layout {
    fn layout(&self) -> &Layout {
        self
    }

    fn imply(
        &self,
        catalog: &Catalog,
        schema: &EntitySchema,
        (graph, list): (&Graph, Option<&Field>),
        wanted: &mut Wanted,
    ) {
        loading::imply(catalog, schema, graph, list, wanted);
    }
}

/// A guide, if the model gave one. Comparing or printing a schema passes it by.
pub(crate) struct Guided<G: ?Sized>(Option<Arc<G>>);

impl<G: ?Sized> Guided<G> {
    pub fn by(guide: Arc<G>) -> Self {
        Self(Some(guide))
    }

    pub fn get(&self) -> Option<&G> {
        self.0.as_deref()
    }
}

impl<G: ?Sized> Default for Guided<G> {
    fn default() -> Self {
        Self(None)
    }
}

impl<G: ?Sized> Clone for Guided<G> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<G: ?Sized> PartialEq for Guided<G> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl<G: ?Sized> fmt::Debug for Guided<G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}
