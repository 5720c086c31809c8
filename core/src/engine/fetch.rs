//! Reads records, with every page of their collections.

use std::rc::Rc;

use super::{
    context::Cx,
    request::{Via, ask},
};
use crate::{
    error::{Error, ErrorKind, Result},
    http::{LocalFuture, Request},
    limits,
    model::{
        change::{RowData, RowList},
        shape::{Depth, Shape},
        value::Key,
    },
    odata::url,
    protocol::{entity, options::projection},
};

pub(super) fn read_record(
    cx: &Cx,
    via: Via,
    shape: &Rc<Shape>,
    key: &Key,
    depth: Depth,
) -> LocalFuture<Result<RowData>> {
    let (cx, shape, key) = (cx.clone(), shape.clone(), key.clone());
    Box::pin(async move {
        let path = url::entity_path(&shape.table.schema.set, &key);
        let request = Request::get(format!("{path}?{}", projection(&shape, depth)));
        let reply = match cx.succeeded(ask(&cx, via, request).await) {
            Err(error) if is_unclear(&cx, &error) && is_missing(&cx, via, &shape, &key).await? => {
                return Err(error.with_kind(ErrorKind::NotFound));
            }
            reply => reply?,
        };
        // Some servers answer a key that matches nothing with an empty success.
        if matches!(reply.body.trim_ascii(), "" | "null") {
            return Err(Error::new(ErrorKind::NotFound, "there is no such record"));
        }
        let mut row = entity::read_reply(&shape, &reply, Some(&key))?;
        drop(reply);
        let (mut open, mut pages) = (vec![(&mut row, &*shape)], 0);
        while let Some((row, shape)) = open.pop() {
            for (col, list) in &mut row.lists {
                let Some(target) = shape.target(*col) else { continue };
                read_pages(&cx, via, target, list, usize::MAX, &mut pages).await?;
                if target.table.schema.habits.sorts_locally && !target.order_by.is_empty() {
                    let column = |name: &String| Some(target.member(name)?.col);
                    list.sort_by(&target.order_by.iter().filter_map(column).collect::<Vec<_>>());
                }
                open.extend(list.rows.iter_mut().map(|row| (row, &**target)));
            }
            open.extend(
                row.linked.iter_mut().filter_map(|(col, row)| Some((row, &**shape.target(*col)?))),
            );
        }
        Ok(row)
    })
}

/// `None` if there is no such record.
pub(super) async fn find_record(
    cx: &Cx,
    via: Via,
    shape: &Rc<Shape>,
    key: &Key,
    depth: Depth,
) -> Result<Option<RowData>> {
    match read_record(cx, via, shape, key, depth).await {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        read => read.map(Some),
    }
}

/// Whether a refusal may stand for something else, such as a missing record.
pub(super) fn is_unclear(cx: &Cx, error: &Error) -> bool {
    error.kind() == ErrorKind::Refused && cx.wire().hides_missing_records()
}

/// Asks for a record in a way that has a plain answer where there is none.
pub(super) async fn is_missing(cx: &Cx, via: Via, shape: &Shape, key: &Key) -> Result<bool> {
    let filter = url::encode_query(&format!("{} eq {key}", shape.table.schema.key.join("")));
    match read_keys(cx, via, shape, &format!("&$filter={filter}")).await {
        Err(error) if error.kind() == ErrorKind::Refused => Ok(false),
        keys => Ok(keys?.is_empty()),
    }
}

/// The keys of a set's records. `options` ends the URL.
pub(super) async fn read_keys(cx: &Cx, via: Via, shape: &Shape, options: &str) -> Result<Vec<Key>> {
    let (shape, set) = (shape.keys(), url::encode_path(&shape.table.schema.set));
    let link = format!("{set}?{}{options}", projection(&shape, Depth::Row));
    let mut list = RowList { next_link: Some(link), ..RowList::default() };
    read_pages(cx, via, &shape, &mut list, usize::MAX, &mut 0).await?;
    Ok(list.rows.into_iter().map(|row| row.key).collect())
}

/// Follows a list's links until it ends or has `wanted` rows.
pub(super) async fn read_pages(
    cx: &Cx,
    via: Via,
    shape: &Shape,
    list: &mut RowList,
    wanted: usize,
    pages: &mut usize,
) -> Result<()> {
    while list.rows.len() < wanted
        && let Some(link) = list.next_link.take()
    {
        *pages += 1;
        if *pages > limits::PAGES {
            return Err(limits::exceeded("length", limits::PAGES, "pages"));
        }
        entity::read_page(shape, &cx.succeeded(ask(cx, via, Request::get(&*link)).await)?, list)?;
        if list.next_link.as_ref() == Some(&link) {
            return Err(Error::bad_reply("a page of the list links to itself"));
        }
    }
    Ok(())
}
