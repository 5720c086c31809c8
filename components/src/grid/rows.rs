//! The rows that a grid has, and where each stands.

use std::ops::Range;

use leptos_dataset::{Collection, DataSet, internal::names_paged};

#[derive(Clone, Default, PartialEq)]
pub(super) struct Rows {
    loaded: Vec<DataSet>,
    /// Where some are not loaded: how many there are, and the position of each that is.
    spread: Option<(usize, Vec<usize>)>,
}

impl Rows {
    /// `sort` orders the rows, if they are all there.
    pub fn of(collection: &Collection, sort: &dyn Fn(Vec<DataSet>) -> Vec<DataSet>) -> Self {
        let loaded = collection.rows();
        match if names_paged() { collection.count() } else { 0 } {
            count if count > loaded.len() => {
                let positions = collection.numbered_rows().iter().map(|(at, _)| *at).collect();
                Self { loaded, spread: Some((count, positions)) }
            }
            _ => Self { loaded: sort(loaded), spread: None },
        }
    }

    #[inline(always)]
    fn spread(&self) -> Option<&(usize, Vec<usize>)> {
        self.spread.as_ref().filter(|_| names_paged())
    }

    pub fn loaded(&self) -> &[DataSet] {
        &self.loaded
    }

    pub fn count(&self) -> usize {
        self.spread().map_or(self.loaded.len(), |(count, _)| *count)
    }

    pub fn get(&self, at: usize) -> Option<DataSet> {
        let nth =
            self.spread().map_or(Some(at), |(_, positions)| positions.binary_search(&at).ok());
        self.loaded.get(nth?).copied()
    }

    pub fn position(&self, is_meant: &dyn Fn(DataSet) -> bool) -> Option<usize> {
        let nth = self.loaded.iter().position(|row| is_meant(*row))?;
        self.spread().map_or(Some(nth), |(_, positions)| positions.get(nth).copied())
    }

    /// Whether every row at these positions is loaded, as far as there are rows.
    pub fn has_all(&self, rows: Range<usize>) -> bool {
        self.spread().is_none_or(|(count, positions)| {
            let before = |at: usize| positions.partition_point(|known| *known < at);
            before(rows.end).saturating_sub(before(rows.start))
                == (rows.start..rows.end.min(*count)).len()
        })
    }
}
