//! The database and the drafts open on it.
//!
//! No timer runs here. Expiry and late values are worked out by [`Books::catch_up`] before each
//! use, so an idle server does nothing and a paused clock drives it exactly.

pub mod changes;
pub mod database;
pub mod draft;
mod migration;
pub mod records;
pub mod stored;
pub mod write;

use std::collections::HashMap;

use tokio::time::Instant;

use crate::{
    domain::{checks::Prompt, model::Set, value::Value, view::View},
    refusal::Refusal,
    settings::{Settings, duration},
};
use database::Database;
use draft::Draft;
use stored::StoredDrafts;
use write::{Action, Cell, Policy, Write};

pub struct Books {
    settings: Settings,
    database: Database,
    last_order_number: u32,
    /// By transaction or workflow id.
    pub open: HashMap<String, OpenDraft>,
    stored: StoredDrafts,
    pub begun: u64,
    pub commits: u64,
}

pub struct OpenDraft {
    pub draft: Draft,
    pub expires: Instant,
    /// The next `Workflow-Index`; none in an ErpNet transaction.
    pub index: Option<u64>,
    login: String,
}

impl Books {
    pub fn new(settings: Settings, database: Database) -> Self {
        let orders = View { saved: database.saved(), staged: None }.rows(Set::Order);
        let numbers = orders.iter().filter_map(|order| {
            order.get("DocumentNo").to_string().strip_prefix("SO-")?.parse().ok()
        });
        let last_order_number = numbers.max().unwrap_or(1000);
        let (open, stored) = Default::default();
        Self { settings, database, last_order_number, open, stored, begun: 0, commits: 0 }
    }

    pub fn catch_up(&mut self) {
        let now = Instant::now();
        self.open.retain(|_, open| open.expires > now);
        for open in self.open.values_mut() {
            open.draft.catch_up(self.database.saved(), now);
        }
    }

    pub fn begin(
        &mut self,
        id: &str,
        login: &str,
        draft: Draft,
        index: Option<u64>,
    ) -> Result<(), Refusal> {
        let held = self.open.values().filter(|open| open.login == login).count();
        if held >= self.settings.max_transactions {
            return Err(Refusal::too_many("This login has too many open transactions.", 1));
        }
        let expires = Instant::now() + duration(self.settings.lifetime_ms);
        self.open.insert(id.into(), OpenDraft { draft, expires, index, login: login.into() });
        self.begun += 1;
        Ok(())
    }

    /// Looks up a draft on behalf of a request, which renews a sliding lifetime.
    pub fn enter(&mut self, id: &str) -> Option<&mut OpenDraft> {
        let open = self.open.get_mut(id)?;
        if self.settings.sliding {
            open.expires = Instant::now() + duration(self.settings.lifetime_ms);
        }
        Some(open)
    }

    pub fn view(&self, draft: Option<&str>) -> View<'_> {
        let saved = self.database.saved();
        let open = draft.and_then(|id| self.open.get(id));
        open.map_or(View { saved, staged: None }, |open| open.draft.view(saved))
    }

    /// Stages a write and returns the prompts of the cells left out. Without a draft it saves the
    /// write and returns the commit's prompts.
    pub fn write(&mut self, draft: Option<&str>, mut write: Write) -> Result<Vec<Prompt>, Refusal> {
        self.number(&mut write);
        let due = Instant::now() + duration(self.settings.late_ms);
        if let Some(id) = draft {
            let open = self.open.get_mut(id).ok_or_else(|| no_draft(id))?;
            return open.draft.write(self.database.saved(), &write, due);
        }
        let mut draft = Draft::new(Policy::Refuse, false);
        draft.write(self.database.saved(), &write, due)?;
        draft.commit(&mut self.database, false)
    }

    /// Stages or saves all of these writes, or none.
    pub fn write_all(&mut self, id: Option<&str>, mut writes: Vec<Write>) -> Result<(), Refusal> {
        writes.iter_mut().for_each(|write| self.number(write));
        let due = Instant::now() + duration(self.settings.late_ms);
        let open = id.map(|id| self.open.get_mut(id).ok_or_else(|| no_draft(id))).transpose()?;
        let fresh = || Draft::new(Policy::Refuse, false);
        let mut draft = open.as_ref().map_or_else(fresh, |open| open.draft.clone());
        for write in &writes {
            draft.write(self.database.saved(), write, due)?;
        }
        match open {
            Some(open) => open.draft = draft,
            None => drop(draft.commit(&mut self.database, false)?),
        }
        Ok(())
    }

    /// Drops every draft of every service.
    pub fn drop_drafts(&mut self) {
        self.open.clear();
        self.stored.clear();
    }

    /// Stages a write in a draft that the caller holds. No value is left until later.
    pub fn stage(&mut self, draft: &mut Draft, mut write: Write) -> Result<(), Refusal> {
        self.number(&mut write);
        let now = Instant::now();
        draft.write(self.database.saved(), &write, now)?;
        draft.catch_up(self.database.saved(), now);
        Ok(())
    }

    /// Commits a draft that the caller holds, and has held the books for.
    pub fn save(&mut self, draft: &mut Draft) -> Result<(), Refusal> {
        draft.commit(&mut self.database, false).map(drop)
    }

    fn number(&mut self, write: &mut Write) {
        if write.row.0 == Set::Order && matches!(write.action, Action::Create { .. }) {
            self.last_order_number = self.last_order_number.saturating_add(1);
            let number = Value::Text(format!("SO-{}", self.last_order_number));
            let field = Set::Order.field("DocumentNo");
            write.cells.extend(field.map(|field| Cell::new(field, Ok(number))));
        }
    }

    pub fn commit(&mut self, id: &str) -> Result<Vec<Prompt>, Refusal> {
        let open = self.open.get_mut(id).ok_or_else(|| no_draft(id))?;
        let prompts = open.draft.commit(&mut self.database, self.settings.check_version)?;
        self.commits += 1;
        Ok(prompts)
    }
}

fn no_draft(id: &str) -> Refusal {
    Refusal::not_found(format!("There is no draft {id}."))
}
