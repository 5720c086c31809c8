//! Puts a window that was read in the place of the last.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Need, Place};
use crate::{
    model::{
        change::{RowList, Window},
        edit::Cell,
        prompt::RowId,
        shape::Shape,
    },
    store::{Layer, Store, Topic},
};

impl Store {
    /// A list with no window is the whole collection, as another graph reads it.
    pub(in crate::store) fn apply_window(
        &mut self,
        cell: Cell,
        shape: &Rc<Shape>,
        list: RowList,
        layer: Layer,
    ) {
        let whole = Window { span: 0..list.rows.len(), listed: list.rows.len() };
        let count = list.count.filter(|_| list.window.is_some()).map(|count| count as usize);
        let (Window { span, listed }, mut placed) = (list.window.unwrap_or(whole), Vec::new());
        let (count, mut seen) = (count.unwrap_or(listed), FxHashSet::default());
        let first = (span.start == 0).then(|| list.rows.first().map(|row| row.key.clone()));
        if layer == Layer::Saved {
            self.paging_mut(cell).drafted.clear();
        }
        for (nth, data) in list.rows.into_iter().enumerate() {
            let is_first = self.find(&data.table, &data.key).is_none_or(|id| !self.was_read(id));
            let id = self.apply(shape, data, layer);
            self.edit_row(id, |row| row.owner = Some(cell));
            self.paging_mut(cell).drafted.extend((is_first && layer == Layer::Draft).then_some(id));
            if nth < listed && seen.insert(id) {
                placed.push((id, Some(Place::At(span.start + nth))));
            }
        }
        self.strays.retain(|id| !seen.contains(id));
        let mut others =
            self.place_others(cell, (&span, count), &seen, layer).into_iter().peekable();

        // Both are in order, and those with no position come last.
        let (mut rows, mut places) = (Vec::new(), FxHashMap::default());
        let mut put = |(id, place): (RowId, Option<Place>)| {
            rows.push(id);
            places.extend(place.map(|place| (id, place)));
        };
        for row in placed {
            let Some(Place::At(next)) = row.1 else { continue };
            let is_earlier = |other: &(RowId, Option<Place>)| matches!(other.1, Some(Place::At(at) | Place::Before(at)) if at <= next);
            std::iter::from_fn(|| others.next_if(is_earlier)).for_each(&mut put);
            put(row);
        }
        others.for_each(put);
        let paging = self.paging_mut(cell);
        let has_moved = paging.count != count || paging.places != places;
        (paging.count, paging.window, paging.places) = (count, span, places);
        (paging.need, paging.has_spare) = (Need::Unchecked(None), true);
        paging.first = first.unwrap_or(paging.first.take());
        self.changed.extend(has_moved.then_some(Topic::Cell(cell.0, cell.1)));
        self.set_children(cell, rows);
    }

    /// The new places of the rows that a window of a list of `count` rows has left out.
    fn place_others(
        &self,
        cell: Cell,
        (span, count): (&std::ops::Range<usize>, usize),
        listed: &FxHashSet<RowId>,
        layer: Layer,
    ) -> Vec<(RowId, Option<Place>)> {
        let Some(paging) = self.paging(cell) else { return Vec::new() };
        let (wanted, pins) = (paging.wanted(), paging.pins().collect::<Vec<_>>());
        let (mut placed, mut last, mut unknown, mut shift) =
            (Vec::new(), Vec::new(), Vec::new(), 0);
        for stand in self.stands(paging).0 {
            let (id, is_listed) = (stand.id, self.is_listed_in(layer, &stand));
            let at = stand.at.saturating_add_signed(shift);
            shift += isize::from(is_listed) - isize::from(stand.is_counted);
            // The user's hands are on it, or it would vanish from before their eyes.
            let is_held = self.holds_input(id)
                || pins.contains(&id)
                || (!self.is_saved(id) && wanted.contains(&stand.index));
            match paging.places.contains_key(&id) {
                _ if listed.contains(&id) => {}
                _ if is_listed && at < count && !span.contains(&at) => {
                    placed.push((id, Some(Place::At(at))))
                }
                _ if is_listed && !(is_held && stand.is_shown) => unknown.push(id),
                true => placed.push((id, Some(Place::Before(at.min(count))))),
                false => last.push((id, None)),
            }
        }
        for &id in self.children(cell) {
            if paging.places.get(&id) != Some(&Place::Unknown) || listed.contains(&id) {
                continue;
            }
            // The whole list lacks it, and its input has to be within the user's reach.
            let is_gone = span.start == 0 && span.end >= count && self.holds_input(id);
            if is_gone { last.push((id, None)) } else { unknown.push(id) }
        }
        placed.append(&mut last);
        placed.extend(unknown.into_iter().map(|id| (id, Some(Place::Unknown))));
        placed
    }
}
