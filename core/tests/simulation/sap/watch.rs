//! Tells from the traffic which drafts are the page's, and which edits an activation holds.

use crate::{
    intent::{Commit, Edit},
    order::{Id, Orders},
    page::Page,
    server::{Answer, Call, Message},
    world::World,
};

/// A Save checks and prepares each draft before it activates them, and holds no edit made meanwhile.
#[derive(Default)]
pub struct Departure {
    commit: Option<Commit>,
    prepared: Vec<Id>,
}

impl Page {
    /// This request is leaving, and not for the second time. Returns the commit, if it activates.
    pub fn follow_save(&self, message: &Message) -> Option<Commit> {
        let mut departure = self.departure.borrow_mut();
        match message.call {
            Call::Probe
                if departure.prepared.is_empty()
                    || departure.prepared.contains(&message.twins[0].0) =>
            {
                *departure = Departure { commit: Some(self.commit()), prepared: Vec::new() }
            }
            Call::Prepare(order) => departure.prepared.push(order),
            Call::Read { .. } => departure.prepared.clear(),
            Call::Commit => {
                let mut twins = message.twins.iter();
                let is_prepared = twins.all(|(order, _)| departure.prepared.contains(order));
                assert!(is_prepared, "order: a draft was activated with no Prepare");
                return std::mem::take(&mut *departure).commit;
            }
            _ => {}
        }
        None
    }

    /// The drafts that the page keeps its edits in.
    pub fn stored_copies(&self) -> Orders {
        let (server, mut copies) = (self.world.server(), Orders::default());
        let owed = self.world.network.owed.borrow();
        owed.iter()
            .filter_map(|id| server.drafts.get(id))
            .for_each(|it| copies.overlay(&it.copies));
        copies
    }

    /// The same, but for a plain copy of an order whose edits were undone before it took any. The
    /// page has no cause to read that one.
    pub fn edited_copies(&self, screen: &Orders, edits: &[Edit]) -> Orders {
        let (copies, saved) = (self.stored_copies(), self.world.server().saved().clone());
        let is_used = |order: &Id| {
            copies.only(&[*order]) != saved.only(&[*order])
                || edits.iter().any(|edit| screen.order_of(edit.row) == Some(*order))
        };
        copies.only(&copies.orders().filter(is_used).collect::<Vec<_>>())
    }

    /// Holds at rest. Only a new order on an open page has a draft before it has an edit.
    pub fn check_no_draft_remains(&self) {
        let blank = self.created().filter(|_| !self.is_closed.get());
        let blank = blank.filter(|_| self.engine.is_new(self.orders()[0]));
        let left: Vec<_> = self.stored_copies().orders().filter(|it| Some(*it) != blank).collect();
        assert!(left.is_empty(), "no draft is left open: those of {left:x?} remain");
    }
}

impl World {
    /// The server has just answered. The page has to see to each draft that it can know of.
    pub fn note_stored(&self, message: &Message, answer: &Answer, is_late: bool, is_lost: bool) {
        let (Answer::Row { row, .. } | Answer::Written { row: Some(row), .. }) = *answer else {
            if matches!((&message.call, answer), (Call::Edit(_), Answer::Locked)) {
                self.count("Edits refused for a draft");
            }
            return;
        };
        let mut server = self.server();
        let Some(id) = server.draft_of(row) else { return };
        let makes = matches!(message.call, Call::Edit(_) | Call::Create { order: None, .. });
        if makes && (self.is_calm.get() || self.is_resuming.get()) {
            server.drafts.get_mut(&id).unwrap().expires_at = u64::MAX;
        }
        let is_nameless = is_lost && matches!(message.call, Call::Create { key: None, .. });
        let is_used = makes || message.call.is_write();
        if is_used && !is_late && !is_nameless {
            self.network.owed.borrow_mut().insert(id);
        }
    }
}
