//! Loads what a field's annotations refer to, though no page names it.

use std::sync::Arc;

use super::hints::{Role, anchored, first_step, is_simple};
use crate::model::{
    graph::Graph,
    schema::{EntitySchema, Field, FieldKind},
    shape::{Catalog, Wanted, want},
};

/// The most references that a path may pass through.
const STEPS: usize = 4;

/// Whether references lead along the path to a field that passes the test.
pub(crate) fn resolves(
    find: &dyn Fn(&str) -> Option<Arc<EntitySchema>>,
    schema: &EntitySchema,
    path: &str,
    test: fn(&Field) -> bool,
) -> bool {
    let beyond = || {
        let (reference, rest) =
            first_step(schema, path).filter(|_| path.split('.').count() <= 2 * STEPS)?;
        Some(resolves(find, &*find(&reference.target)?, rest, test))
    };
    schema.field(path).map(test).or_else(beyond).unwrap_or(false)
}

pub(super) fn imply(
    catalog: &Catalog,
    schema: &EntitySchema,
    graph: &Graph,
    list: Option<&Field>,
    wanted: &mut Wanted,
) {
    let find = |set: &str| Some(catalog.table(set)?.schema.clone());
    let mut paths = needs(catalog, schema, wanted, graph.is_listed);
    paths.extend_from_slice(&graph.implied);
    for path in paths.iter().filter(|path| resolves(&find, schema, path, is_simple)) {
        match first_step(schema, path) {
            None => drop(want(schema, path, &None, wanted)),
            // The owner's own shape has it.
            Some((reference, _)) if is_back(list, reference) => {}
            Some((reference, rest)) => {
                let _ = want(schema, &reference.name, &None, wanted);
                let nested = wanted.iter_mut().find(|(field, _)| field.name == reference.name);
                nested.into_iter().for_each(|(_, nested)| nested.implied.push(rest.into()));
            }
        }
    }
}

pub(super) fn is_back(list: Option<&Field>, reference: &Field) -> bool {
    list.is_some_and(|list| list.inherited.contains(&reference.name))
}

/// What the wanted fields refer to, and what the rows of the wanted collections need of their owner.
fn needs(
    catalog: &Catalog,
    schema: &EntitySchema,
    wanted: &Wanted,
    is_listed: bool,
) -> Vec<String> {
    let mut paths = Vec::new();
    for (field, nested) in wanted {
        paths.extend(referred(field, is_listed).filter_map(|path| anchored(schema, field, path)));
        let Some(rows) = catalog.target(field).filter(|_| field.kind == FieldKind::Collection)
        else {
            continue;
        };
        let mut columns = Vec::new();
        for (path, inner) in &nested.members {
            let _ = want(&rows.schema, path, inner, &mut columns);
        }
        for path in needs(catalog, &rows.schema, &columns, is_listed) {
            let up = first_step(&rows.schema, &path).filter(|(it, _)| is_back(Some(field), it));
            paths.extend(up.map(|(_, rest)| rest.to_owned()));
        }
    }
    paths
}

fn referred(field: &Field, is_listed: bool) -> impl Iterator<Item = &String> {
    field.hints().into_iter().flat_map(move |hints| {
        let list = hints.list.iter().filter(move |_| !(is_listed || field.read_only));
        let locals = list.flat_map(|list| &list.parameters).filter_map(|it| match &it.role {
            Role::Local { path, .. } => Some(path),
            _ => None,
        });
        hints.control.iter().chain(&hints.hidden).chain(hints.shown_text()).chain(locals)
    })
}
