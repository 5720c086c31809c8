//! What a service says about its entity sets, in one form for every protocol.

mod cache;
mod entity;
mod field;
mod kind;
mod layout;
mod lock;
mod restrictions;

pub use self::{
    cache::SchemaCache,
    entity::EntitySchema,
    field::Field,
    kind::{FieldKind, FieldVisibility, FilterKind},
    layout::{Layout, LayoutItem, LayoutKind},
    lock::Lock,
};
pub(crate) use self::{
    cache::{Documents, Schemas},
    entity::{TYPE, WHOLE},
    field::{Choices, Lister, UnitSource, label_from},
    lock::LockRule,
    restrictions::{Deed, Permit, Restrictions, Rule, Search, TypeTag},
};
