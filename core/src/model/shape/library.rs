//! All that a page knows of its service's model: tables, the documents behind them, and shapes.

use std::{
    any::Any,
    cell::{OnceCell, RefCell},
    rc::Rc,
};

use super::{Catalog, Shape, Unresolved};
use crate::model::{
    graph::Graph,
    schema::{Documents, SchemaCache},
};

/// ERP.net lets a login have six requests under way. This leaves room for a poll and a write.
const READS_AT_ONCE: usize = 4;

pub(crate) struct Library {
    catalog: Catalog,
    cache: Option<SchemaCache>,
    documents: Documents,
    graphs: RefCell<Vec<(Graph, Rc<Shape>)>>,
    /// The shapes that handles name, by position.
    named: RefCell<Vec<Rc<Shape>>>,
    /// The documents that are on their way.
    reading: RefCell<Vec<String>>,
    memory: OnceCell<Box<dyn Any>>,
}

impl Library {
    pub fn new(catalog: Catalog, cache: Option<SchemaCache>) -> Self {
        let documents = cache.as_ref().map(|cache| cache.documents()).unwrap_or_default();
        let (graphs, named, reading, memory) = Default::default();
        Self { catalog, cache, documents, graphs, named, reading, memory }
    }

    pub fn catalog(&self) -> &Catalog {
        &self.catalog
    }

    pub fn cache(&self) -> Option<SchemaCache> {
        self.cache.clone()
    }

    pub fn documents(&self) -> &Documents {
        &self.documents
    }

    /// What annotations keep for the page. Its type is theirs, so that an app with none links none of it.
    pub fn memory<T: Any + Default>(&self) -> Option<&T> {
        self.memory.get_or_init(|| Box::new(T::default())).downcast_ref()
    }

    /// Equal graphs get the very same shape.
    pub fn shape(&self, graph: &Graph) -> Result<Rc<Shape>, Unresolved> {
        self.catalog.learn(&graph.parts);
        let mut graphs = self.graphs.borrow_mut();
        if let Some((_, shape)) = graphs.iter().find(|(known, _)| known == graph) {
            return Ok(shape.clone());
        }
        self.catalog.resolve(graph).inspect(|shape| graphs.push((graph.clone(), shape.clone())))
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

    /// Whether a request for the document may go out now.
    pub fn has_room(&self, document: &String) -> bool {
        let reading = self.reading.borrow();
        reading.len() < READS_AT_ONCE && !reading.contains(document)
    }

    pub fn set_reading(&self, document: &str, is_reading: bool) {
        let mut reading = self.reading.borrow_mut();
        reading.retain(|known| known != document);
        reading.extend(is_reading.then(|| document.into()));
    }
}
