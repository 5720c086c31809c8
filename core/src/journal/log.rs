//! The entries in order, with the indexes that keep every question about them short.
//!
//! Whatever changes an entry goes through here, and ends by working out anew what the store shows
//! of its cell and its row. So the screen can't hold a value or a row that no entry accounts for.

use rustc_hash::{FxHashMap, FxHashSet};

use super::entry::{Entry, Stage};
use crate::{
    model::{
        edit::{Base, Cell, Op},
        prompt::RowId,
    },
    store::{Origin, Store},
};

#[derive(Default)]
pub(super) struct Log {
    /// By id. Those that save at once come before the staged ones.
    entries: Vec<Entry>,
    /// A row's add is its first entry, and its removal its last.
    rows: FxHashMap<RowId, Vec<u32>>,
    cells: FxHashMap<Cell, (Base, Vec<u32>)>,
    /// The rows with entries that a draft needs.
    staged: FxHashSet<RowId>,
    /// The rows that the user has changed.
    changed: FxHashSet<RowId>,
    /// Ascending: every entry that is due, among some that were when they joined.
    queue: Vec<u32>,
    /// The entries whose stored form may have changed, while anybody stores them.
    touched: Option<Vec<u32>>,
    revision: u32,
    /// The draft outlives the page, so storage has to know which entries it has.
    outlives: bool,
}

fn unlist(ids: &mut Vec<u32>, id: u32) -> bool {
    if let Ok(at) = ids.binary_search(&id) {
        ids.remove(at);
    }
    ids.is_empty()
}

impl Log {
    pub fn new(outlives: bool) -> Self {
        Self { outlives, ..Self::default() }
    }

    pub fn outlives(&self) -> bool {
        self.outlives
    }

    pub fn all(&self) -> impl DoubleEndedIterator<Item = &Entry> + ExactSizeIterator {
        self.entries.iter()
    }

    /// The entries from this id on.
    pub fn since(&self, id: u32) -> impl Iterator<Item = &Entry> {
        self.entries[self.position(id)..].iter()
    }

    fn position(&self, id: u32) -> usize {
        self.entries.partition_point(|entry| entry.id < id)
    }

    pub fn get(&self, id: u32) -> Option<&Entry> {
        self.entries.get(self.position(id)).filter(|entry| entry.id == id)
    }

    /// For changes that the screen does not show. A new stage goes through `set_stage`.
    pub fn get_mut(&mut self, id: u32) -> Option<&mut Entry> {
        let at = self.position(id);
        self.entries.get_mut(at).filter(|entry| entry.id == id)
    }

    pub fn ids(&self, test: &dyn Fn(&Entry) -> bool) -> Vec<u32> {
        self.all().filter(|entry| test(entry)).map(|entry| entry.id).collect()
    }

    pub fn of_row(&self, row: RowId) -> &[u32] {
        self.rows.get(&row).map_or(&[], |ids| ids)
    }

    pub fn of_cell(&self, cell: Cell) -> &[u32] {
        self.cells.get(&cell).map_or(&[], |(_, ids)| ids)
    }

    /// The entry before this one in its cell.
    pub fn before(&self, entry: &Entry) -> Option<&Entry> {
        let ids = self.of_cell(entry.cell()?);
        self.get(*ids[..ids.partition_point(|id| *id < entry.id)].last()?)
    }

    pub fn base(&self, cell: Cell) -> Option<&Base> {
        self.cells.get(&cell).map(|(base, _)| base)
    }

    pub fn has_staged(&self) -> bool {
        !self.staged.is_empty()
    }

    pub fn staged_rows(&self) -> impl Iterator<Item = RowId> {
        self.staged.iter().copied()
    }

    pub fn changed_rows(&self) -> &FxHashSet<RowId> {
        &self.changed
    }

    /// Grows with each change to the entries, their stages aside.
    pub fn revision(&self) -> u32 {
        self.revision
    }

    /// Its row was removed afterwards, so sending it would change nothing.
    pub fn is_moot(entry: &Entry, store: &Store) -> bool {
        if !entry.is_remove() {
            return store.is_doomed(entry.row);
        }
        let is_unsaved = match store.origin(entry.row) {
            Origin::Saved => false,
            Origin::New => !store.is_live(entry.row),
            // A row that a commit may have saved may have to be removed for good.
            Origin::Doubted => entry.direct,
        };
        is_unsaved || store.owner(entry.row).is_some_and(|owner| store.is_doomed(owner.0))
    }

    /// The user has since put another value in its cell.
    pub fn is_superseded(&self, entry: &Entry) -> bool {
        entry.cell().is_some_and(|cell| self.of_cell(cell).last() != Some(&entry.id))
    }

    /// `base` counts if the entry is its cell's first.
    pub fn push(&mut self, entry: Entry, base: Base, store: &mut Store) {
        let (id, row, cell) = (entry.id, entry.row, entry.cell());
        self.rows.entry(row).or_default().push(id);
        if let Some(cell) = cell {
            self.cells.entry(cell).or_insert((base, Vec::new())).1.push(id);
        }
        self.entries.push(entry);
        self.queue.push(id);
        self.touch(id);
        self.show(row, cell, store);
    }

    /// Takes entries out. `ids` ascend, and so does the result.
    pub fn remove(&mut self, ids: &[u32], store: &mut Store) -> Vec<Entry> {
        let from = ids.first().map_or(self.entries.len(), |id| self.position(*id));
        let to = ids.last().map_or(from, |id| self.position(id + 1));
        let removed: Vec<_> =
            self.entries.extract_if(from..to, |it| ids.binary_search(&it.id).is_ok()).collect();
        for entry in removed.iter().rev() {
            let id = entry.id;
            if self.rows.get_mut(&entry.row).is_some_and(|ids| unlist(ids, id)) {
                self.rows.remove(&entry.row);
            }
            if let Some(cell) = entry.cell()
                && self.cells.get_mut(&cell).is_some_and(|(_, ids)| unlist(ids, id))
            {
                self.cells.remove(&cell);
            }
            self.touch(id);
        }
        removed.iter().for_each(|entry| self.show(entry.row, entry.cell(), store));
        removed
    }

    pub fn set_stage(&mut self, id: u32, stage: Stage, store: &mut Store) {
        let Some(entry) = self.get_mut(id) else { return };
        entry.stage = stage;
        let (row, cell) = (entry.row, entry.cell());
        self.enqueue(id);
        if self.outlives {
            self.touch(id);
        }
        self.show(row, cell, store);
    }

    pub fn set_base(&mut self, cell: Cell, base: &Base) {
        if let Some((known, ids)) = self.cells.get_mut(&cell) {
            *known = base.clone();
            ids.clone().into_iter().for_each(|id| self.touch(id));
        }
    }

    fn show(&mut self, row: RowId, cell: Option<Cell>, store: &mut Store) {
        if let Some(cell) = cell {
            let last = self.of_cell(cell).last().and_then(|id| self.get(*id));
            let pending = last.filter(|entry| !matches!(entry.stage, Stage::Sent | Stage::Replay));
            store.set_pending(cell, pending.and_then(Entry::value).cloned());
        }
        if self.show_row(row, store) { self.review(row, store) } else { self.count(row, store) }
    }

    /// Returns whether the row's standing changed.
    fn show_row(&self, row: RowId, store: &mut Store) -> bool {
        let ids = self.of_row(row);
        let add = ids.first().and_then(|id| self.get(*id)).filter(|entry| entry.is_add());
        let last = ids.last().and_then(|id| self.get(*id));
        let is_removed = last.is_some_and(Entry::is_remove);
        store.set_unlinked(row, last.is_some_and(|entry| matches!(entry.op, Op::Unlink)));
        let is_saved = store.is_saved(row);
        let is_live = is_saved || add.is_some_and(|add| add.stage == Stage::Sent);
        store.set_standing(row, is_removed || !(is_saved || add.is_some()), is_live)
    }

    /// Looks again at a row whose key, origin or standing changed, and at the rows beneath it.
    pub fn review(&mut self, row: RowId, store: &mut Store) {
        self.show_row(row, store);
        for row in store.reach(vec![row]) {
            self.count(row, store);
            for id in self.of_row(row).to_vec() {
                self.enqueue(id);
                self.touch(id);
            }
        }
    }

    fn count(&mut self, row: RowId, store: &Store) {
        let last = self.of_row(row).last().and_then(|id| self.get(*id));
        let last = last.filter(|entry| !Self::is_moot(entry, store));
        let is_staged = last.is_some_and(|entry| !entry.direct);
        let is_changed = last.is_some_and(|entry| Self::is_change(entry, store));
        for (rows, holds) in [(&mut self.staged, is_staged), (&mut self.changed, is_changed)] {
            let _ = if holds { rows.insert(row) } else { rows.remove(&row) };
        }
    }

    /// A new record that nobody has typed in yet is not a change, nor a row that came and went.
    pub fn is_change(entry: &Entry, store: &Store) -> bool {
        let is_blank = entry.is_add() && store.owner(entry.row).is_none();
        !(is_blank || (entry.is_remove() && store.origin(entry.row) == Origin::New))
    }

    /// Has the queue look at an entry again.
    pub fn enqueue(&mut self, id: u32) {
        let at = self.queue.partition_point(|known| *known < id);
        if self.get(id).is_some_and(Entry::is_unsent) && self.queue.get(at) != Some(&id) {
            self.queue.insert(at, id);
        }
    }

    pub fn backlog(&self) -> usize {
        self.queue.len()
    }

    pub fn queued(&self) -> impl DoubleEndedIterator<Item = &Entry> {
        self.queued_from(0)
    }

    /// The queue, from this id on.
    pub fn queued_from(&self, id: u32) -> impl DoubleEndedIterator<Item = &Entry> {
        let ids = &self.queue[self.queue.partition_point(|known| *known < id)..];
        ids.iter().filter_map(|id| self.get(*id)).filter(|entry| entry.is_unsent())
    }

    /// Leaves a due entry at the head of the queue. The others come back when their rows change.
    pub fn skip_to_due(&mut self, is_due: &dyn Fn(&Entry) -> bool) {
        let due = self.queue.iter().position(|id| self.get(*id).is_some_and(is_due));
        self.queue.drain(..due.unwrap_or(self.queue.len()));
        while self.queue.last().is_some_and(|id| !self.get(*id).is_some_and(Entry::is_unsent)) {
            self.queue.pop();
        }
    }

    /// Has storage look at an entry again.
    pub fn touch(&mut self, id: u32) {
        self.revision = self.revision.wrapping_add(1);
        self.touched.iter_mut().for_each(|ids| ids.push(id));
    }

    /// The entries that changed since the last call. Nothing is noted before the first.
    pub fn take_touched(&mut self) -> Vec<u32> {
        self.touched.replace(Vec::new()).unwrap_or_default()
    }
}
