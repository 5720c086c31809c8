//! What a service says about its entity sets, in one form for every protocol.

mod action;
mod cache;
mod drafting;
mod effects;
mod entity;
mod field;
mod kind;
mod layout;
mod lock;
mod naming;
mod restrictions;

pub use self::{
    action::ActionSchema,
    cache::SchemaCache,
    entity::EntitySchema,
    field::Field,
    kind::{FieldKind, FieldVisibility, FilterKind},
    layout::{Layout, LayoutItem, LayoutKind},
    lock::Lock,
};
pub(crate) use self::{
    action::Preset,
    cache::{Documents, Schemas},
    drafting::{DRAFT_UUID, DraftActions, Drafting, IS_ACTIVE, Twinning},
    effects::SideEffect,
    entity::{Habits, TYPE, WHOLE},
    field::{Choices, Lister, UnitSource, label_from},
    lock::LockRule,
    restrictions::{Deed, Permit, Restrictions, Rule, Search, TypeTag},
};
