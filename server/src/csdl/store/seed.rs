//! Generated rows for any model, the same on every start.

use std::{collections::BTreeSet, sync::Arc};

use super::{Home, Row, Store, samples::Sampler};
use crate::csdl::model::{Model, Navigation, Tie, TypeId};

const ROWS: usize = 6;
const COMPANIES: usize = 2;
const CHILDREN: usize = 2;
/// Containment can be endless, and each level multiplies the rows.
const MAX_DEPTH: usize = 3;
/// A foreign key may copy a key that is itself a foreign key, so the copying is repeated.
const PASSES: usize = 3;

impl Store {
    pub fn generated(model: Arc<Model>) -> Self {
        let mut store = Self::new(model.clone());
        match model.companies() {
            Some(set) => store.fill(Home::Set(set, None), model.set(set).kind(), COMPANIES, 0),
            None => model.sets().for_each(|set| {
                let kind = model.set(set).kind();
                store.fill(Home::Set(set, None), kind, size(&model, kind), 0);
            }),
        }
        for _ in 0..PASSES {
            store.all().iter().for_each(|row| store.refer(row));
        }
        store.drop_duplicates();
        store.all().iter().for_each(|row| store.refer(row));
        for lists in [false, true] {
            store.all().iter().for_each(|row| store.link(row, lists));
        }
        store
    }

    fn fill(&mut self, home: Home, kind: TypeId, count: usize, depth: usize) {
        let model = self.model.clone();
        for position in 0..if self.holds_one(home) { 1 } else { count } {
            let sampler = Sampler::new(&model, position, self.next_number());
            let Some(mut record) = sampler.record(kind) else { return };
            model.permit(&mut record);
            if model.is_drafted(kind) {
                record.set_state(&model, false);
            }
            let row = self.insert(home, record);
            let navigations =
                model.navigations(row.record.kind()).filter(|it| !model.is_draft_link(it));
            for navigation in navigations.filter(|it| it.tie() == Tie::Contains) {
                let kind = navigation.target();
                match self.destination(&row, navigation) {
                    Some(home @ Home::Set(..)) => self.fill(home, kind, size(&model, kind), depth),
                    Some(home) if depth < MAX_DEPTH => self.fill(home, kind, CHILDREN, depth + 1),
                    _ => {}
                }
            }
        }
    }

    /// Points a row's foreign keys at rows. Of navigations that share a property, the first sets it.
    fn refer(&mut self, row: &Arc<Row>) {
        let model = self.model.clone();
        let mut fixed = BTreeSet::new();
        if let Home::Within(_, id) = row.home {
            fixed.extend(model.navigation(id).pairs().map(|(_, there)| there));
        }
        let mut navigations: Vec<_> = model.navigations(row.record.kind()).collect();
        navigations.retain(|navigation| navigation.pairs().next().is_some());
        navigations.sort_by_key(|it| (it.tie() != Tie::Refers, it.partner().is_none()));
        for (turn, navigation) in navigations.into_iter().enumerate() {
            let row = self.latest(row);
            let others = match navigation.tie() {
                Tie::Contains => self.follow(&row, navigation),
                Tie::Refers => {
                    let agrees = |other: &Arc<Row>| {
                        let mut shared =
                            navigation.pairs().filter(|(here, _)| fixed.contains(here));
                        shared.all(|(here, there)| row.record.get(here) == other.record.get(there))
                    };
                    let choice = self.choices(&row, navigation, turn == 0).into_iter().find(agrees);
                    fixed.extend(
                        navigation.pairs().map(|(here, _)| here).filter(|_| choice.is_some()),
                    );
                    choice.into_iter().collect()
                }
                _ => Vec::new(),
            };
            others.iter().for_each(|other| self.tie(&row, navigation, other));
        }
    }

    /// A list whose partner holds one row is filled from the partner's side.
    fn link(&mut self, row: &Row, lists: bool) {
        let model = self.model.clone();
        for navigation in model.navigations(row.record.kind()).filter(|it| !model.is_draft_link(it))
        {
            let is_filled = lists && model.partner(navigation).is_some_and(|it| !it.is_list());
            if navigation.tie() == Tie::Linked && navigation.is_list() == lists && !is_filled {
                let count = if lists { CHILDREN } else { 1 };
                let missing = count.saturating_sub(self.follow(row, navigation).len());
                for other in self.choices(row, navigation, !lists).iter().take(missing) {
                    self.tie(row, navigation, other);
                }
            }
        }
    }

    /// The candidates, best first. Grouped rows share one with their neighbours, as lines do.
    fn choices(&self, row: &Row, navigation: &Navigation, grouped: bool) -> Vec<Arc<Row>> {
        let mut candidates = self.candidates(row, navigation);
        candidates.retain(|other| other.id != row.id);
        let neighbours = self.at(row.home);
        let position = neighbours.iter().position(|it| it.id == row.id).unwrap_or_default();
        let share = if grouped { neighbours.len() / candidates.len().max(1) } else { 1 };
        let first = (position / share.max(1)).checked_rem(candidates.len());
        candidates.rotate_left(first.unwrap_or_default());
        candidates
    }

    /// Keys collide where they are booleans, enums or foreign keys.
    fn drop_duplicates(&mut self) {
        let (rows, mut seen) = (self.all(), BTreeSet::new());
        for row in &rows {
            let is_orphan = matches!(row.home, Home::Within(it, _) if self.row(it).is_none());
            if is_orphan || !seen.insert((row.home, row.record.key(&self.model))) {
                self.remove(row.id);
            }
        }
    }
}

/// Rows that stand in another row's list are more, so that each list has several.
fn size(model: &Model, kind: TypeId) -> usize {
    let is_listed =
        |it: &Navigation| !it.is_list() && model.partner(it).is_some_and(Navigation::is_list);
    if model.navigations(kind).any(is_listed) { ROWS * CHILDREN } else { ROWS }
}
