//! Keeps the journal in storage, and offers it back after a reload or a crash.
//!
//! Each page writes only its own slots, one per record, so tabs never overwrite each other. A slot
//! is a head and any number of parts, so that an edit or a keystroke rewrites little of it.
//! `docs/guarantees.md` describes the form. Whatever a release wrote has to open in every later one.

mod read;
mod write;

use std::rc::Rc;

pub(crate) use self::read::Restored;
use super::Journal;
use crate::{
    model::prompt::RowId,
    odata::json,
    platform::Storage,
    store::{RootId, Store},
};

const VERSION: u32 = 2;
/// A part holds the entries whose ids have the same quotient by this.
const PART: u32 = 32;

/// Whether edits from an earlier visit can be restored.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum RecoveryState {
    /// There is nothing to restore.
    #[default]
    Nothing,
    /// Unsaved changes to a record on this page were found.
    Offered,
    /// Storage is full or blocked, so edits would not survive a reload.
    Unavailable,
}

/// What storage has of one record's edits.
struct Slot {
    record: RowId,
    key: String,
    /// The parts that have keys of their own, ascending.
    parts: Vec<u32>,
    /// The newest part, which lies in the head.
    last: Option<String>,
    has_head: bool,
}

enum Health {
    Working,
    Blocked,
    /// A write failed at this revision of the journal.
    Full(u32),
}

pub(crate) struct Shelf {
    storage: Rc<dyn Storage>,
    /// Starts every key of this service and user.
    prefix: String,
    writer: String,
    slots: Vec<Slot>,
    slots_made: u32,
    /// The number of the part that the heads hold.
    last_part: u32,
    /// The [`stamp`] of what storage has.
    stored: (u32, u32, usize),
    /// Slots that no open page writes, oldest first.
    offers: Vec<(RootId, String)>,
    health: Health,
}

/// Typed text also becomes a change, or stops being one, when the value beneath it does.
fn stamp(journal: &Journal, store: &Store) -> (u32, u32, usize) {
    (journal.revision(), store.keystrokes(), store.typed_changes().count())
}

fn part_key(slot: &str, part: u32) -> String {
    format!("{slot}/{part}")
}

impl Shelf {
    pub fn new(storage: Rc<dyn Storage>, service: &str, user: &str) -> Self {
        let prefix = format!("leptos-dataset:{},{},", json::string(service), json::string(user));
        let (slots, slots_made, last_part, stored, offers) = Default::default();
        let (writer, health) = (storage.writer(), Health::Working);
        Self { storage, prefix, writer, slots, slots_made, last_part, stored, offers, health }
    }

    pub fn state(&self) -> RecoveryState {
        match (self.offers.is_empty(), &self.health) {
            (false, _) => RecoveryState::Offered,
            (true, Health::Working) => RecoveryState::Nothing,
            (true, _) => RecoveryState::Unavailable,
        }
    }

    pub fn is_working(&self) -> bool {
        matches!(self.health, Health::Working)
    }

    pub fn is_behind(&self, journal: &Journal, store: &Store) -> bool {
        self.stored != stamp(journal, store)
    }

    fn prefix_of(&self, record: RowId, store: &Store) -> Option<String> {
        // A new record's stored draft is opened by its key.
        let key =
            store.key(record).filter(|_| store.is_saved(record) || store.marks(record).is_some());
        let key = key.map_or("null".into(), |key| json::string(key.as_literal()));
        let set = json::string(&store.shape(record)?.table.schema.set);
        Some(format!("{}{set},{key}:", self.prefix))
    }

    /// Brings storage up to date. `records` are the page's, and `staged` says that edits wait for Save.
    pub fn keep(
        &mut self,
        journal: &mut Journal,
        store: &Store,
        records: &[RowId],
        staged: bool,
        now: u64,
    ) {
        self.stored = stamp(journal, store);
        let mut parts: Vec<_> = journal.log.take_touched().iter().map(|id| id / PART).collect();
        let (log, is_kept) = (&journal.log, journal.is_kept(store));
        // Starting over costs the whole journal, so a long one is not tried at every edit.
        if let Health::Full(at) = self.health
            && log.revision().wrapping_sub(at) < log.all().len() as u32 / PART
        {
            return;
        }
        let last_part = log.all().next_back().map_or(0, |entry| entry.id / PART);
        if last_part != self.last_part {
            parts.extend([std::mem::replace(&mut self.last_part, last_part), last_part]);
        }
        let (mut old, mut is_full) = (std::mem::take(&mut self.slots), false);
        // A row is stored with the nearest record, which another record can change.
        let is_same = old.iter().map(|slot| slot.record).eq(records.iter().copied());
        for &record in records {
            let Some(prefix) = self.prefix_of(record, store) else { continue };
            let fits =
                |slot: &Slot| is_same && slot.record == record && slot.key.starts_with(&prefix);
            let (mut slot, all);
            let changed = match old.iter().position(fits) {
                Some(at) => {
                    slot = old.remove(at);
                    &parts
                }
                None => {
                    let key = format!("{prefix}{}:{}", self.writer, self.slots_made);
                    self.slots_made += 1;
                    slot = Slot { record, key, parts: Vec::new(), last: None, has_head: false };
                    all = log.all().map(|entry| entry.id / PART).collect();
                    &all
                }
            };
            let sheet = write::Sheet { log, store, record, records, is_kept };
            if self.write(&mut slot, changed, &sheet, staged, now).is_some() {
                self.slots.push(slot);
            } else {
                // An outdated journal is worse than none.
                is_full = true;
                old.push(slot);
            }
        }
        for slot in old {
            if slot.has_head {
                self.storage.remove(&slot.key);
            }
            slot.parts.iter().for_each(|part| self.storage.remove(&part_key(&slot.key, *part)));
        }
        if is_full {
            self.health = Health::Full(log.revision());
        } else if matches!(self.health, Health::Full(_)) || self.slots.iter().any(|it| it.has_head)
        {
            self.health = Health::Working;
        }
    }

    /// `None` if storage would not take it.
    fn write(
        &self,
        slot: &mut Slot,
        parts: &[u32],
        sheet: &write::Sheet<'_>,
        staged: bool,
        now: u64,
    ) -> Option<()> {
        let mut done = rustc_hash::FxHashSet::default();
        for &part in parts.iter().filter(|part| done.insert(**part)) {
            let (mut text, key) =
                (sheet.part(part * PART..(part + 1) * PART), part_key(&slot.key, part));
            if part == self.last_part {
                slot.last = text.take();
            }
            match (text, slot.parts.binary_search(&part)) {
                (Some(text), place) => {
                    place.err().into_iter().for_each(|at| slot.parts.insert(at, part));
                    self.storage.write(&key, &text).ok()?;
                }
                (None, Ok(at)) => {
                    slot.parts.remove(at);
                    self.storage.remove(&key);
                }
                (None, Err(_)) => {}
            }
        }
        let has_edits = slot.last.is_some() || !slot.parts.is_empty();
        let typing = sheet.typing(has_edits);
        let had_head = std::mem::replace(&mut slot.has_head, has_edits || typing.is_some());
        if slot.has_head {
            let [last, typing] =
                [&slot.last, &typing].map(|text| text.as_deref().unwrap_or("null"));
            let (parts, record) = (slot.parts.len(), sheet.record());
            let kept = if sheet.is_kept { r#","kept":true"# } else { "" };
            let head = format!(
                r#"{{"version":{VERSION},"at":{now},"staged":{staged},"record":{record},"parts":{parts},"last":{last},"typing":{typing}{kept}}}"#
            );
            self.storage.write(&slot.key, &head).ok()?;
        } else if had_head {
            self.storage.remove(&slot.key);
        }
        Some(())
    }

    /// The record leaves the page. What storage has of it stays there, to be offered later.
    pub fn leave(&mut self, record: RowId) {
        for slot in self.slots.iter_mut().filter(|slot| slot.record == record) {
            (slot.has_head, slot.parts, slot.last) = Default::default();
        }
    }

    /// Whether another page has restored, and so removed, what this one stored.
    pub fn was_taken(&self) -> bool {
        self.slots.iter().any(|slot| slot.has_head && self.storage.read(&slot.key).is_none())
    }

    /// Offers a root what pages that are not among `live` left of its record.
    pub fn find_offers(&mut self, root: RootId, record: RowId, live: &[String], store: &Store) {
        let Some(prefix) = self.prefix_of(record, store) else { return };
        let Ok(keys) = self.storage.keys() else { return self.health = Health::Blocked };
        let is_orphan = |key: &String| {
            let place = key.strip_prefix(&prefix).and_then(|rest| rest.rsplit_once(':'));
            let is_free = |writer| writer == self.writer || live.iter().all(|live| live != writer);
            place.is_some_and(|(writer, number)| is_free(writer) && !number.contains('/'))
                && self.slots.iter().all(|slot| slot.key != *key)
        };
        let dated = |key: String| Some((read::written_at(&self.storage.read(&key)?)?, key));
        let mut found: Vec<_> = keys.into_iter().filter(is_orphan).filter_map(dated).collect();
        self.withdraw(root);
        while let Some(oldest) = (0..found.len()).min_by_key(|at| found[*at].0) {
            let key = found.remove(oldest).1;
            if self.offers.iter().all(|(_, known)| *known != key) {
                self.offers.push((root, key));
            }
        }
    }

    /// The root has resumed its stored draft, so a journal that adds nothing to that is of no use.
    pub fn drop_kept(&mut self, root: RootId) {
        let (storage, keys) = (&self.storage, self.storage.keys().unwrap_or_default());
        let is_spent = |(id, head): &mut (RootId, String)| {
            *id == root && storage.read(head).is_some_and(|text| read::is_kept(&text))
        };
        for (_, head) in self.offers.extract_if(.., is_spent) {
            let is_own = |key: &&String| {
                key.strip_prefix(&head).is_some_and(|it| it.is_empty() || it.starts_with('/'))
            };
            keys.iter().filter(is_own).for_each(|key| storage.remove(key));
        }
    }

    pub fn withdraw(&mut self, root: RootId) {
        self.offers.retain(|(id, _)| *id != root);
    }

    /// Takes the newest offer for each root, as the keys of its head and its parts.
    pub fn take_offers(&mut self) -> Vec<(RootId, Vec<String>)> {
        let (mut taken, keys) = (Vec::new(), self.storage.keys().unwrap_or_default());
        for at in (0..self.offers.len()).rev() {
            if taken.iter().all(|(root, _)| *root != self.offers[at].0) {
                let (root, head) = self.offers.remove(at);
                let number =
                    |key: &String| key.strip_prefix(&head)?.strip_prefix('/')?.parse::<u32>().ok();
                let parts: std::collections::BinaryHeap<_> =
                    keys.iter().filter_map(number).collect();
                let parts = parts.into_sorted_vec().into_iter().map(|part| part_key(&head, part));
                taken.push((root, [head.clone()].into_iter().chain(parts).collect()));
            }
        }
        taken
    }

    /// The edits of an offer, with their rows put in the store. `None` if another tab took it first.
    pub fn open(
        &self,
        keys: &[String],
        record: read::Node,
        is_resumed: bool,
        store: &mut Store,
    ) -> Option<(bool, Vec<Restored>)> {
        let (head, parts) = keys.split_first()?;
        let parts: Vec<_> = parts.iter().filter_map(|key| self.storage.read(key)).collect();
        read::restore(&self.storage.read(head)?, &parts, record, is_resumed, store)
    }

    pub fn remove(&self, keys: &[String]) {
        keys.iter().for_each(|key| self.storage.remove(key));
    }
}
