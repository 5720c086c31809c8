//! What a page asks of a collection that is read in windows.

use std::{ops::Range, rc::Rc, sync::Arc};

use super::Engine;
use crate::{
    engine::{
        locate::{Handle, locate},
        paged::List,
        parts::Parts,
        request::Via,
    },
    error::{Error, Result},
    http::LocalFuture,
    model::{
        change::RowData,
        edit::Cell,
        prompt::RowId,
        shape::{Member, Shape, below},
        value::Value,
    },
    store::{Topic, Wish},
};

impl Engine {
    /// The collection at a path with its record's shape, if it is paged and the record is there.
    fn paged(&self, handle: Handle, path: &str) -> Option<(Cell, Rc<Shape>, Member)> {
        let spot = self.spot(handle, path).ok()??;
        let member = spot.shape.member(&spot.field.name).filter(|it| it.paged().is_some())?.clone();
        Some((spot.cell()?, spot.shape, member))
    }

    /// Whether the collection at a path is read in windows.
    pub fn is_paged(&self, handle: Handle, path: &str) -> bool {
        self.paged(handle, path).is_some()
    }

    /// How many rows a paged collection has, and those that are loaded, each with its position.
    pub fn paged_rows(&self, handle: Handle, path: &str) -> Option<(usize, Vec<(usize, Handle)>)> {
        let spot = self.spot(handle, path).ok()??;
        let (cell, shape) = (spot.cell()?, self.0.library().name(spot.rows_shape(path).ok()?));
        self.0.track(Topic::Cell(cell.0, cell.1));
        let (count, rows) = self.0.parts().store.layout(cell)?;
        Some((count, rows.into_iter().map(|(at, id)| (at, Handle::Row(id, shape))).collect()))
    }

    /// Has these rows of a paged collection loaded, and `pin` kept, for as long as `holder` lives or
    /// until it asks for others.
    pub fn want_rows(
        &self,
        handle: Handle,
        path: &str,
        holder: &Arc<()>,
        rows: Range<usize>,
        pin: Option<RowId>,
    ) {
        if let Some((cell, ..)) = self.paged(handle, path) {
            let wish = Wish { holder: Arc::downgrade(holder), rows, pin };
            self.0.update(|parts| parts.store.wish(cell, wish));
        }
    }

    /// Ends once the rows that are wanted of a collection are there.
    pub fn rows_loaded(&self, handle: Handle, path: &str) -> LocalFuture<Result<()>> {
        let spot = locate(&self.0, handle, path, &|_| {});
        let cx = self.0.clone();
        Box::pin(async move {
            let Some(cell) = spot?.and_then(|spot| spot.cell()) else { return Ok(()) };
            let outcome = |parts: &Parts| {
                let halt = parts.health.trouble().filter(|_| parts.health.is_halted()).cloned();
                let end = parts.page.is_closed().then(Error::cancelled).or(halt);
                parts.store.granted(cell).or(end.map(Err))
            };
            cx.until(&|parts| outcome(parts).is_some()).await;
            outcome(&cx.parts()).unwrap_or(Ok(()))
        })
    }

    /// Differs whenever a value of a paged collection may, loaded or not. It is not tracked.
    pub fn rows_revision(&self, handle: Handle, path: &str) -> (u32, u32) {
        let cell = self.paged(handle, path).map(|it| it.0);
        let Parts { journal, store, .. } = &*self.0.parts();
        (journal.revision(), cell.map_or(0, |cell| store.revision_of(cell)))
    }

    /// Reads some fields of every row of a paged collection, and keeps none. `visit` gets each value
    /// as it would show, with the position of its field in `fields`.
    pub async fn scan_rows(
        &self,
        handle: Handle,
        path: &str,
        fields: &[String],
        visit: &mut dyn FnMut(usize, Value),
    ) -> Result<()> {
        let Some((cell, owner, member)) = self.paged(handle, path) else { return Ok(()) };
        let Some(rows) = member.paged() else { return Ok(()) };
        let routes = fields.iter().map(|path| rows.route(path)).collect::<Result<Vec<_>>>()?;
        let mut take = |data: Option<&RowData>, known: Option<RowId>| {
            let store = &self.0.parts().store;
            for (at, (hops, member)) in routes.iter().enumerate() {
                let own = known.filter(|_| hops.is_empty()).map(|row| (row, member.col));
                let own = own
                    .filter(|cell| data.is_none() || store.shown(*cell) != *store.confirmed(*cell));
                let read = || data?.behind(hops)?.cell(member.col).cloned();
                visit(at, own.map(|cell| store.shown(cell)).or_else(read).unwrap_or_default());
            }
        };
        let is_named = |it: &Member| {
            fields
                .iter()
                .any(|path| *path == it.field.name || below(path, &it.field.name).is_some())
        };
        let narrow = rows.with(|it| (is_named(it) || rows.is_implied(it)).then(|| it.clone()));
        let key = self.0.parts().store.key(cell.0).filter(|_| self.0.parts().store.is_live(cell.0));
        if let Some(list) =
            key.and_then(|key| List::of(&self.0, Via::Queued, &owner, &key, &member))
        {
            let take_all = &mut |page: Vec<RowData>| {
                for data in &page {
                    let known = self.0.parts().store.find(&data.table, &data.key);
                    let is_due = |row: RowId| {
                        self.0.parts().store.is_live(row) && !self.0.parts().store.is_hidden(row)
                    };
                    if known.is_none_or(is_due) {
                        take(Some(data), known);
                    }
                }
                Ok(())
            };
            List { rows: Rc::new(narrow), ..list }.scan(0..usize::MAX, take_all).await?;
        }
        let store = &self.0.parts().store;
        store
            .shown_children(cell)
            .filter(|row| !store.is_live(*row))
            .for_each(|row| take(None, Some(row)));
        Ok(())
    }
}
