//! The rows that have to be read again.

use std::rc::Rc;

use super::Roots;
use crate::{
    model::{
        prompt::RowId,
        shape::{Col, Depth, Shape},
    },
    store::Store,
};

/// Past this many rows beneath the records, one read of everything is cheaper.
const HANDFUL: usize = 5;

#[derive(Clone)]
pub(crate) struct Stale {
    pub row: RowId,
    pub shape: Rc<Shape>,
    pub depth: Depth,
    /// The only fields to read, of those that the graph names.
    pub only: Option<Vec<Col>>,
}

#[derive(Default)]
pub(crate) struct StaleRows(Vec<Stale>);

impl Stale {
    fn is(&self, row: RowId, shape: &Rc<Shape>) -> bool {
        self.row == row && Rc::ptr_eq(&self.shape, shape)
    }

    /// Whether it asks for some of the row's own fields, and for no rows beneath it.
    fn is_narrow(&self) -> bool {
        self.depth == Depth::Row && self.only.is_some()
    }
}

impl StaleRows {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn mark(&mut self, row: RowId, shape: &Rc<Shape>, depth: Depth) {
        match self.0.iter_mut().find(|stale| stale.is(row, shape)) {
            Some(known) if depth == Depth::Whole => (known.depth, known.only) = (depth, None),
            Some(known) => known.only = None,
            None => self.0.push(Stale { row, shape: shape.clone(), depth, only: None }),
        }
    }

    pub fn mark_fields(&mut self, row: RowId, shape: &Rc<Shape>, depth: Depth, cols: Vec<Col>) {
        let known = self.0.iter_mut().find(|stale| stale.is(row, shape));
        let Some(known) = known else {
            return self.0.push(Stale { row, shape: shape.clone(), depth, only: Some(cols) });
        };
        known.depth = if depth == Depth::Whole { depth } else { known.depth };
        if let Some(only) = &mut known.only {
            only.retain(|col| !cols.contains(col));
            only.extend(cols);
        }
    }

    /// `depth` says how much of each root to read, if any.
    pub fn mark_roots(
        &mut self,
        roots: &Roots,
        depth: &dyn Fn(RowId, &Rc<Shape>) -> Option<Depth>,
    ) {
        for root in roots.loaded() {
            depth(root.row, &root.shape)
                .into_iter()
                .for_each(|depth| self.mark(root.row, &root.shape, depth));
        }
    }

    /// Takes in the rows that replies left incomplete, and drops those that can't be read.
    pub fn tidy(&mut self, roots: &Roots, store: &mut Store) {
        for row in store.take_incomplete().into_iter().take(HANDFUL + 1) {
            store.shape(row).into_iter().for_each(|shape| self.mark(row, shape, Depth::Whole));
        }
        if self.0.len() > HANDFUL {
            let records = roots.rows();
            if self.0.iter().filter(|stale| !records.contains(&stale.row)).count() > HANDFUL {
                self.0.clear();
                self.mark_roots(roots, &|_, _| Some(Depth::Whole));
            }
        }
        self.0.retain(|stale| store.is_live(stale.row) && !store.is_hidden(stale.row));
    }

    /// Whether a read that would bring this row waits.
    pub fn covers(&self, row: RowId, store: &Store) -> bool {
        let is_beneath = |top| store.is_within(row, top);
        self.0.iter().any(|it| it.row == row || (it.depth == Depth::Whole && is_beneath(it.row)))
    }

    /// The next read, and after it those that it makes needless. Whatever turns stale while it is
    /// under way has to be read after it.
    pub fn take(&mut self, store: &Store) -> Vec<Stale> {
        // A whole record goes first, since it may make the reads of its rows needless.
        let at = (0..self.0.len()).min_by_key(|at| store.owner(self.0[*at].row).is_some());
        let Some(next) = at.map(|at| self.0.remove(at)) else { return Vec::new() };
        let is_covered = |other: &mut Stale| {
            let is_beneath = store.lineage(other.row).skip(1).any(|id| id == next.row);
            next.depth == Depth::Whole
                && next.only.is_none()
                && is_beneath
                && next.shape.holds(&other.shape)
        };
        [next.clone()].into_iter().chain(self.0.extract_if(.., is_covered)).collect()
    }

    /// The reads that can go at the same time as `taken`: their replies may come in any order.
    pub fn take_beside(&mut self, taken: &[Stale]) -> Vec<Stale> {
        let is_narrow = !taken.is_empty() && taken.iter().all(Stale::is_narrow);
        self.0.extract_if(.., |it| is_narrow && it.is_narrow()).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{model::samples::*, store::Layer};

    #[test]
    fn a_whole_record_is_read_first_and_in_place_of_its_rows() {
        let (mut stale, mut store, shape) = (StaleRows::default(), Store::default(), order_shape());
        let id = store.apply(&shape, order(&shape, 1, &[10]), Layer::Saved);
        stale.mark(store.children((id, LINES))[0], shape.target(LINES).unwrap(), Depth::Row);
        stale.mark(id, &shape, Depth::Row);
        stale.mark(id, &shape, Depth::Whole);
        let taken = stale.take(&store);
        assert!(taken[0].row == id && taken[0].depth == Depth::Whole);
        assert!(taken.len() == 2 && stale.is_empty());
    }
}
