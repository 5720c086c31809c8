//! Drafts in SAP's manner: at most one for each order, owned by a user, and with no lifetime.

use std::{collections::BTreeMap, time::Duration};

use time::{OffsetDateTime, PrimitiveDateTime};
use tokio::time::Instant;
use uuid::Uuid;

use super::{
    Books,
    database::not_stored,
    draft::Draft,
    no_draft,
    write::{Policy, Write},
};
use crate::{
    domain::{
        checks::Prompt,
        model::Set,
        view::{Aggregates, View},
    },
    refusal::Refusal,
};

const LOCK: Duration = Duration::from_secs(15 * 60);

/// By the order's key.
pub type StoredDrafts = BTreeMap<Uuid, StoredDraft>;

#[derive(Clone)]
pub struct StoredDraft {
    draft: Draft,
    order: Uuid,
    uuid: Uuid,
    user: String,
    created: PrimitiveDateTime,
    locked_until: Instant,
}

/// The books as they were when a change set began.
pub struct Mark {
    saved: Aggregates,
    stored: StoredDrafts,
    tallies: (u64, u64),
}

impl StoredDraft {
    pub fn view<'a>(&'a self, saved: &'a Aggregates) -> View<'a> {
        self.draft.view(saved)
    }

    pub fn prompts(&self) -> Vec<Prompt> {
        self.draft.prompts()
    }

    pub fn order(&self) -> Uuid {
        self.order
    }

    pub fn uuid(&self) -> Uuid {
        self.uuid
    }

    pub fn user(&self) -> &str {
        &self.user
    }

    pub fn created(&self) -> PrimitiveDateTime {
        self.created
    }

    pub fn is_locked(&self) -> bool {
        Instant::now() < self.locked_until
    }
}

impl Mark {
    pub fn contents(&self) -> (&Aggregates, &StoredDrafts) {
        (&self.saved, &self.stored)
    }
}

impl Books {
    pub fn stored(&self) -> &StoredDrafts {
        &self.stored
    }

    /// Begins an order's draft, in place of any that it has. The writes may create the order.
    pub fn store(&mut self, order: Uuid, user: &str, writes: Vec<Write>) -> Result<(), Refusal> {
        let mut draft = Draft::new(Policy::Stage, false);
        draft.copy(self.database.saved(), (Set::Order, order));
        let now = OffsetDateTime::now_utc();
        let stored = StoredDraft {
            draft,
            order,
            uuid: Uuid::new_v4(),
            user: user.into(),
            created: now.date().with_time(now.time().replace_nanosecond(0).unwrap_or(now.time())),
            locked_until: Instant::now(),
        };
        self.put(stored, writes)?;
        self.begun += 1;
        Ok(())
    }

    /// Stages all of these writes or none, and renews the lock.
    pub fn amend(&mut self, order: Uuid, writes: Vec<Write>) -> Result<(), Refusal> {
        self.put(self.draft_of(order)?.clone(), writes)
    }

    /// The warnings and notices that activation would give.
    pub fn review(&self, order: Uuid) -> Result<Vec<Prompt>, Refusal> {
        let draft = &self.draft_of(order)?.draft;
        Ok(draft.review(self.database.saved(), self.settings.check_version)?.0)
    }

    pub fn activate(&mut self, order: Uuid) -> Result<(), Refusal> {
        let mut draft = self.draft_of(order)?.draft.clone();
        draft.commit(&mut self.database, self.settings.check_version)?;
        self.discard(order);
        self.commits += 1;
        Ok(())
    }

    pub fn discard(&mut self, order: Uuid) {
        self.stored.remove(&order);
    }

    pub fn lapse_locks(&mut self) {
        self.stored.values_mut().for_each(|stored| stored.locked_until = Instant::now());
    }

    /// Everything from now on is provisional, until `keep` or `go_back`.
    pub fn mark(&mut self) -> Result<Mark, Refusal> {
        let saved = self.database.mark().map_err(not_stored)?;
        Ok(Mark { saved, stored: self.stored.clone(), tallies: (self.begun, self.commits) })
    }

    pub fn keep(&mut self, mark: Mark) -> Result<(), Refusal> {
        self.database.keep().map_err(|error| {
            self.go_back(mark);
            not_stored(error)
        })
    }

    pub fn go_back(&mut self, mark: Mark) {
        self.database.go_back(mark.saved);
        (self.stored, (self.begun, self.commits)) = (mark.stored, mark.tallies);
    }

    fn draft_of(&self, order: Uuid) -> Result<&StoredDraft, Refusal> {
        self.stored.get(&order).ok_or_else(|| no_draft(&order.to_string()))
    }

    fn put(&mut self, mut stored: StoredDraft, writes: Vec<Write>) -> Result<(), Refusal> {
        let now = Instant::now();
        for mut write in writes {
            self.number(&mut write);
            let left_out = stored.draft.write(self.database.saved(), &write, now)?;
            if !left_out.is_empty() {
                return Err(Refusal::rejected(left_out));
            }
        }
        stored.draft.catch_up(self.database.saved(), now);
        stored.locked_until = now + LOCK;
        self.stored.insert(stored.order, stored);
        Ok(())
    }
}
