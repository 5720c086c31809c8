//! A draft is a copy of a root and its compositions, which lies in the same sets. There is one
//! user, and no lock.

use std::{collections::BTreeMap, sync::Arc};

use uuid::Uuid;

use super::{Home, Row, RowId, Store, samples::Sampler};
use crate::csdl::{
    model::{
        Kind, Model, Navigation, Tie,
        drafts::{ADMIN, DRAFT_UUID, IS_ACTIVE, SIBLING},
    },
    value::{Record, Value},
};

const HAS_ACTIVE: &str = "HasActiveEntity";
const HAS_DRAFT: &str = "HasDraftEntity";
const USER: &str = "clerk";

impl Record {
    pub fn is_draft(&self) -> bool {
        *self.get(IS_ACTIVE) == Value::Boolean(false)
    }

    /// Makes it that of an active row or of a draft, with no sibling.
    pub fn set_state(&mut self, model: &Model, is_draft: bool) {
        let uuid = if is_draft { Uuid::new_v4() } else { Uuid::nil() };
        for (name, value) in [
            (IS_ACTIVE, Value::Boolean(!is_draft)),
            (HAS_ACTIVE, Value::Boolean(false)),
            (HAS_DRAFT, Value::Boolean(false)),
            (DRAFT_UUID, Value::Guid(uuid)),
        ] {
            if model.property(self.kind(), name).is_some() {
                self.set(model, name, value);
            }
        }
    }
}

impl Store {
    /// Within a document a navigation stays on its side. Any other leads to active rows.
    pub(super) fn is_on_side(&self, from: &Row, navigation: &Navigation, to: &Row) -> bool {
        let model = &self.model;
        let is_inner = || {
            model.is_composition(navigation)
                || model.partner(navigation).is_some_and(|it| model.is_composition(it))
        };
        !model.has_drafts()
            || !model.is_drafted(to.record.kind())
            || to.record.is_draft() == (from.record.is_draft() && is_inner())
    }

    pub fn sibling(&self, row: &Row) -> Option<Arc<Row>> {
        self.follow(row, self.model.navigation_named(row.record.kind(), SIBLING)?).pop()
    }

    /// Returns the draft of an active root.
    pub fn edit(&mut self, active: &Arc<Row>) -> Arc<Row> {
        let draft = self.mirror(active);
        for (root, flag) in [(active, HAS_DRAFT), (&draft, HAS_ACTIVE)] {
            self.mark(root, flag, true);
        }
        self.administer(&[active, &draft]);
        draft
    }

    /// Returns the active root.
    pub fn activate(&mut self, draft: &Arc<Row>) -> Arc<Row> {
        let active = self.mirror(draft);
        self.discard(draft);
        active
    }

    pub fn discard(&mut self, draft: &Arc<Row>) {
        let active = self.sibling(draft);
        let mut doomed = self.document(draft);
        for root in active.iter().chain([draft]) {
            let admin = self.model.navigation_named(root.record.kind(), ADMIN);
            doomed.extend(admin.into_iter().flat_map(|admin| self.follow(root, admin)));
        }
        doomed.iter().for_each(|row| self.remove(row.id));
        active.iter().for_each(|active| self.mark(active, HAS_DRAFT, false));
    }

    /// Gives a draft's root, and any active one, their `DraftAdministrativeData`.
    pub fn administer(&mut self, roots: &[&Arc<Row>]) {
        let (model, uuid) = (self.model.clone(), Uuid::new_v4());
        let mut made: Option<Arc<Row>> = None;
        for root in roots {
            let Some(admin) = model.navigation_named(root.record.kind(), ADMIN) else { return };
            let record = Sampler::new(&model, 0, 0).record(admin.target());
            let Some((home, mut record)) = self.destination(root, admin).zip(record) else {
                return;
            };
            for property in model.properties(admin.target()) {
                match property.kind() {
                    Kind::Guid => record.insert(property.name(), Value::Guid(uuid)),
                    Kind::Text if property.name().contains("User") => {
                        record.insert(property.name(), Value::Text(USER.into()));
                    }
                    _ => {}
                }
            }
            let row =
                made.filter(|it| it.home == home).unwrap_or_else(|| self.insert(home, record));
            self.tie(root, admin, &row);
            made = Some(row);
        }
    }

    /// The root and its compositions, parents first.
    fn document(&self, root: &Arc<Row>) -> Vec<Arc<Row>> {
        let mut rows = vec![self.latest(root)];
        for at in 0.. {
            let Some(row) = rows.get(at).cloned() else { break };
            let navigations = self.model.navigations(row.record.kind());
            for navigation in navigations.filter(|it| self.model.is_composition(it)) {
                let mut children = self.follow(&row, navigation);
                children.retain(|child| rows.iter().all(|known| known.id != child.id));
                rows.extend(children);
            }
        }
        rows
    }

    fn mark(&mut self, root: &Arc<Row>, flag: &str, value: bool) {
        for row in self.document(root).iter().filter(|row| row.record.find(flag).is_some()) {
            self.set(row.id, flag, Value::Boolean(value));
        }
    }

    /// Makes the other side of a document the same as this one, and returns its root.
    fn mirror(&mut self, root: &Arc<Row>) -> Arc<Row> {
        let (model, rows) = (self.model.clone(), self.document(root));
        let stale = self.sibling(root).map(|other| self.document(&other)).unwrap_or_default();
        let mut twins = BTreeMap::<RowId, Arc<Row>>::new();
        for row in &rows {
            let mut record = row.record.clone();
            record.set_state(&model, !row.record.is_draft());
            let twin = match (self.sibling(row), row.home) {
                (Some(twin), _) => {
                    self.replace(twin.id, record);
                    twin
                }
                (None, Home::Within(parent, id)) => {
                    let parent = twins.get(&parent).map_or(parent, |twin| twin.id);
                    self.insert(Home::Within(parent, id), record)
                }
                (None, home) => self.insert(home, record),
            };
            twins.insert(row.id, twin);
        }
        for (row, twin) in rows.iter().filter_map(|row| Some((row, twins.get(&row.id)?.id))) {
            for link in model.navigations(row.record.kind()).filter(|it| it.tie() == Tie::Linked) {
                let id = link.id();
                if link.name() == SIBLING {
                    self.links.extend([(row.id, id, twin), (twin, id, row.id)]);
                } else if link.name() != ADMIN {
                    self.links.retain(|(from, by, _)| (*from, *by) != (twin, id));
                    for to in self.follow(row, link) {
                        self.links.insert((twin, id, twins.get(&to.id).unwrap_or(&to).id));
                    }
                }
            }
        }
        for row in stale.iter().filter(|row| twins.values().all(|twin| twin.id != row.id)) {
            self.remove(row.id);
        }
        self.latest(twins.get(&root.id).unwrap_or(root))
    }
}
