//! Reads records, with every page of their collections.

use std::rc::Rc;

use super::{
    Engine, Saving,
    draft::Via,
    state::{Root, Stale, State},
};
use crate::{
    change::{RowData, RowList},
    error::{Error, ErrorKind, Result},
    http::{LocalFuture, Request},
    limits,
    odata::url,
    prompt::{RowId, UserPrompt},
    protocol::{
        entity,
        options::{Depth, projection},
    },
    shape::Shape,
    store::Layer,
    value::Key,
};

impl Engine {
    pub(super) fn read_record(
        &self,
        via: Via,
        shape: &Rc<Shape>,
        key: &Key,
        depth: Depth,
    ) -> LocalFuture<Result<RowData>> {
        let (engine, shape, key) = (self.clone(), shape.clone(), key.clone());
        Box::pin(async move {
            let path = url::entity_path(&shape.table.schema.set, &key);
            let reply = engine.succeeded(
                engine
                    .ask(via, Request::get(format!("{path}?{}", projection(&shape, depth))))
                    .await?,
            );
            let reply = match reply {
                Err(error)
                    if error.kind() == ErrorKind::Refused
                        && engine.wire().hides_missing_records()
                        && engine.is_missing(via, &shape, &key).await? =>
                {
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
                    engine.read_pages(via, target, list, usize::MAX, &mut pages).await?;
                    if target.table.schema.habits.sorts_locally && !target.order_by.is_empty() {
                        let column = |name: &String| Some(target.member(name)?.col);
                        list.sort_by(
                            &target.order_by.iter().filter_map(column).collect::<Vec<_>>(),
                        );
                    }
                    open.extend(list.rows.iter_mut().map(|row| (row, &**target)));
                }
                open.extend(
                    row.linked
                        .iter_mut()
                        .filter_map(|(col, row)| Some((row, &**shape.target(*col)?))),
                );
            }
            Ok(row)
        })
    }

    /// `None` if there is no such record.
    pub(super) async fn find_record(
        &self,
        via: Via,
        shape: &Rc<Shape>,
        key: &Key,
        depth: Depth,
    ) -> Result<Option<RowData>> {
        match self.read_record(via, shape, key, depth).await {
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
            read => read.map(Some),
        }
    }

    /// Asks for a record in a way that has a plain answer where there is none.
    pub(super) async fn is_missing(&self, via: Via, shape: &Shape, key: &Key) -> Result<bool> {
        let filter = url::encode_query(&format!("{} eq {key}", shape.table.schema.key.join("")));
        match self.read_keys(via, shape, &format!("&$filter={filter}")).await {
            Err(error) if error.kind() == ErrorKind::Refused => Ok(false),
            keys => Ok(keys?.is_empty()),
        }
    }

    /// The keys of a set's records. `options` ends the URL.
    pub(super) async fn read_keys(
        &self,
        via: Via,
        shape: &Shape,
        options: &str,
    ) -> Result<Vec<Key>> {
        let (shape, set) = (shape.keys(), url::encode_path(&shape.table.schema.set));
        let link = format!("{set}?{}{options}", projection(&shape, Depth::Row));
        let mut list = RowList { next_link: Some(link), ..RowList::default() };
        self.read_pages(via, &shape, &mut list, usize::MAX, &mut 0).await?;
        Ok(list.rows.into_iter().map(|row| row.key).collect())
    }

    /// Follows a list's links until it ends or has `wanted` rows.
    pub(super) async fn read_pages(
        &self,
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
            entity::read_page(
                shape,
                &self.succeeded(self.ask(via, Request::get(&*link)).await?)?,
                list,
            )?;
            if list.next_link.as_ref() == Some(&link) {
                return Err(Error::bad_reply("a page of the list links to itself"));
            }
        }
        Ok(())
    }

    pub(super) async fn reload(&self, stale: Stale) -> Result<()> {
        let Stale { row, shape, depth } = &stale;
        // Whatever turns stale while this read is under way has to be read after it.
        let (key, covered) = self.update(|state| {
            let store = &state.store;
            let is_covered = |other: &mut Stale| {
                let is_beneath =
                    *depth == Depth::Whole && store.lineage(other.row).skip(1).any(|id| id == *row);
                (other.row == *row && Rc::ptr_eq(&other.shape, shape))
                    || (is_beneath && shape.holds(&other.shape))
            };
            let covered: Vec<_> = state.stale.extract_if(.., is_covered).collect();
            (state.store.key(*row), covered)
        });
        let Some(key) = key else { return Ok(()) };
        let read = self.read_record(Via::Draft, shape, &key, *depth).await;
        self.update(|state| match read {
            Ok(data) => {
                let layer = state.layer();
                state.take_read(*row, shape, data, *depth, layer);
                Ok(())
            }
            Err(error)
                if state.health.may_pass(&error)
                    || matches!(error.kind(), ErrorKind::Cancelled | ErrorKind::Unauthorized) =>
            {
                covered
                    .iter()
                    .for_each(|stale| state.mark_stale(stale.row, &stale.shape, stale.depth));
                Err(error)
            }
            Err(error) => {
                let has_edits = state.store.holds_input(*row)
                    || state
                        .edits()
                        .any(|entry| state.store.lineage(entry.row).any(|id| id == *row));
                match error.kind() {
                    ErrorKind::NotFound if !has_edits && state.is_root(*row) => {
                        state.fail_root_of(*row, &error)
                    }
                    ErrorKind::NotFound if !has_edits => state.store.detach(*row),
                    _ => {
                        state.notices = vec![UserPrompt::error(
                            error.context("The record could not be read again").message(),
                        )]
                    }
                }
                Ok(())
            }
        })
    }
}

impl State {
    pub(super) fn take_read(
        &mut self,
        row: RowId,
        shape: &Rc<Shape>,
        data: RowData,
        depth: Depth,
        layer: Layer,
    ) {
        let is_read = |root: &&mut Root| {
            root.row == Some(row) && root.shape.as_ref().is_some_and(|s| Rc::ptr_eq(s, shape))
        };
        let takes_print =
            layer == Layer::Saved && depth == Depth::Whole && self.saving != Saving::Immediate;
        for root in self.roots.iter_mut().filter(|_| takes_print).filter(is_read) {
            root.print = Some(data.fingerprint());
        }
        self.store.apply_to(row, shape, data, layer);
        self.feed.hear(|id| {
            id == row || (depth == Depth::Whole && self.store.lineage(id).any(|id| id == row))
        });
        // What a full read leaves out, another would too.
        self.store.incomplete.clear();
    }
}
