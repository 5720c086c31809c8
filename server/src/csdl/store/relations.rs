//! Following navigations, and tying rows together so that both ends agree.

use std::sync::Arc;

use super::{Home, Row, RowId, Store};
use crate::csdl::model::{Navigation, SetId, Tie};

impl Store {
    /// Where the rows at the other end lie, if they have one place.
    pub fn destination(&self, from: &Row, navigation: &Navigation) -> Option<Home> {
        let (set, company, prefix) = self.whereabouts(from.home)?;
        let companies = self.model.companies();
        match (self.model.destination(set, &prefix, navigation), navigation.tie()) {
            (Some(set), Tie::Contains) => Some(Home::Set(set, Some(from.id))),
            (None, Tie::Contains) => Some(Home::Within(from.id, navigation.id())),
            (set, _) => Some(Home::Set(set?, company.filter(|_| set != companies))),
        }
    }

    /// The set and the company above a home, and the navigations that lead down to it.
    pub fn whereabouts(&self, home: Home) -> Option<(SetId, Option<RowId>, String)> {
        match home {
            Home::Set(set, company) => Some((set, company, String::new())),
            Home::Within(parent, id) => {
                let (set, company, prefix) = self.whereabouts(self.rows.get(&parent)?.home)?;
                Some((set, company, format!("{prefix}{}/", self.model.navigation(id).name())))
            }
        }
    }

    /// The rows that the navigation could lead to.
    pub fn candidates(&self, from: &Row, navigation: &Navigation) -> Vec<Arc<Row>> {
        let mut rows =
            self.destination(from, navigation).map_or_else(|| self.all(), |it| self.at(it));
        rows.retain(|row| self.model.is_a(row.record.kind(), navigation.target()));
        rows.retain(|row| self.is_on_side(from, navigation, row));
        rows
    }

    pub fn follow(&self, from: &Row, navigation: &Navigation) -> Vec<Arc<Row>> {
        let id = navigation.id();
        let mut rows = match (navigation.tie(), from.home) {
            (Tie::Contains, _) => self.candidates(from, navigation),
            (Tie::Container, Home::Within(parent, _) | Home::Set(_, Some(parent))) => {
                let parent = self.row(parent).into_iter();
                parent.filter(|it| self.model.is_a(it.record.kind(), navigation.target())).collect()
            }
            (Tie::Container, _) => Vec::new(),
            (Tie::Refers | Tie::ReferredBy, _) => {
                let mut rows = self.candidates(from, navigation);
                rows.retain(|row| {
                    navigation.pairs().all(|(here, there)| {
                        let value = from.record.get(here);
                        !value.is_blank() && value == row.record.get(there)
                    })
                });
                rows
            }
            (Tie::Linked, _) => {
                let links =
                    self.links.range((from.id, id, RowId(0))..=(from.id, id, RowId(u32::MAX)));
                links.filter_map(|(.., to)| self.row(*to)).collect()
            }
        };
        rows.truncate(if navigation.is_list() { usize::MAX } else { 1 });
        rows
    }

    /// Whichever end holds one row lets go of the one it had.
    pub fn tie(&mut self, from: &Row, navigation: &Navigation, to: &Row) {
        let model = self.model.clone();
        match navigation.tie() {
            Tie::Refers | Tie::Container => {
                for (here, there) in navigation.pairs() {
                    self.set(from.id, here, to.record.get(there).clone());
                }
            }
            Tie::ReferredBy | Tie::Contains => {
                for (here, there) in navigation.pairs() {
                    self.set(to.id, there, from.record.get(here).clone());
                }
            }
            Tie::Linked if self.links.contains(&(from.id, navigation.id(), to.id)) => {}
            Tie::Linked => {
                // Of several sets of one type, the partner leads back to only one.
                let leads_back = |it: &&Navigation| {
                    self.destination(to, it).is_none_or(|home| home == from.home)
                };
                let back = model.partner(navigation).filter(leads_back).map(|it| (to, it, from));
                let ends: Vec<_> = [(from, navigation, to)].into_iter().chain(back).collect();
                for (row, navigation, _) in ends.iter().filter(|(_, it, _)| !it.is_list()) {
                    for old in self.follow(row, navigation) {
                        self.unlink(row.id, navigation, old.id);
                    }
                    self.touch(row.id);
                }
                self.links.extend(ends.iter().map(|(from, it, to)| (from.id, it.id(), to.id)));
            }
        }
    }

    /// For a navigation without a foreign key.
    pub fn unlink(&mut self, from: RowId, navigation: &Navigation, to: RowId) {
        let model = self.model.clone();
        let back = model.partner(navigation).map(|partner| (to, partner, from));
        for (from, navigation, to) in [(from, navigation, to)].into_iter().chain(back) {
            if self.links.remove(&(from, navigation.id(), to)) && !navigation.is_list() {
                self.touch(from);
            }
        }
    }
}
