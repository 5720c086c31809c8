//! Tells, by reading, what became of a commit or a write that got no usable reply.

use super::saved::SavedRows;
use crate::{
    error::Error,
    model::{
        change::RowData,
        edit::{Cell, Op, Parcel},
        prompt::RowId,
        value::{Key, Value},
    },
    store::Store,
};

/// A difference that a commit makes to the saved data.
enum Mark {
    /// With whether it is sure to be saved under the key that it has.
    Added(RowId, bool),
    Removed(RowId),
    Changed {
        cell: Cell,
        old: Value,
        new: Value,
    },
}

/// A service with stored drafts may number a row only as it activates it.
fn keeps_key(row: RowId, store: &Store) -> bool {
    let is_guid = |key: Key| uuid::Uuid::try_parse(key.last_step()).is_ok();
    store.marks(row).is_none() || store.key(row).is_some_and(is_guid)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Saved,
    NotSaved,
    Unknown,
}

/// What a commit holds, noted before it leaves.
#[derive(Default)]
pub(crate) struct Footing {
    /// The journal's last entry.
    last: u32,
    /// The cells that it writes, by an edit or by a rule.
    changed: Vec<Cell>,
    marks: Vec<Mark>,
    /// If it holds an action, the saved value of each cell that it changes.
    replaced: Vec<(Cell, Value)>,
}

impl Footing {
    /// A commit of the journal up to `last` that changes nothing.
    pub fn empty(last: u32) -> Self {
        Self { last, ..Self::default() }
    }

    pub fn new(last: u32, edits: &[(RowId, &Op)], saved: &SavedRows<'_>, store: &Store) -> Self {
        let change = |cell: Cell| {
            let (old, new) = (saved.cell(cell)?, store.confirmed(cell));
            (!old.same(new)).then(|| Mark::Changed { cell, old: old.clone(), new: new.clone() })
        };
        let (mut marks, mut changed) = (Vec::new(), saved.differences(store));
        for &(row, op) in edits {
            marks.extend(match op {
                Op::Add => Some(Mark::Added(row, keeps_key(row, store))),
                Op::Call(_) => None,
                Op::Remove | Op::Unlink => saved.has(row).then_some(Mark::Removed(row)),
                Op::Set(col, _) => {
                    changed.push((row, *col));
                    change((row, *col))
                }
            });
        }
        let has_calls = edits.iter().any(|(_, op)| matches!(op, Op::Call(_)));
        let replaced =
            changed.iter().filter(|_| has_calls).filter_map(|cell| match change(*cell) {
                Some(Mark::Changed { cell, old, .. }) => Some((cell, old)),
                _ => None,
            });
        let replaced = replaced.collect();
        if marks.is_empty() {
            // Edits that cancel out may still have set off rules, and an action may change anything.
            for &(row, col) in &changed {
                if store.shape(row).is_some_and(|it| has_calls || !it.table.field(col).read_only) {
                    marks.extend(change((row, col)));
                }
            }
        }
        Self { last, changed, marks, replaced }
    }

    pub fn last(&self) -> u32 {
        self.last
    }

    pub fn changes(&self, cell: Cell) -> bool {
        self.changed.contains(&cell) || self.added_rows().any(|row| row == cell.0)
    }

    pub fn added_rows(&self) -> impl Iterator<Item = RowId> {
        self.marks
            .iter()
            .filter_map(|mark| if let Mark::Added(row, _) = mark { Some(*row) } else { None })
    }
}

/// A commit whose outcome is not known yet.
pub(crate) struct Doubt {
    footing: Footing,
    cause: Error,
    /// The draft had expired, which the user need not hear of.
    retries: bool,
    /// The commit may land after the check.
    is_loose: bool,
}

impl Doubt {
    pub fn new(footing: Footing, cause: Error, retries: bool) -> Self {
        Self { footing, is_loose: cause.may_still_run(), cause, retries }
    }

    pub fn cause(&self) -> &Error {
        &self.cause
    }

    /// The draft is known to be gone, so the commit can't land later.
    pub fn pin(&mut self) {
        self.is_loose = false;
    }

    /// What the commit held, why it is in doubt, and whether it should go again unasked.
    pub fn into_parts(self) -> (Footing, Error, bool) {
        (self.footing, self.cause, self.retries)
    }

    pub fn verdict(&self, saved: &SavedRows<'_>) -> Verdict {
        let (mut pro, mut contra) = (0, 0);
        for mark in &self.footing.marks {
            let (is_new, is_old) = match mark {
                // Only this draft knew the key.
                Mark::Added(row, _) if saved.has(*row) => return Verdict::Saved,
                Mark::Added(_, keeps_key) => (false, *keeps_key),
                Mark::Removed(row) => (!saved.has(*row), saved.has(*row)),
                Mark::Changed { cell, old, new } => {
                    let now = saved.cell(*cell);
                    (now.is_some_and(|now| now.same(new)), now.is_some_and(|now| now.same(old)))
                }
            };
            (pro, contra) = (pro + usize::from(is_new), contra + usize::from(is_old));
        }
        // Someone else may have made the same edits, without the action.
        let is_left =
            |(cell, old): &(Cell, Value)| saved.cell(*cell).is_some_and(|now| now.same(old));
        match (pro, contra) {
            _ if pro == self.footing.marks.len() && !self.footing.replaced.iter().any(is_left) => {
                Verdict::Saved
            }
            (0, 1..) if !self.is_loose => Verdict::NotSaved,
            _ => Verdict::Unknown,
        }
    }
}

fn held(parcel: &Parcel, row: &RowData) -> impl Iterator<Item = bool> {
    parcel.values.iter().map(|(col, value)| row.cell(*col).is_none_or(|kept| kept.same(value)))
}

/// Whether a row has every value of a write.
pub(crate) fn holds_all(parcel: &Parcel, row: &RowData) -> bool {
    held(parcel, row).all(|is_held| is_held)
}

/// Whether an earlier try seems to have landed, with a later field's rule changing an earlier
/// field. A second try would put that field back, and the rule would not fire again.
pub(crate) fn may_have_ruled(parcel: &Parcel, row: &RowData) -> bool {
    held(parcel, row).skip_while(|is_held| *is_held).any(|is_held| is_held)
}

/// Whether the row has one of a write's values, and none of those that it was to replace.
pub(crate) fn has_left_its_mark(
    parcel: &Parcel,
    row: &RowData,
    old: &dyn Fn(Cell) -> Value,
) -> bool {
    let is_old = |(cell, _): (Cell, _)| row.cell(cell.1).is_none_or(|now| now.same(&old(cell)));
    held(parcel, row).any(|is_held| is_held) && !parcel.cells().any(is_old)
}
