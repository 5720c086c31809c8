//! Several writes to a draft that leave together. They are the parcels that would have gone one by
//! one, and each lands as if it had. Taking an entry away from any of them ends them all.

use std::{ops::RangeInclusive, rc::Rc};

use rustc_hash::FxHashSet;

use super::{
    Journal,
    entry::{Company, Stage},
    flight::{Flight, gather, is_due},
    log::Log,
};
use crate::{
    model::edit::{Kind, Parcel},
    store::Store,
};

/// The next writes, which have not left yet.
pub(crate) struct Convoy(Vec<Flight>);

impl Journal {
    /// The next writes, if enough of them in a row pass `admits` and need no reply to an earlier one.
    pub fn muster(
        &self,
        size: RangeInclusive<usize>,
        admits: &dyn Fn(&Parcel) -> bool,
        store: &Store,
    ) -> Option<Convoy> {
        let ahead = self.log.queued().next().filter(|_| self.flight.is_none())?.id;
        let (mut flights, mut made, mut from) = (Vec::new(), FxHashSet::default(), ahead);
        while flights.len() < *size.end()
            && let Some(first) = self.log.queued_from(from).next()
        {
            from = first.id + 1;
            if !is_due(first, store) {
                let needs_key = store.lineage(first.row).any(|row| made.contains(&row));
                if needs_key && !Log::is_moot(first, store) {
                    break;
                }
                continue;
            }
            let taken = gather(&self.log, store, ahead, first);
            let flight = Flight::of(&taken);
            // What was refused before goes out of turn, and is likely to be refused again.
            let is_second_try = taken.iter().any(|it| it.retries > 0);
            if first.direct
                || is_second_try
                || first.company == Company::WholeRow
                || !admits(&flight.parcel)
            {
                break;
            }
            made.extend((flight.parcel.kind == Kind::Create).then_some(first.row));
            from = taken.last().map_or(from, |last| last.id + 1);
            flights.push(flight);
        }
        size.contains(&flights.len()).then_some(Convoy(flights))
    }

    /// The writes leave. An Undo will build the draft again, which takes fewer requests than opposite writes.
    pub fn depart_together(&mut self, Convoy(flights): Convoy, store: &Store) -> Vec<Rc<Parcel>> {
        self.forget_calm();
        for flight in &flights {
            flight.leave(&mut self.log, store, flights[0].ids[0], false);
        }
        let parcels = flights.iter().map(|flight| flight.parcel.clone()).collect();
        self.convoy = flights.into_iter().rev().collect();
        parcels
    }

    /// Whether the writes that left together still stand.
    pub fn has_convoy(&self) -> bool {
        !self.convoy.is_empty()
    }

    /// Makes the first of them the write that is under way, for its reply to be taken.
    pub fn advance(&mut self) {
        self.flight = self.convoy.pop();
    }

    /// The server has carried out none of those that are left, so they wait as before.
    pub fn disband(&mut self) {
        for id in std::mem::take(&mut self.convoy).into_iter().flat_map(|flight| flight.ids) {
            if let Some(entry) = self.log.get_mut(id).filter(|it| it.stage == Stage::Queued) {
                entry.footprint = None;
            }
            if self.log.outlives() {
                self.log.touch(id);
            }
        }
    }
}
