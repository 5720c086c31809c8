//! Drops the roots that the page no longer shows, once their edits allow it.

use rustc_hash::FxHashSet;

use super::parts::Parts;
use crate::{model::prompt::RowId, roots::Tenure, store::RootId};

/// The rows that only this root leads to, if it can go.
fn droppable(parts: &Parts, id: RootId, tenure: Tenure) -> Option<FxHashSet<RowId>> {
    let Parts { roots, store, journal, .. } = parts;
    let others = roots.loaded().into_iter().filter(|other| other.id != id).map(|other| other.row);
    let (others, mut own) =
        (store.reach(others.collect()), store.reach(roots.node(id).0.into_iter().collect()));
    own.retain(|row| !others.contains(row));
    let is_own = |row: RowId| own.contains(&row);
    let is_needed = match tenure {
        Tenure::Unmounted => {
            let typed = store.all_typed().iter().map(|(cell, _)| cell.0);
            journal.changed_rows().iter().copied().chain(typed).any(is_own)
        }
        _ if journal.is_storing(&is_own, store) && !parts.health.is_halted() => true,
        _ => journal.is_saving(&is_own, parts.saves.awaited(), store),
    };
    (!is_needed).then_some(own)
}

/// `leaves` hears of each root before it goes, with its record if that goes too.
pub(super) fn retire_roots(parts: &mut Parts, leaves: &dyn Fn(&mut Parts, RootId, Option<RowId>)) {
    let next = |parts: &Parts| {
        let mut retired = parts.roots.retired().into_iter();
        retired.find_map(|(id, tenure)| Some((id, tenure, droppable(parts, id, tenure)?)))
    };
    while let Some((id, tenure, own)) = next(parts) {
        leaves(parts, id, parts.roots.node(id).0.filter(|row| own.contains(row)));
        parts.roots.remove(id, &mut parts.store);
        parts.store.drop_typed(&|_, row| own.contains(&row));
        // A stored draft stays behind as it is, and holds no other record's edits.
        if parts.journal.drop_rows(&|row| own.contains(&row), &mut parts.store)
            && (!parts.draft.is_stored() || parts.journal.is_empty())
        {
            parts.rebuild();
        }
        if tenure == Tenure::Replaced && parts.journal.is_empty() {
            parts.board.clear();
            parts.saves.forget();
            parts.conflicts.set_unsure(false);
        }
    }
}
