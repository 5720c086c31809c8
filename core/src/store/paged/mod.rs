//! Collections of which the store has only a part.
//!
//! One window of the server's list is current, and each read replaces it. Rows that the user has
//! touched stay outside it, at the positions where they are expected to be. On screen, the list is
//! the server's less the hidden rows, plus the rows that it lacks.

mod apply;
mod wishes;

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use self::wishes::Wish;
use super::Store;
use crate::{
    error::Error,
    model::{edit::Cell, graph::names_paged, prompt::RowId, value::Key},
};

/// Where a row stands in the server's list, as it was last read. A row with no place is at the end.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    At(usize),
    /// The list lacks it, or has it elsewhere. It shows before this position.
    Before(usize),
    /// It does not show until a read comes across it.
    Unknown,
}

#[derive(Default, PartialEq)]
enum Need {
    #[default]
    Met,
    Due,
    /// The wishes or the rows have changed, or a read has failed.
    Unchecked(Option<Error>),
    Failed(Error),
}

pub(super) struct Paging {
    cell: Cell,
    /// The length of the server's list.
    count: usize,
    /// The positions that were read last.
    window: Range<usize>,
    /// The key that was last seen at the start of the list.
    first: Option<Key>,
    places: FxHashMap<RowId, Place>,
    wishes: Vec<Wish>,
    need: Need,
    /// How many windows were read for the same wishes. A server's lists may never add up.
    tries: u8,
    /// A read has left rows outside the window that may be let go.
    has_spare: bool,
    /// The saved rows that were first read in a draft, so that their saved values never showed.
    drafted: FxHashSet<RowId>,
    /// Grows whenever the server may have changed rows that are not here.
    revision: u32,
}

/// A row with a place.
struct Stand {
    id: RowId,
    /// Its position on screen, or the one that it would have.
    index: usize,
    /// The position in the server's list that it has, or shows before.
    at: usize,
    is_counted: bool,
    is_shown: bool,
}

impl Store {
    fn paging(&self, cell: Cell) -> Option<&Paging> {
        self.pages.iter().find(|paging| paging.cell == cell)
    }

    fn paging_mut(&mut self, cell: Cell) -> &mut Paging {
        let at = self.pages.iter().position(|paging| paging.cell == cell).unwrap_or_else(|| {
            let (count, window, first, places, wishes, need, tries, has_spare, drafted, revision) =
                Default::default();
            self.pages.push(Paging {
                cell,
                count,
                window,
                first,
                places,
                wishes,
                need,
                tries,
                has_spare,
                drafted,
                revision,
            });
            self.pages.len() - 1
        });
        &mut self.pages[at]
    }

    #[inline(always)]
    pub fn is_paged(&self, cell: Cell) -> bool {
        names_paged() && self.paging(cell).is_some()
    }

    /// Whether the server has rows of the page's collections that the store may lack.
    #[inline(always)]
    pub fn has_pages(&self) -> bool {
        names_paged() && !self.pages.is_empty()
    }

    /// The rows that have a place, in order, and how many rows the collection has on screen.
    fn stands(&self, paging: &Paging) -> (Vec<Stand>, usize) {
        let (mut stands, mut counted, mut shown) = (Vec::new(), 0, 0);
        for &id in self.children(paging.cell) {
            let (at, is_counted) = match paging.places.get(&id) {
                Some(Place::Unknown) => continue,
                Some(Place::At(at)) => (*at, true),
                Some(Place::Before(at)) => (*at, false),
                None => (paging.count, false),
            };
            let is_shown = self.rows.get(&id).is_some_and(|row| !row.hidden);
            let index = at.saturating_sub(counted) + shown;
            stands.push(Stand { id, index, at, is_counted, is_shown });
            (counted, shown) = (counted + usize::from(is_counted), shown + usize::from(is_shown));
        }
        (stands, paging.count.saturating_sub(counted) + shown)
    }

    /// How many rows a paged collection has on screen, and those that are here with their positions.
    pub fn layout(&self, cell: Cell) -> Option<(usize, Vec<(usize, RowId)>)> {
        let (stands, count) = self.stands(self.paging(cell)?);
        Some((count, stands.iter().filter(|it| it.is_shown).map(|it| (it.index, it.id)).collect()))
    }

    /// A saved row has come into its list by its key alone.
    pub fn misplace(&mut self, id: RowId) {
        if let Some(owner) = self.owner(id).filter(|owner| self.is_paged(*owner)) {
            self.paging_mut(owner).places.insert(id, Place::Unknown);
        }
    }

    /// The `nth` row has left its list for good, and so the server's.
    pub(super) fn close_gap(&mut self, id: RowId, nth: usize) {
        let Some(owner) = self.owner(id).filter(|owner| self.is_paged(*owner)) else { return };
        let Some(Place::At(gap)) = self.paging_mut(owner).places.remove(&id) else { return };
        let (later, paging) = (self.children(owner)[nth..].to_vec(), self.paging_mut(owner));
        let close = |at: &mut usize| *at -= usize::from(*at > gap);
        for id in later {
            if let Some(Place::At(at) | Place::Before(at)) = paging.places.get_mut(&id) {
                close(at);
            }
        }
        [&mut paging.count, &mut paging.window.start, &mut paging.window.end]
            .into_iter()
            .for_each(close);
    }

    /// The positions between which these rows of a collection are likely to be saved.
    pub fn span_of(&self, rows: impl Iterator<Item = RowId>) -> Range<usize> {
        let (mut span, mut removed) = (None::<Range<usize>>, 0);
        for id in rows {
            let place = self.owner(id).and_then(|owner| self.paging(owner)?.places.get(&id));
            if let Some(&(Place::At(at) | Place::Before(at))) = place {
                span = Some(span.map_or(at..at + 1, |it| it.start.min(at)..it.end.max(at + 1)));
                removed += usize::from(self.is_hidden(id));
            }
        }
        span.map_or(0..0, |span| span.start..span.end + removed)
    }

    /// The key that was last seen at the start of a paged collection.
    pub fn first_key(&self, cell: Cell) -> Option<Key> {
        self.paging(cell)?.first.clone()
    }

    /// Whether the user has only seen the row as a draft has it.
    pub fn is_drafted(&self, id: RowId) -> bool {
        self.lineage(id).any(|id| self.pages.iter().any(|paging| paging.drafted.contains(&id)))
    }

    /// The saved data is no longer what the draft was built on when those rows were read.
    pub fn forget_drafted(&mut self) {
        if names_paged() {
            self.pages.iter_mut().for_each(|paging| paging.drafted.clear());
        }
    }

    /// The server may have changed any row of any paged collection.
    pub fn revise_pages(&mut self) {
        if names_paged() {
            self.pages.iter_mut().for_each(|it| it.revision = it.revision.wrapping_add(1));
        }
    }

    pub fn revision_of(&self, cell: Cell) -> u32 {
        self.paging(cell).map_or(0, |paging| paging.revision)
    }

    /// Whether a read has brought rows since the last [`shed`](Self::shed).
    pub fn has_spare_rows(&self) -> bool {
        self.pages.iter().any(|paging| paging.has_spare)
    }

    /// Lets go of the rows outside the windows, but for `kept` and those above them.
    pub fn shed(&mut self, kept: Vec<RowId>) {
        let typed = self.typed.iter().map(|(cell, _)| cell.0);
        let pins = self.pages.iter().flat_map(Paging::pins);
        let kept = kept.into_iter().chain(typed).chain(pins);
        let kept: FxHashSet<_> = kept.flat_map(|id| self.lineage(id)).collect();
        for cell in self.pages.iter().map(|paging| paging.cell).collect::<Vec<_>>() {
            let (mut rows, paging) = (self.children(cell).to_vec(), self.paging_mut(cell));
            rows.retain(|id| {
                let is_spare = match paging.places.get(id) {
                    Some(Place::At(at)) => !paging.window.contains(at),
                    place => place == Some(&Place::Unknown),
                };
                let stays = !is_spare || kept.contains(id);
                if !stays {
                    paging.places.remove(id);
                    paging.drafted.remove(id);
                }
                stays
            });
            paging.has_spare = false;
            self.set_children(cell, rows);
        }
    }
}
