//! What a service says about its entity sets, in one form for every protocol.

mod cache;
mod entity;
mod field;
mod lock;

pub use self::{
    cache::SchemaCache,
    entity::EntitySchema,
    field::{Field, FieldKind, FieldVisibility, FilterKind},
    lock::Lock,
};
pub(crate) use self::{
    cache::{Documents, Schemas},
    entity::Habits,
    field::{Choices, UnitSource, label_from},
    lock::LockRule,
};
