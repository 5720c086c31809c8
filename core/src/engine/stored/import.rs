//! Works out the edits that would make a draft of the active record.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::{
    journal::{Edit, Journal},
    model::{
        change::RowData,
        edit::{Base, Op},
        graph::Graph,
        prompt::RowId,
        schema::{EntitySchema, Field, FieldKind},
        shape::{Catalog, Member, Shape},
    },
    store::Store,
};

/// How many levels of rows beneath a record are compared.
const LEVELS: u8 = 3;

/// The graph of every writable field, and of every collection that is part of the draft.
pub(super) fn all_fields(catalog: &Catalog, schema: &EntitySchema) -> Graph {
    fill(Graph::new(&schema.set), catalog, schema, LEVELS)
}

fn fill(graph: Graph, catalog: &Catalog, schema: &EntitySchema, levels: u8) -> Graph {
    schema.fields().filter(|field| !field.unreachable).fold(graph, |graph, field| {
        let rows = catalog
            .target(field)
            .filter(|it| it.schema.twinning().is_some() && it.schema.is_child());
        match (field.kind, rows) {
            (FieldKind::Collection, Some(rows)) if levels > 0 && field.is_owned => {
                graph.collection(&field.name, |row| fill(row, catalog, &rows.schema, levels - 1))
            }
            (FieldKind::Reference, Some(part)) if levels > 0 && field.is_owned => {
                graph.navigation(&field.name, |row| fill(row, catalog, &part.schema, levels - 1))
            }
            // A reference's foreign key stands for it.
            (kind, _) if kind.is_navigation() || field.read_only => graph,
            _ => graph.property(&field.name),
        }
    })
}

/// Whether the two have the same rows, with the same writable values.
pub(super) fn is_copy(draft: &RowData, active: &RowData) -> bool {
    let is_same = |(col, value): &(_, _)| {
        draft.table.field(*col).read_only || active.cell(*col).is_some_and(|it| it.same(value))
    };
    let is_linked = |(col, part): &(_, RowData)| {
        active.linked.iter().any(|it| it.0 == *col && is_copy(part, &it.1))
    };
    draft.cells.iter().all(is_same)
        && draft.linked.iter().all(is_linked)
        && draft.lists.iter().all(|(col, list)| {
            let saved =
                active.lists.iter().find(|it| it.0 == *col).map_or(&[][..], |it| &it.1.rows);
            let twins: FxHashMap<_, _> = saved.iter().map(|row| (&row.key, row)).collect();
            let has_twin = |row: &RowData| twins.get(&row.key).is_some_and(|it| is_copy(row, it));
            saved.len() == list.rows.len() && list.rows.iter().all(has_twin)
        })
}

/// What `draft` has changed of the saved row in the store, but for what the journal has already.
pub(super) fn changes(
    journal: &Journal,
    store: &mut Store,
    row: RowId,
    shape: &Rc<Shape>,
    draft: &RowData,
) -> Vec<Edit> {
    let (schema, is_saved, mut edits) = (&shape.table.schema, store.is_saved(row), Vec::new());
    let edit = |row, shape: &Rc<Shape>, op, base| Edit { row, shape: shape.clone(), op, base };
    let is_edited = |field: &Field| {
        shape.table.find(&field.name).is_some_and(|(col, _)| journal.is_edited((row, col)))
    };
    let is_open = |Member { field, .. }: &&Member| {
        let stands_for =
            |other: &&Field| other.foreign_key.iter().any(|(local, _)| *local == field.name);
        let is_given =
            field.is_parent || (field.kind == FieldKind::Guid && schema.key.contains(&field.name));
        field.is_writable(is_saved)
            && !(is_given
                || is_edited(field)
                || schema.fields().filter(stands_for).any(|it| it.is_parent || is_edited(it)))
    };
    // A reference's rules may fill other fields, so it goes first.
    for is_reference in [true, false] {
        for member in shape
            .members
            .iter()
            .filter(is_open)
            .filter(|it| it.declared && it.target.is_some() == is_reference)
        {
            let saved = store.confirmed((row, member.col)).clone();
            if let Some(value) = draft.cell(member.col).filter(|value| !value.same(&saved)) {
                let base = Base { seen: saved.clone(), saved, blind: !is_saved };
                edits.push(edit(row, shape, Op::Set(member.col, value.clone()), Some(base)));
            }
        }
    }
    for (col, part) in draft.linked.iter().filter(|(_, part)| part.is_twin()) {
        let known =
            store.find(&part.table, &part.key).filter(|id| store.owner(*id) == Some((row, *col)));
        if let Some((id, shape)) = known.zip(shape.target(*col)) {
            edits.extend(changes(journal, store, id, shape, part));
        }
    }
    for (col, list) in &draft.lists {
        let Some(rows) = shape.target(*col).filter(|rows| rows.table.schema.twinning().is_some())
        else {
            continue;
        };
        let listed: FxHashMap<_, _> = list.rows.iter().map(|row| (&row.key, row)).collect();
        for id in store
            .shown_children((row, *col))
            .filter(|id| store.is_saved(*id) && !store.holds_input(*id))
        {
            if store.key(id).is_none_or(|key| !listed.contains_key(&key)) {
                edits.push(edit(id, rows, Op::Remove, None));
            }
        }
        for data in &list.rows {
            let id = match store.find(&data.table, &data.key) {
                Some(id) if store.is_hidden(id) || !store.is_live(id) => continue,
                Some(id) => id,
                None => {
                    let id = store.insert(rows, None);
                    store.attach((row, *col), id);
                    store.set_key(id, Some(data.key.clone()));
                    edits.push(edit(id, rows, Op::Add, None));
                    id
                }
            };
            edits.extend(changes(journal, store, id, rows, data));
        }
    }
    edits
}
