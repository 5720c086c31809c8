//! Which rows the page asks for, and what has to be read for them.

use std::{ops::Range, sync::Weak};

use super::{Need, Paging, Stand};
use crate::{
    error::{Error, Result},
    model::{edit::Cell, prompt::RowId},
    store::{Layer, Store, Topic},
};

/// The next window is read once a wish comes this close to the end of the last.
const EDGE: usize = 10;
/// How many rows a window has on each side of those that were asked for.
const MARGIN: usize = 40;
const TRIES: u8 = 3;

/// Rows that the page wants to have, for as long as it holds the other end of `holder`.
pub(crate) struct Wish {
    pub holder: Weak<()>,
    /// Positions on screen.
    pub rows: Range<usize>,
    /// A row that stays wherever the window goes, and keeps its place if the server moves it away.
    pub pin: Option<RowId>,
}

impl Paging {
    fn wishes(&self) -> impl Iterator<Item = &Wish> {
        self.wishes.iter().filter(|wish| wish.holder.strong_count() > 0)
    }

    pub(super) fn pins(&self) -> impl Iterator<Item = RowId> {
        self.wishes().filter_map(|wish| wish.pin)
    }

    /// From the first row that is wished for to the last.
    pub(super) fn wanted(&self) -> Range<usize> {
        let all = self.wishes().map(|wish| wish.rows.clone()).filter(|rows| !rows.is_empty());
        all.reduce(|all, rows| all.start.min(rows.start)..all.end.max(rows.end)).unwrap_or(0..EDGE)
    }
}

/// The server's positions for some on screen, where its list has the rows that pass `is_listed`.
fn positions(
    rows: Range<usize>,
    stands: &[Stand],
    is_listed: &dyn Fn(&Stand) -> bool,
) -> Range<usize> {
    let position = |index: usize| {
        let before = stands.iter().take_while(|stand| stand.index < index);
        let shift = before.map(|it| isize::from(is_listed(it)) - isize::from(it.is_shown)).sum();
        if index == usize::MAX { index } else { index.saturating_add_signed(shift) }
    };
    position(rows.start)..position(rows.end)
}

fn widen(rows: Range<usize>, by: usize) -> Range<usize> {
    rows.start.saturating_sub(by)..rows.end.saturating_add(by)
}

impl Store {
    /// Replaces the holder's last wish.
    pub fn wish(&mut self, cell: Cell, wish: Wish) {
        for paging in &mut self.pages {
            paging
                .wishes
                .retain(|it| it.holder.strong_count() > 0 && !it.holder.ptr_eq(&wish.holder));
        }
        let paging = self.paging_mut(cell);
        paging.wishes.push(wish);
        (paging.need, paging.tries) = (Need::Unchecked(None), 0);
    }

    /// Whether a read of this layer will list the row.
    pub(super) fn is_listed_in(&self, layer: Layer, stand: &Stand) -> bool {
        match layer {
            Layer::Saved => self.is_saved(stand.id),
            Layer::Draft => stand.is_shown && self.is_live(stand.id),
        }
    }

    /// The positions to read of a collection, which the store need not know yet.
    pub fn next_window(&self, cell: Option<Cell>, layer: Layer) -> Range<usize> {
        let wanted = cell.and_then(|cell| self.paging(cell)).map(|paging| {
            let (stands, count) = self.stands(paging);
            let Range { start, end } = paging.wanted();
            positions(start.min(count)..end, &stands, &|stand| self.is_listed_in(layer, stand))
        });
        widen(wanted.unwrap_or(0..EDGE), MARGIN)
    }

    /// Finds out which collections lack rows that are wished for. Call it after any change.
    /// Returns why one has just been given up on, until the next wish.
    pub fn check_wishes(&mut self) -> Option<Error> {
        self.pages.retain(|paging| self.rows.contains_key(&paging.cell.0));
        let mut failure = None;
        for at in 0..self.pages.len() {
            let paging = &self.pages[at];
            let has_changed = self.changed.contains(&Topic::Cell(paging.cell.0, paging.cell.1));
            if !(has_changed || matches!(paging.need, Need::Unchecked(_))) {
                continue;
            }
            let (stands, _) = self.stands(paging);
            let Range { start, end } =
                widen(positions(paging.wanted(), &stands, &|it| it.is_counted), EDGE);
            let (end, window) = (end.min(paging.count), &paging.window);
            let is_met = start >= end || (window.start <= start && end <= window.end);
            let paging = &mut self.pages[at];
            let miscounted =
                || Error::bad_reply("the server does not list the rows that it counts");
            paging.tries *= u8::from(!is_met);
            paging.need = match std::mem::take(&mut paging.need) {
                _ if is_met => Need::Met,
                Need::Failed(error) => Need::Failed(error),
                Need::Unchecked(Some(error)) => Need::Failed(failure.insert(error).clone()),
                _ if paging.tries < TRIES => Need::Due,
                _ => Need::Failed(failure.insert(miscounted()).clone()),
            };
        }
        failure
    }

    /// A collection whose next window has to be read.
    pub fn due_window(&self) -> Option<Cell> {
        self.pages.iter().find(|paging| paging.need == Need::Due).map(|paging| paging.cell)
    }

    /// The window that was due has been read, or can't be.
    pub fn end_window(&mut self, cell: Cell, outcome: Result<()>) {
        let paging = self.paging_mut(cell);
        paging.tries = paging.tries.saturating_add(1);
        paging.need = Need::Unchecked(outcome.err());
    }

    /// How the wishes for a collection have fared. `None` while rows are still to come.
    pub fn granted(&self, cell: Cell) -> Option<Result<()>> {
        match self.paging(cell).map_or(&Need::Met, |paging| &paging.need) {
            Need::Met => Some(Ok(())),
            Need::Failed(error) => Some(Err(error.clone())),
            Need::Due | Need::Unchecked(_) => None,
        }
    }
}
