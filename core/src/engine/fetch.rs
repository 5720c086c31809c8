//! Reads records, with every page of their collections.

use std::rc::Rc;

use super::{
    context::Cx,
    lists::{complete, read_pages, read_request},
    paged::{self, Rows},
    request::{Via, ask},
};
use crate::{
    error::{Error, ErrorKind, Result},
    http::LocalFuture,
    model::{
        change::{RowData, RowList},
        shape::{Depth, Shape},
        value::Key,
    },
    odata::url,
    protocol::{entity, options::projection},
};

/// Reads a record. With `Depth::Whole` that is every row, also of a paged collection.
pub(super) fn read_record(
    cx: &Cx,
    via: Via,
    shape: &Rc<Shape>,
    key: &Key,
    depth: Depth,
) -> LocalFuture<Result<RowData>> {
    read_some(cx, via, shape, key, depth, Rows::All)
}

/// The same, with only `rows` of each paged collection.
pub(super) fn read_some(
    cx: &Cx,
    via: Via,
    shape: &Rc<Shape>,
    key: &Key,
    depth: Depth,
    rows: Rows,
) -> LocalFuture<Result<RowData>> {
    if depth == Depth::Whole && shape.has_paged() {
        let rest = Rc::new(shape.with(|it| it.paged().is_none().then(|| it.clone())));
        let record = read_unpaged(cx, via, &rest, key, depth);
        return Box::pin(paged::fill(cx.clone(), via, (shape.clone(), key.clone()), record, rows));
    }
    read_unpaged(cx, via, shape, key, depth)
}

fn read_unpaged(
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

/// `None` if there is no such record.
pub(super) async fn find_record(
    cx: &Cx,
    via: Via,
    shape: &Rc<Shape>,
    key: &Key,
    depth: Depth,
) -> Result<Option<RowData>> {
    found(read_record(cx, via, shape, key, depth).await)
}

/// `None` if the read failed for lack of the record.
pub(super) fn found(read: Result<RowData>) -> Result<Option<RowData>> {
    match read {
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
