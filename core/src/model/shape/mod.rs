//! A graph checked against the schema, with every field given a column number.

mod catalog;
mod compiled;
mod library;
mod member;
mod path;
mod table;

pub use self::{
    catalog::Catalog,
    member::{Member, Shape},
    table::{Col, Table},
};
pub(crate) use self::{
    catalog::{Outliner, Unresolved, Wanted, want},
    compiled::not_compiled,
    library::Library,
    member::Depth,
    path::{below, suggestion},
};
