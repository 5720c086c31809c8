//! Follows a list's pages, and reads what its rows still lack.

use super::{
    context::Cx,
    request::{Via, ask},
};
use crate::{
    error::{Error, Result},
    http::Request,
    limits,
    model::{
        change::{RowData, RowList},
        shape::{Depth, Shape},
        value::Key,
    },
    protocol::entity,
};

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
