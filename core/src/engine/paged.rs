//! Reads a part of a paged collection. Only an app that calls `Graph::paged` links it.

use std::{ops::Range, rc::Rc};

use futures_util::{
    FutureExt,
    future::{LocalBoxFuture, join},
};
use rustc_hash::FxHashSet;

use super::{
    context::Cx,
    lists::{complete, read_pages},
    parts::Parts,
    request::Via,
};
use crate::{
    error::{Error, ErrorKind, Result},
    http::LocalFuture,
    model::{
        change::{RowData, RowList, Window},
        edit::Cell,
        prompt::RowId,
        shape::{Col, Depth, Member, Shape},
        value::Key,
    },
    protocol::{Parent, window},
    roots::Loaded,
    store::{Layer, Origin},
};

/// The most rows that one request asks for, and the fewest after a server has refused more.
const MOST: usize = 2_000;
const MODEST: usize = 100;

/// Past this many keys, reading every row takes fewer requests in all but the longest lists.
const MOST_KEYS: usize = 30 * window::KEYS;

/// Edited rows are read by position if at least one row in so many is one of them.
const DENSE: usize = 20;

/// Which rows of a paged collection to read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Rows {
    /// Those that the page asks for.
    Wanted,
    /// Those that the user has changed, to be compared and not shown.
    Edited,
    All,
}

/// A paged collection, as one graph reads it.
pub(super) struct List<'a> {
    pub cx: &'a Cx,
    pub via: Via,
    pub parent: Parent,
    pub rows: Rc<Shape>,
    /// Where the store has it, if it has its record.
    pub cell: Option<Cell>,
}

/// Adds its paged collections to a record.
pub(super) async fn fill(
    cx: Cx,
    via: Via,
    (shape, key): (Rc<Shape>, Key),
    record: LocalFuture<Result<RowData>>,
    rows: Rows,
) -> Result<RowData> {
    let (record, early) = match cx.reads_side_by_side() {
        true => {
            // Awaited by its own type, it would stay linked as a state of this future.
            let both: LocalBoxFuture<'_, _> =
                Box::pin(join(record, read_lists(&cx, via, &shape, &key, rows).map(Some)));
            both.await
        }
        false => (record.await, None),
    };
    let mut record = record?;
    // The service may spell the key in another way, and the rows have to name their record as it does.
    let lists = match early.filter(|_| record.key == key) {
        Some(lists) => lists,
        None => read_lists(&cx, via, &shape, &record.key, rows).await,
    };
    record.lists.extend(lists?);
    Ok(record)
}

async fn read_lists(
    cx: &Cx,
    via: Via,
    shape: &Shape,
    key: &Key,
    rows: Rows,
) -> Result<Vec<(Col, RowList)>> {
    let mut lists = Vec::new();
    for member in &shape.members {
        if let Some(list) = List::of(cx, via, shape, key, member) {
            lists.push((member.col, list.read(rows).await?));
        }
    }
    Ok(lists)
}

/// Whether something on the page takes the collection for a whole one.
fn is_needed_whole(cx: &Cx, (owner, col): Cell) -> bool {
    let Parts { roots, store, .. } = &*cx.parts();
    let has_it_whole = |shape: &Rc<Shape>| {
        store.shape(owner).is_some_and(|own| own.table.id == shape.table.id)
            && shape.members.iter().any(|it| it.col == col && it.paged().is_none())
    };
    let needs = |root: &Loaded| match root.row == owner {
        true => has_it_whole(&root.shape),
        false => {
            root.shape.declared().iter().skip(1).any(has_it_whole)
                && store.reach(vec![root.row]).contains(&owner)
        }
    };
    cx.local().is_some_and(|local| local.is_in_doubt()) || roots.loaded().iter().any(needs)
}

/// The keys of the collection's rows that hold edits and pass `is_meant`.
fn edited(
    Parts { journal, store, .. }: &Parts,
    cell: Cell,
    is_meant: &dyn Fn(RowId) -> bool,
) -> Vec<Key> {
    let (mut seen, rows) = (FxHashSet::default(), journal.rows());
    let rows = rows.into_iter().chain(store.all_typed().iter().map(|(cell, _)| cell.0));
    let own = rows.flat_map(|row| store.lineage(row)).filter(|row| store.owner(*row) == Some(cell));
    own.filter(|row| seen.insert(*row) && is_meant(*row)).filter_map(|row| store.key(row)).collect()
}

impl<'a> List<'a> {
    /// `None` unless the member is paged.
    pub fn of(cx: &'a Cx, via: Via, owner: &Shape, key: &Key, member: &Member) -> Option<Self> {
        let (table, collection) = (owner.table.clone(), member.field.clone());
        let (rows, row) = (member.paged()?.clone(), cx.parts().store.find(&table, key));
        let parent = Parent { table, key: key.clone(), collection };
        Some(Self { cx, via, parent, rows, cell: row.map(|row| (row, member.col)) })
    }

    pub async fn read(&self, rows: Rows) -> Result<RowList> {
        let (span, keys) = self.plan(rows);
        let read = async {
            let mut list = self.read_span(span, rows == Rows::Wanted).await?;
            let found: FxHashSet<_> = list.rows.iter().map(|row| &row.key).collect();
            let keys: Vec<_> = keys.iter().filter(|key| !found.contains(key)).cloned().collect();
            for keys in keys.chunks(window::KEYS) {
                let link = window::of_keys(self.cx.wire(), &self.parent, &self.rows, keys);
                list.rows.append(&mut self.read_link(link, window::KEYS + 1).await?.rows);
            }
            Ok::<_, Error>(list)
        };
        match read.await {
            // Not every service filters by a key.
            Err(error) if error.kind() == ErrorKind::Refused && !keys.is_empty() => {
                self.read_span(0..usize::MAX, false).await
            }
            list => list,
        }
    }

    /// The positions to read, and the keys to read beside them.
    fn plan(&self, rows: Rows) -> (Range<usize>, Vec<Key>) {
        let parts = &*self.cx.parts();
        let (store, layer) =
            (&parts.store, if self.via == Via::Draft { parts.layer() } else { Layer::Saved });
        let keys = |is_meant| self.cell.map_or(Vec::new(), |cell| edited(parts, cell, is_meant));
        let (may_be_saved, is_bare) = (
            |row| store.origin(row) != Origin::New,
            |row| store.is_saved(row) && !(store.was_read(row) || store.is_hidden(row)),
        );
        let (span, keys) = match rows {
            Rows::Edited => {
                let keys = keys(&may_be_saved);
                // Many rows that lie close together take fewer requests by position.
                let table = &self.rows.table;
                let span = store.span_of(keys.iter().filter_map(|key| store.find(table, key)));
                if keys.len() > window::KEYS && span.len() <= DENSE * keys.len() {
                    return (span, keys);
                }
                (0..0, keys)
            }
            Rows::Wanted if !self.cell.is_some_and(|cell| is_needed_whole(self.cx, cell)) => {
                (store.next_window(self.cell, layer), keys(&is_bare))
            }
            _ => (0..usize::MAX, Vec::new()),
        };
        if keys.len() > MOST_KEYS { (0..usize::MAX, Vec::new()) } else { (span, keys) }
    }

    async fn read_link(&self, link: String, wanted: usize) -> Result<RowList> {
        let (mut list, pages) = (RowList { next_link: Some(link), ..RowList::default() }, &mut 0);
        read_pages(self.cx, self.via, &self.rows, &mut list, wanted, pages).await?;
        for row in &mut list.rows {
            let near = self.parent.key.clone();
            complete(self.cx, self.via, (&self.rows, Depth::Whole), row, near, pages).await?;
        }
        Ok(list)
    }

    /// A long read of rows that `were_wanted` is called off once they no longer are.
    async fn read_span(&self, span: Range<usize>, were_wanted: bool) -> Result<RowList> {
        let mut rows = Vec::new();
        let take = &mut |mut more: Vec<RowData>| {
            rows.append(&mut more);
            let is_long = were_wanted && rows.len() >= MOST;
            match is_long && self.plan(Rows::Wanted).0.len() < MOST / 2 {
                true => Err(Error::cancelled()),
                false => Ok(()),
            }
        };
        let count = self.scan(span.clone(), take).await?;
        let window = Some(Window { span, listed: rows.len() });
        Ok(RowList { rows, next_link: None, count: Some(count as u64), window })
    }

    /// Hands on the rows at these positions as they arrive. Returns the length of the list: where
    /// the server does not count, one more than was seen of it, until its end has been.
    pub async fn scan(
        &self,
        span: Range<usize>,
        take: &mut dyn FnMut(Vec<RowData>) -> Result<()>,
    ) -> Result<usize> {
        let (mut at, mut size, mut count) = (span.start, MOST, None);
        let mut first =
            self.cell.filter(|_| at > 0).and_then(|it| self.cx.parts().store.first_key(it));
        while at < span.end.min(count.unwrap_or(usize::MAX)) {
            let top = size.min(span.end - at);
            let link = window::at(
                self.cx.wire(),
                &self.parent,
                &self.rows,
                at..at + top,
                at == span.start,
            );
            let mut page = match self.read_link(link, top).await {
                Err(error) if error.kind() == ErrorKind::Refused && top > MODEST => {
                    size = MODEST;
                    continue;
                }
                page => page?,
            };
            page.rows.truncate(top);
            let (length, key) = (page.rows.len(), page.rows.first().map(|row| row.key.clone()));
            if key.is_some() && key == first {
                let name = &self.parent.collection.name;
                return Err(Error::bad_reply(format!(
                    "the service ignores `$skip`, so {name} can't be paged"
                )));
            }
            count = count.or(page.count.map(|count| count.min(u64::from(u32::MAX / 2)) as usize));
            (at, first) = (at + length, key);
            take(page.rows)?;
            // A server may cut a page short with no link to the next. Then only the count tells.
            if length == 0 || (length < top && count.is_none()) {
                return Ok(if at == span.start { count.unwrap_or(at).min(at) } else { at });
            }
        }
        Ok(count.map_or(at + 1, |count| count.max(at)))
    }
}
