//! An entity set, with a number for each field that some graph uses.

use std::{cell::RefCell, rc::Rc, sync::Arc};

use crate::model::schema::{EntitySchema, Field};

/// A field's place in its table's rows.
pub type Col = u16;

/// An entity set. It has columns only for the fields that some graph uses.
pub struct Table {
    pub(crate) id: u16,
    pub(crate) schema: Arc<EntitySchema>,
    columns: Rc<RefCell<Vec<Arc<Field>>>>,
}

impl Table {
    pub(super) fn new(id: u16, schema: Arc<EntitySchema>) -> Self {
        Self { id, schema, columns: Rc::default() }
    }

    /// The same rows and columns, under a schema that says more of them.
    pub(super) fn with_schema(&self, schema: Arc<EntitySchema>) -> Self {
        Self { id: self.id, schema, columns: self.columns.clone() }
    }

    pub(crate) fn find(&self, name: &str) -> Option<(Col, Arc<Field>)> {
        let columns = self.columns.borrow();
        let at = columns.iter().position(|field| field.name == name)?;
        Some((at as Col, columns[at].clone()))
    }

    pub(crate) fn field(&self, col: Col) -> Arc<Field> {
        self.columns.borrow().get(usize::from(col)).cloned().unwrap_or_default()
    }

    pub(crate) fn width(&self) -> usize {
        self.columns.borrow().len()
    }

    pub(super) fn column(&self, field: &Arc<Field>) -> Col {
        self.find(&field.name).map(|(col, _)| col).unwrap_or_else(|| {
            self.columns.borrow_mut().push(field.clone());
            (self.width() - 1) as Col
        })
    }
}
