//! Sends a commit once the outbox is drained and nobody else's change is in the way.

use super::draft::{claims, note_prints, read_saved, rest_on};
use crate::{
    board::place_all,
    conflict::{Doubt, Footing, Saved},
    draft::Life,
    engine::{
        context::Cx,
        fetch::read_some,
        paged::Rows,
        parts::Parts,
        request::{Hold, Via, ask, is_gone, stamp},
    },
    error::{CommitError, Error, ErrorKind, Result},
    model::{prompt::UserPrompt, shape::Depth},
    saves::Committed,
    store::{Layer, Origin},
};

/// The edits that a commit held are saved.
pub(super) fn promote(parts: &mut Parts, footing: &Footing) {
    let Parts { journal, store, roots, .. } = parts;
    for row in journal.promote(footing.last(), &|_, _| true, store) {
        roots.lose_record(row, None, store);
    }
    // Input made since rests on what this commit saved. Other cells may hold a change that it hides.
    let claimed = journal.staged_claims(store).into_iter().map(|claim| claim.cell);
    for cell in claimed.chain(store.all_typed().iter().map(|(cell, _)| *cell)).collect::<Vec<_>>() {
        if footing.changes(cell) {
            journal.rest_on(cell, store.confirmed(cell).clone(), store);
        }
    }
    store.promote();
    for root in roots.loaded() {
        roots.set_print(root.id, None);
    }
    parts.board.clear();
    parts.conflicts.set_unsure(false);
    parts.saves.set_unknown(None);
}

/// Returns whether the commit of the journal up to `last` can go ahead.
fn is_clear(parts: &mut Parts, last: u32) -> bool {
    if parts.journal.last_id() != last || !parts.saves.is_queued() {
        return false;
    }
    match (parts.obstacle(), parts.draft.open()) {
        (Some(obstacle), _) => parts.saves.end_queued(Err(obstacle)),
        // The draft may rest on a version that changed where the page can't see it.
        (None, Some(open)) if open.was_rejected(last) => parts.rebuild(),
        (None, Some(_)) => return parts.journal.next_write().is_none(),
        (None, None) if parts.journal.has_staged() => {}
        (None, None) => {
            promote(parts, &Footing::empty(last));
            parts.reload();
            parts.saves.end_queued(Ok(Committed::default()));
        }
    }
    false
}

/// Starts the commit, unless the saved data stands in its way.
fn depart(parts: &mut Parts, saved: &Saved, last: u32) -> Option<Footing> {
    is_clear(parts, last).then_some(())?;
    if note_prints(parts, saved) {
        parts.rebuild();
        rest_on(parts, saved);
        if parts.saves.count_rebase() {
            let error =
                Error::new(ErrorKind::Conflict, "others keep changing this record; save again");
            parts.saves.end_queued(Err(error.into()));
        }
        return None;
    }
    // The draft is current, but an edit may have been made on an older screen.
    let (rows, claims) = (saved.rows(&parts.store), claims(parts, parts.draft.is_stored()));
    let Parts { journal, store, conflicts, saves, .. } = &mut *parts;
    conflicts.find(&claims, &rows, store);
    if !conflicts.open(store).is_empty() {
        saves.end_queued(Err(CommitError::Conflict));
        return None;
    }
    let footing = Footing::new(last, &journal.staged(store), &rows, store);
    footing.added_rows().for_each(|row| journal.set_origin(row, Origin::Doubted, store));
    journal.doubt_calls(last, true);
    saves.send(last);
    parts.draft.commit();
    Some(footing)
}

/// The commit is known not to have been saved.
pub(super) fn unsaved(parts: &mut Parts, footing: &Footing) {
    parts.journal.doubt_calls(footing.last(), false);
    footing
        .added_rows()
        .for_each(|row| parts.journal.set_origin(row, Origin::New, &mut parts.store));
}

pub(in crate::engine) async fn commit(cx: &Cx) -> Result<()> {
    let last = cx.parts().journal.last_id();
    if !cx.update(|parts| is_clear(parts, last)) {
        return Ok(());
    }
    let (drafts, _hold) = (cx.drafts()?, Hold::new(cx));
    let (saved, mut request) = (read_saved(cx).await?, drafts.commit_request());
    // Edits that are made while another draft is being discarded can still join this Save.
    if let Some(stored) = cx.stored() {
        cx.until(&|_| stored.is_free()).await;
    }
    let Some(footing) = cx.update(|parts| depart(parts, &saved, last)) else { return Ok(()) };
    drop(saved);
    let verdict = match stamp(cx, &mut request) {
        Some(_) => {
            ask(cx, Via::Direct, request).await.and_then(|reply| drafts.read_committed(&reply))
        }
        None => Err(Error::cancelled()),
    };
    // Only Discard ends a draft in the middle of its commit.
    let is_kept = |parts: &Parts| matches!(parts.draft.life(), Life::Committing { .. });
    let error = match verdict {
        Ok(mut prompts) => {
            cx.update(|parts| {
                prompts.extend(parts.board.take_committed());
                if is_kept(parts) {
                    promote(parts, &footing);
                    parts.draft.committed(drafts.outlives_commit());
                    if parts.draft.open().is_none() {
                        parts.forget_draft();
                    }
                }
            });
            finish(cx, prompts).await;
            return Ok(());
        }
        Err(error) => error,
    };
    // Even a draft that is gone leaves doubt: a browser resends a request whose connection broke.
    let is_turned_away = matches!(error.kind(), ErrorKind::Busy | ErrorKind::Unauthorized);
    let is_gone =
        !is_turned_away && error.status().is_some() && is_gone(cx, &error).await.unwrap_or(true);
    cx.update(|parts| {
        if !is_kept(parts) {
            let outcome = if error.leaves_doubt() {
                CommitError::OutcomeUnknown(error)
            } else {
                error.into()
            };
            parts.saves.end_sending(Err(outcome));
            parts.saves.forget();
        } else if is_gone || error.leaves_doubt() {
            let retries = is_gone && parts.health.count_loss() < 4;
            parts.draft.doubt(Doubt::new(footing, error, retries));
            parts.conflicts.set_unsure(true);
            parts.forget_draft();
        } else {
            unsaved(parts, &footing);
            if parts.draft.resume() {
                parts.rebuild();
            }
            if is_turned_away {
                parts.saves.requeue();
                return Err(error);
            }
            reject(parts, error, last);
        }
        Ok(())
    })
}

fn reject(parts: &mut Parts, error: Error, last: u32) {
    if error.prompts().is_empty() {
        parts.reload();
        return parts.saves.end_sending(Err(error.into()));
    }
    let prompts = place_all(error.prompts().to_vec(), &parts.store);
    if parts.draft.is_stored() {
        // The rows' own messages may tell more.
        parts.reload();
    } else if prompts.iter().any(|prompt| prompt.is_error() && prompt.source_name.is_empty()) {
        parts.draft.open_mut().into_iter().for_each(|open| open.reject(last));
    }
    parts.board.set_draft(Vec::new());
    parts.board.set_notices(prompts.clone());
    parts.saves.end_sending(Err(match error.kind() {
        ErrorKind::Unconfirmed => CommitError::Unconfirmed(prompts),
        _ => CommitError::Rejected(prompts),
    }));
}

/// Shows what was saved, before any later edit goes out.
pub(super) async fn finish(cx: &Cx, prompts: Vec<UserPrompt>) {
    let prompts = cx.update(|parts| {
        let prompts = place_all(prompts, &parts.store);
        parts.board.set_draft(prompts.clone());
        prompts
    });
    read_back(cx).await;
    cx.update(|parts| parts.saves.end_sending(Ok(Committed::new(prompts))));
}

/// Reads every record once. One that can't be read now is read later.
pub(in crate::engine) async fn read_back(cx: &Cx) {
    let roots = cx.update(|parts| {
        parts.stale.clear();
        parts.roots.loaded()
    });
    for root in roots.into_iter().filter(|_| !cx.parts().page.is_closed()) {
        let key = cx.parts().store.key(root.row).filter(|_| cx.parts().store.is_saved(root.row));
        let Some(key) = key else { continue };
        let read = read_some(cx, Via::Saved, &root.shape, &key, Depth::Whole, Rows::Wanted).await;
        cx.update(|parts| match read {
            Ok(data) => parts.take_read(root.row, &root.shape, data, Depth::Whole, Layer::Saved),
            Err(_) => parts.stale.mark(root.row, &root.shape, Depth::Whole),
        });
    }
}
