//! Reads a record that the user chose, where a draft's reply would have brought its title and fields.

use std::rc::Rc;

use crate::{
    engine::{context::Cx, fetch::read_record, request::Via},
    model::{
        edit::{Cell, Op},
        prompt::RowId,
        shape::{Depth, Shape},
        value::{Reference, Value},
    },
    store::Layer,
};

struct Choice {
    cell: Cell,
    shape: Rc<Shape>,
    record: Reference,
    /// The graph names fields behind the reference.
    leads_on: bool,
}

fn choice((row, shape, op): (RowId, Rc<Shape>, Op)) -> Option<Choice> {
    let Op::Set(col, Value::Reference(record)) = op else { return None };
    let member = shape.members.iter().find(|member| member.col == col)?;
    let (shape, leads_on) = (member.target.clone()?, member.navigation().is_some());
    let lacks_title = record.title.is_none() && shape.table.schema.title.is_some();
    (leads_on || lacks_title).then_some(Choice { cell: (row, col), shape, record, leads_on })
}

/// A read that fails leaves the key showing. Save still judges the choice.
pub(super) fn look_up(cx: &Cx, edits: Vec<(RowId, Rc<Shape>, Op)>) {
    let (mut choices, task) =
        (edits.into_iter().filter_map(choice).collect::<Vec<_>>(), cx.clone());
    if choices.is_empty() {
        return;
    }
    cx.spawn(async move {
        while let Some(first) = choices.first() {
            let (shape, key, leads_on) =
                (first.shape.clone(), first.record.key.clone(), first.leads_on);
            let is_same = |it: &mut Choice| Rc::ptr_eq(&it.shape, &shape) && it.record.key == key;
            let cells: Vec<_> = choices.extract_if(.., is_same).map(|it| it.cell).collect();
            let depth = if leads_on { Depth::Whole } else { Depth::Row };
            let Ok(data) = read_record(&task, Via::Aside, &shape, &key, depth).await else {
                continue;
            };
            let titled = Reference { key, title: data.title().map(Into::into) };
            task.update(|parts| {
                let linked = leads_on.then(|| parts.store.apply(&shape, data, Layer::Saved));
                for cell in cells {
                    parts.journal.entitle(cell, &titled, &mut parts.store);
                    linked.into_iter().for_each(|linked| parts.store.link(cell, linked));
                }
            });
        }
    });
}
