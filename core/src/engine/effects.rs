//! Reads again only what the model says that a write changes.

use std::rc::Rc;

use super::parts::Parts;
use crate::{
    error::Error,
    model::{
        edit::{Kind, Parcel},
        prompt::{RowId, UserPrompt},
        schema::{FieldKind, SideEffect},
        shape::{Depth, Member, Shape, below},
    },
    store::Store,
};

/// Marks the targets of a write's side effects as stale. Returns false if the model does not tell.
pub(super) type Follower = fn(&mut Parts, &Parcel) -> bool;

/// The side effects of a write, each with the row that it is annotated on.
pub(super) fn set_off(store: &Store, parcel: &Parcel) -> Vec<(RowId, SideEffect)> {
    let (mut fields, mut via, mut found) = (Vec::new(), String::new(), Vec::new());
    for field in parcel.values.iter().map(|(col, _)| parcel.shape.table.field(*col)) {
        fields.extend(
            field.foreign_key.iter().map(|(local, _)| local.clone()).chain([field.name.clone()]),
        );
    }
    for row in store.lineage(parcel.row) {
        let effects = store.shape(row).map_or(&[][..], |shape| &shape.table.schema.effects);
        // A row that comes or goes changes its collection, and has no effects of its own.
        if parcel.kind == Kind::Update || (row != parcel.row && parcel.kind != Kind::Call) {
            found.extend(
                effects.iter().filter(|it| it.follows(&via, &fields)).map(|it| (row, it.clone())),
            );
        }
        if let Some(list) =
            store.owner(row).and_then(|(id, col)| Some(store.shape(id)?.table.field(col)))
        {
            via = if via.is_empty() { list.name.clone() } else { format!("{}.{via}", list.name) };
        }
    }
    found
}

/// What to tell the user when the action that a side effect names has failed.
pub(super) fn unfollowed(error: Error) -> String {
    UserPrompt::error(error.context("Other fields may not have followed the change").message()).text
}

pub(super) fn follow(parts: &mut Parts, parcel: &Parcel) -> bool {
    let store = &parts.store;
    let has_effects =
        |row| store.shape(row).is_some_and(|shape| !shape.table.schema.effects.is_empty());
    if parcel.kind != Kind::Update || !store.lineage(parcel.row).any(has_effects) {
        return false;
    }
    let (effects, lineage) =
        (set_off(store, parcel), store.lineage(parcel.row).collect::<Vec<_>>());
    for (row, effect) in effects {
        effect.targets.iter().for_each(|target| mark(parts, row, target));
    }
    // The rows above hold messages about this one.
    for row in lineage.into_iter().skip(1) {
        let shapes =
            shapes_of(parts, row).into_iter().filter(|it| it.table.schema.messages.is_some());
        shapes.for_each(|shape| parts.stale.mark_fields(row, &shape, Depth::Row, Vec::new()));
    }
    true
}

/// Each shape through which the page shows a row.
fn shapes_of(Parts { roots, store, .. }: &Parts, row: RowId) -> Vec<Rc<Shape>> {
    let mut lineage: Vec<_> = store.lineage(row).collect();
    let mut shapes = Vec::<Rc<Shape>>::new();
    while let Some(id) = lineage.pop() {
        let col = store.owner(id).map(|(_, col)| col);
        shapes = shapes.iter().filter_map(|shape| shape.target(col?).cloned()).collect();
        shapes.extend(
            roots.loaded().into_iter().filter(|root| root.row == id).map(|root| root.shape),
        );
    }
    if shapes.is_empty() { store.shape(row).into_iter().cloned().collect() } else { shapes }
}

fn mark(parts: &mut Parts, row: RowId, target: &str) {
    let (first, rest) = target.split_once('.').unwrap_or((target, ""));
    let owner = parts.store.owner(row).map(|(owner, _)| owner).filter(|owner| {
        let [own, above] =
            [row, *owner].map(|id| parts.store.shape(id).map(|shape| &shape.table.schema));
        own.and_then(|it| it.field(first))
            .zip(above)
            .is_some_and(|(field, above)| field.is_parent || field.target == above.set)
    });
    if let Some(owner) = owner {
        return mark(parts, owner, rest);
    }
    for shape in shapes_of(parts, row) {
        let is_list = |member: &Member| member.field.kind == FieldKind::Collection;
        let is_meant = |member: &&Member| match &member.field {
            _ if matches!(first, "" | "*") => !is_list(member),
            field => {
                field.name == first
                    || below(&field.name, first).is_some()
                    || field.foreign_key.iter().any(|it| it.0 == first)
            }
        };
        let meant: Vec<_> = shape.members.iter().filter(is_meant).collect();
        let depth = if meant.iter().any(|it| is_list(it)) { Depth::Whole } else { Depth::Row };
        if !meant.is_empty() {
            parts.stale.mark_fields(row, &shape, depth, meant.iter().map(|it| it.col).collect());
        }
    }
}
