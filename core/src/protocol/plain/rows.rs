//! Completes rows as they are read: a contained row's key, blank values, and what `$expand` left out.

use std::rc::Rc;

use crate::{
    error::{ErrorKind, Result},
    http::{Request, Response},
    model::{
        change::{RowData, RowList},
        schema::FieldKind,
        shape::{Depth, Member, Shape},
        value::{Key, Value},
    },
    odata::url,
    protocol::{
        dialect::{Dialect, Expands},
        entity, options,
    },
};

pub(super) fn projection(shape: &Shape, depth: Depth, limits: Option<Expands>) -> String {
    match limits {
        Some(mut limits) => options::projection(&cut(shape, depth, &mut limits), depth),
        None => options::projection(shape, depth),
    }
}

/// As much of a shape as one request may expand.
fn cut(shape: &Shape, depth: Depth, left: &mut Expands) -> Shape {
    shape.with(|member| {
        let Some(target) = &member.target else { return Some(member.clone()) };
        let is_list = member.field.kind == FieldKind::Collection;
        if left.count == 0 || left.levels == 0 || (is_list && (depth == Depth::Row || !left.lists))
        {
            return None;
        }
        (left.count, left.levels) = (left.count - 1, left.levels - 1);
        let target = Some(Rc::new(cut(target, depth, left)));
        left.levels += 1;
        Some(Member { target, ..member.clone() })
    })
}

/// The request for what the row still lacks, if anything. `reply` answers the one before.
pub(super) fn complete(
    dialect: &dyn Dialect,
    limits: Option<Expands>,
    (shape, depth): (&Shape, Depth),
    row: &mut RowData,
    near: &Key,
    reply: Option<Result<Response>>,
) -> Result<Option<Request>> {
    row.key = row.key.within(near, &shape.table.schema);
    if let Some(limits) = limits {
        let path = url::entity_path(&shape.table.schema.set, &row.key);
        if depth == Depth::Whole && !limits.lists {
            link_lists(shape, row, &path, limits);
        }
        if let Some(reply) = reply {
            // It is not the page's record that is missing.
            let reply = reply.map_err(|error| match error.kind() {
                ErrorKind::NotFound => error.with_kind(ErrorKind::Refused),
                _ => error,
            })?;
            fill(&gaps(shape, depth, row, limits), row, &reply, shape)?;
        }
        let gaps = gaps(shape, depth, row, limits);
        if gaps.members.iter().any(|member| member.target.is_some()) {
            return Ok(Some(Request::get(format!("{path}?{}", options::projection(&gaps, depth)))));
        }
    }
    tidy(dialect, shape, row);
    Ok(None)
}

fn lacks(row: &RowData, member: &Member) -> bool {
    row.cell(member.col).is_none() && row.lists.iter().all(|(col, _)| *col != member.col)
}

pub(super) fn has_gaps(shape: &Shape, row: &RowData) -> bool {
    shape.members.iter().any(|member| member.target.is_some() && lacks(row, member))
}

/// Gives each collection a link to its first page, which is then followed like any other.
fn link_lists(shape: &Shape, row: &mut RowData, path: &str, limits: Expands) {
    for member in shape.members.iter().filter(|it| it.field.kind == FieldKind::Collection) {
        let Some(rows) = member.target.as_ref().filter(|_| lacks(row, member)) else { continue };
        let name = url::encode_path(&member.field.name);
        let mut link = format!("{path}/{name}?{}", projection(rows, Depth::Whole, Some(limits)));
        if !rows.order_by.is_empty() {
            link += &format!(
                "&$orderby={}",
                url::encode_query(&rows.order_by.join(",").replace('.', "/"))
            );
        }
        row.lists.push((member.col, RowList { next_link: Some(link), ..RowList::default() }));
    }
}

/// The key, and as many of the navigations that the row lacks as one request may expand.
fn gaps(shape: &Shape, depth: Depth, row: &RowData, mut limits: Expands) -> Shape {
    let is_wanted = |member: &Member| match member.target {
        Some(_) => lacks(row, member),
        None => shape.table.schema.key.contains(&member.field.name),
    };
    cut(&shape.with(|member| is_wanted(member).then(|| member.clone())), depth, &mut limits)
}

/// What was asked for and did not come counts as empty, so that it is not asked for again.
fn fill(asked: &Shape, row: &mut RowData, reply: &Response, shape: &Shape) -> Result<()> {
    let mut more = entity::read_reply(shape, reply, Some(&row.key))?;
    for Member { col, field, .. } in asked.members.iter().filter(|it| it.target.is_some()) {
        if field.kind == FieldKind::Collection {
            let list = more.lists.iter_mut().find(|(known, _)| known == col);
            row.lists.push((*col, list.map(|(_, list)| std::mem::take(list)).unwrap_or_default()));
        } else {
            row.cells.push((*col, more.cell(*col).cloned().unwrap_or_default()));
            row.linked.extend(more.linked.extract_if(.., |(known, _)| known == col));
        }
    }
    Ok(())
}

fn tidy(dialect: &dyn Dialect, shape: &Shape, row: &mut RowData) {
    for (col, value) in &mut row.cells {
        let is_key = || shape.table.schema.key.contains(&shape.table.field(*col).name);
        if dialect.is_blank(value) && !is_key() {
            *value = Value::Null;
        } else if let Value::Reference(to) = value
            && let Some(target) = shape.target(*col)
        {
            to.key = to.key.within(&row.key, &target.table.schema);
        }
    }
}

/// Does for a write's reply all that needs no request.
pub(super) fn tidy_all(dialect: &dyn Dialect, shape: &Shape, row: &mut RowData, near: &Key) {
    row.key = row.key.within(near, &shape.table.schema);
    tidy(dialect, shape, row);
    let listed =
        row.lists.iter_mut().flat_map(|(col, list)| list.rows.iter_mut().map(|row| (*col, row)));
    for (col, child) in row.linked.iter_mut().map(|(col, row)| (*col, row)).chain(listed) {
        if let Some(target) = shape.target(col) {
            tidy_all(dialect, target, child, &row.key);
        }
    }
}
