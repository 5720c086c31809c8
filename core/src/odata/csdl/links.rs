//! Settles what takes two tables to know: where navigations lead, and what children inherit.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::navigation::put_out_of_reach;
use crate::model::schema::{EntitySchema, Field, FieldKind, Permit};

type Index = FxHashMap<String, usize>;

pub(super) fn complete(tables: &mut [EntitySchema]) {
    let index: Index = tables.iter().map(|table| table.set.clone()).zip(0..).collect();
    for field in tables.iter_mut().flat_map(|table| &mut table.fields) {
        if field.target().is_some_and(|target| !index.contains_key(target)) {
            redirect(Arc::make_mut(field), &index);
        }
    }
    for at in 0..tables.len() {
        for position in 0..tables[at].fields.len() {
            let (parent, field) = (&tables[at], &tables[at].fields[position]);
            let child = index.get(&field.target).filter(|_| field.kind == FieldKind::Collection);
            if let Some(names) = child.map(|child| inherited(parent, field, &tables[*child])) {
                Arc::make_mut(&mut tables[at].fields[position]).inherited = names;
            }
        }
        for (holder, name) in flags(tables, at, &index) {
            let table = &mut tables[holder];
            let is_flag = |it: &&Arc<Field>| it.name == name && it.kind == FieldKind::Boolean;
            if !table.companions.iter().any(|known| known.name == name) {
                table.companions.extend(table.fields.iter().find(is_flag).cloned());
            }
        }
    }
}

/// A derived type with no table is read as its set. Contained rows with none are out of reach.
fn redirect(field: &mut Field, index: &Index) {
    let is_base = |(set, cast): &(&str, &str)| cast.contains('.') && index.contains_key(*set);
    match field.target.rsplit_once('/').filter(is_base) {
        Some((set, _)) => field.target = set.into(),
        None => put_out_of_reach(field),
    }
}

/// The fields that the server fills in from the parent, when a row is added to its collection.
fn inherited(parent: &EntitySchema, collection: &Field, child: &EntitySchema) -> Vec<String> {
    // In a set that refers to itself, only a partner tells the parent from any other record.
    let is_sure = |back: &&Field| {
        parent.set != child.set || collection.partner.is_some() || back.partner.is_some()
    };
    let back = child.parent_reference(parent, collection).filter(is_sure);
    let own = back.iter().flat_map(|back| &back.foreign_key).map(|(local, _)| local);
    let mut names: Vec<_> =
        own.chain(collection.foreign_key.iter().map(|(_, local)| local)).cloned().collect();
    // With no constraint, a key that goes on from the parent's shows it. Contained rows need none.
    let extends = child.key.len() > parent.key.len()
        && child.depth == 0
        && parent.key.iter().all(|name| child.key.contains(name));
    if names.is_empty() && extends {
        names = parent.key.clone();
    }
    names.extend(back.map(|back| back.name.clone()));
    names
}

/// The Booleans that a table's rules depend on, each with the table that has it.
fn flags(tables: &[EntitySchema], at: usize, index: &Index) -> Vec<(usize, String)> {
    let table = &tables[at];
    let flag = |path: &String| {
        let through = path.split_once('.').and_then(|(reference, rest)| {
            Some((*index.get(table.field(reference)?.target()?)?, rest.into()))
        });
        through.unwrap_or((at, path.clone()))
    };
    let rules = table.restrictions.rules.iter().map(|rule| &rule.permit);
    let permits = rules.chain(table.actions().map(|action| &action.available));
    let paths = permits.filter_map(|permit| match permit {
        Permit::If(path) => Some(path),
        _ => None,
    });
    paths.map(flag).collect()
}
