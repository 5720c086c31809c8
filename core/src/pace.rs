//! How many writes go in one request. It follows what the server has taken so far.

use std::ops::RangeInclusive;

/// Fewer writes than this go one by one.
const FEWEST: usize = 5;
const FIRST: usize = 100;
const MOST: usize = 400;

/// Whether the server runs the parts of a batch inside the draft.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Proof {
    #[default]
    Lacking,
    Given,
    Failed,
}

#[derive(Default)]
pub(crate) struct Pace {
    proof: Proof,
    /// The journal's first entry. What a failure has taught holds until that is saved or discarded.
    journal: u32,
    size: usize,
    /// No batch is larger. It only shrinks, so that a replay can't fail at one size for ever.
    ceiling: usize,
    /// How many writes go alone before the next batch.
    alone: u32,
    /// How many batches in a row got nowhere.
    setbacks: u32,
}

impl Pace {
    pub fn proof(&self) -> Proof {
        self.proof
    }

    pub fn prove(&mut self, holds: bool) {
        self.proof = if holds { Proof::Given } else { Proof::Failed };
    }

    /// How many writes the next request may hold, or `None` if the next write goes alone.
    pub fn next(&mut self, journal: u32) -> Option<RangeInclusive<usize>> {
        if self.journal != journal {
            *self =
                Self { proof: self.proof, journal, size: FIRST, ceiling: MOST, ..Self::default() };
        }
        let is_alone = self.alone > 0 || self.proof == Proof::Failed;
        self.alone = self.alone.saturating_sub(1);
        Some(FEWEST..=self.size.min(self.ceiling)).filter(|size| !(is_alone || size.is_empty()))
    }

    /// The server took all of so many writes, in this share of the time that a request may take.
    pub fn went_through(&mut self, writes: usize, took_ms: u64, timeout_ms: u64) {
        self.setbacks = 0;
        if took_ms < timeout_ms / 6 {
            self.size = self.size.max(2 * writes);
        } else if took_ms > timeout_ms / 2 {
            self.size = FEWEST.max(writes / 2);
        }
    }

    /// The server stopped after so many writes. The next goes alone, for its reason to be found.
    pub fn stopped_after(&mut self, writes: usize) {
        self.setbacks = if writes == 0 { self.setbacks + 1 } else { 0 };
        self.alone = 1 << self.setbacks.min(8);
        self.size = self.size.min((2 * writes).max(FIRST / 4));
    }

    /// A batch of so many writes failed as a whole, perhaps for its size.
    pub fn failed_at(&mut self, writes: usize) {
        self.ceiling = writes / 2;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quick_batches_grow_and_slow_ones_shrink() {
        let mut pace = Pace::default();
        let sizes = [100, 100, 100, 20_000, 9_000, 0].map(|took| {
            let size = *pace.next(1).unwrap().end();
            pace.went_through(size, took, 30_000);
            size
        });
        assert_eq!(sizes, [100, 200, 400, 400, 200, 200]);
    }

    #[test]
    fn a_size_that_failed_is_not_tried_again_for_the_same_edits() {
        let mut pace = Pace::default();
        pace.next(1);
        pace.failed_at(100);
        pace.went_through(50, 0, 30_000);
        assert_eq!(pace.next(1), Some(5..=50));
        pace.failed_at(9);
        assert_eq!(pace.next(1), None);
        assert_eq!(pace.next(700), Some(5..=100));
    }

    #[test]
    fn batches_that_get_nowhere_are_tried_ever_more_rarely() {
        let mut pace = Pace::default();
        pace.next(1);
        let alone = [3, 0, 0, 0, 1].map(|taken| {
            pace.stopped_after(taken);
            (0..).take_while(|_| pace.next(1).is_none()).count()
        });
        assert_eq!(alone, [1, 2, 4, 8, 1]);
    }
}
