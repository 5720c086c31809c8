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
        let request =
            read_request(&cx, format!("{path}?{}", cx.wire().projection(&shape, depth)), 0);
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
        complete(&cx, via, (&shape, depth), &mut row, key, &mut 0).await?;
        Ok(row)
    })
}

/// A read of up to `rows` records of a list, or with 0 of one record.
pub(super) fn read_request(cx: &Cx, url: String, rows: usize) -> Request {
    let mut request = Request::get(url);
    cx.wire().prepare(&mut request, rows);
    request
}

fn count_page(pages: &mut usize) -> Result<()> {
    *pages += 1;
    if *pages > limits::PAGES {
        return Err(limits::exceeded("length", limits::PAGES, "pages"));
    }
    Ok(())
}

/// Reads whatever a row, and those beneath it, still lack. `key` is the one that it was asked for by.
pub(super) async fn complete(
    cx: &Cx,
    via: Via,
    (shape, depth): (&Shape, Depth),
    row: &mut RowData,
    key: Key,
    pages: &mut usize,
) -> Result<()> {
    let (mut open, learnt) = (vec![(row, shape, key)], (cx.link(), cx.library().documents()));
    while let Some((row, shape, near)) = open.pop() {
        let mut reply = None;
        while let Some(more) = cx.wire().complete_row(learnt, (shape, depth), row, &near, reply)? {
            count_page(pages)?;
            reply = Some(ask(cx, via, read_request(cx, more.url, 0)).await?);
        }
        for (col, list) in &mut row.lists {
            let Some(target) = shape.target(*col) else { continue };
            read_pages(cx, via, target, list, usize::MAX, pages).await?;
            if target.table.schema.habits.sorts_locally && !target.order_by.is_empty() {
                let column = |name: &String| Some(target.member(name)?.col);
                list.sort_by(&target.order_by.iter().filter_map(column).collect::<Vec<_>>());
            }
            open.extend(list.rows.iter_mut().map(|child| (child, &**target, row.key.clone())));
        }
        for (col, linked) in &mut row.linked {
            open.extend(shape.target(*col).map(|target| (linked, &**target, row.key.clone())));
        }
    }
    Ok(())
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
    Ok(read_key_rows(cx, via, shape, options).await?.into_iter().map(|row| row.key).collect())
}

pub(super) async fn read_key_rows(
    cx: &Cx,
    via: Via,
    shape: &Shape,
    options: &str,
) -> Result<Vec<RowData>> {
    let (shape, set) = (shape.keys(), url::set_path(&shape.table.schema.set));
    let link = format!("{set}?{}{options}", projection(&shape, Depth::Row));
    let mut list = RowList { next_link: Some(link), ..RowList::default() };
    read_pages(cx, via, &shape, &mut list, usize::MAX, &mut 0).await?;
    Ok(list.rows)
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
        count_page(pages)?;
        let request = read_request(cx, link.clone(), wanted);
        entity::read_page(shape, &cx.succeeded(ask(cx, via, request).await)?, list)?;
        if list.next_link.as_ref() == Some(&link) {
            return Err(Error::bad_reply("a page of the list links to itself"));
        }
    }
    Ok(())
}
