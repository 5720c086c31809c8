//! The page's status, worked out from the parts.

use super::parts::Parts;
use crate::{conflict::Conflict, error::Error, journal::RecoveryState, saves::Last};

/// Fewer unsent edits than this are on their way before anybody could read a count of them.
pub(super) const LONG_BACKLOG: usize = 20;

/// Where a page's edits stand.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// Nothing was changed.
    #[default]
    Clean,
    /// There are unsaved changes.
    Dirty,
    /// A save is under way.
    Saving,
    /// Everything is saved.
    Saved,
    /// The last save was refused or failed. The edits are kept.
    Rejected,
    /// The server can't be reached, or refuses the token. Edits queue.
    Offline,
    /// Someone else changed the same fields, and the user has to choose.
    Conflict,
    /// It is not known whether the last save went through. The edits are kept.
    Unknown,
}

impl Status {
    /// The value of the `data-status` attribute, such as `"dirty"`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Clean => "clean",
            Self::Dirty => "dirty",
            Self::Saving => "saving",
            Self::Saved => "saved",
            Self::Rejected => "rejected",
            Self::Offline => "offline",
            Self::Conflict => "conflict",
            Self::Unknown => "unknown",
        }
    }
}

/// Everything under [`Topic::Status`](crate::Topic::Status).
#[derive(Default, PartialEq)]
pub(super) struct Summary {
    pub status: Status,
    pub error: Option<Error>,
    pub dirty: bool,
    /// Stands for the set of rows with changes.
    changes: (usize, u32),
    pub busy: bool,
    /// How many edits wait to be sent, while they are many.
    pub backlog: usize,
    pub active: bool,
    pub draft: Option<String>,
    /// A stored draft has every edit.
    pub is_kept: bool,
    pub is_unconfirmed: bool,
    pub can_undo: bool,
    pub can_redo: bool,
    pub conflicts: Vec<Conflict>,
    pub recovery: RecoveryState,
}

/// Undo and Redo wait for a commit to end.
pub(super) fn may_travel(parts: &Parts) -> bool {
    !(parts.is_committing() || parts.page.is_closed())
}

fn status(parts: &Parts, dirty: bool) -> Status {
    let Parts { saves, journal, store, .. } = parts;
    let is_unknown = saves.unknown().is_some() && !saves.is_committing();
    match saves.last() {
        _ if is_unknown && (dirty || parts.is_committing()) => Status::Unknown,
        _ if parts.health.trouble().is_some() => Status::Offline,
        _ if saves.is_committing() || parts.is_saving() => Status::Saving,
        Last::Rejected | Last::Unconfirmed | Last::Failed(_) => Status::Rejected,
        _ if journal.refusals(store).any(|(_, is_stopped)| is_stopped) => Status::Rejected,
        _ if dirty => Status::Dirty,
        Last::Saved => Status::Saved,
        Last::Nothing | Last::Confirmed => Status::Clean,
    }
}

impl Summary {
    /// `is_working`: the driver is taking a step, or waits to try one again.
    pub fn of(parts: &Parts, is_working: bool, recovery: RecoveryState) -> Self {
        let Parts { saves, journal, store, health, draft, .. } = parts;
        let rows = journal.changed_rows().len();
        let edits = (rows, if rows == 0 { 0 } else { journal.last_id() });
        let changes = store
            .typed_changes()
            .fold(edits, |(count, sum), (row, _)| (count + 1, sum.wrapping_add(row.0)));
        let (dirty, conflicts) = (changes.0 > 0, parts.conflicts.open(store));
        // Beside a conflict, the last Save's failure would read as its cause.
        let failure = match saves.last() {
            Last::Failed(error) if conflicts.is_empty() => Some(error),
            _ => None,
        };
        Self {
            status: if conflicts.is_empty() { status(parts, dirty) } else { Status::Conflict },
            error: saves.unknown().or(health.trouble()).or(failure).cloned(),
            busy: is_working
                || (!health.is_halted()
                    && journal.has_news()
                    && (!draft.is_local() || parts.is_saving())),
            backlog: Some(journal.backlog())
                .filter(|edits| *edits >= LONG_BACKLOG && is_working && !draft.is_local())
                .unwrap_or(0),
            active: draft.is_active(),
            draft: draft.open().map(|open| open.ticket().id.clone()),
            is_kept: journal.is_kept(store),
            is_unconfirmed: *saves.last() == Last::Unconfirmed,
            can_undo: may_travel(parts) && journal.can_undo(store),
            can_redo: may_travel(parts) && journal.can_redo(),
            dirty,
            changes,
            conflicts,
            recovery,
        }
    }
}
