//! Begins and releases drafts, and compares the edits with the saved data between two of them.

use crate::{
    conflict::Saved,
    draft::{Life, Urge},
    engine::{
        context::Cx,
        fetch::{found, read_some},
        paged::Rows,
        parts::Parts,
        request::{Via, ask},
    },
    error::{Error, ErrorKind, Result},
    http::Request,
    model::{edit::Claim, shape::Depth, ticket::Ticket, value::Key},
    roots::Loaded,
    store::Origin,
    wait::unless,
};

/// Never cancelled, since only its reply names the draft to release.
pub(in crate::engine) async fn begin(cx: &Cx) -> Result<()> {
    let drafts = cx.drafts()?;
    cx.update(|parts| parts.draft.begin());
    let reply = cx.succeeded(ask(cx, Via::Direct, drafts.begin_request()).await);
    let id = reply.and_then(|reply| drafts.read_begun(&reply));
    if cx.update(|parts| parts.draft.begun(id.clone().ok()) && parts.feed.try_polling()) {
        // If a parked poll blocks writes, the first edit should be the one to find out.
        cx.rest(50, &Parts::is_over).await;
    }
    id.map(drop).map_err(|error| error.context("beginning a transaction"))
}

fn close_request(cx: &Cx, ticket: &Ticket) -> Result<Request> {
    let mut request = cx.drafts()?.close_request();
    cx.drafts()?.stamp(ticket, &mut request);
    Ok(request)
}

pub(super) async fn close(cx: &Cx, ticket: &Ticket) -> Result<()> {
    // A page that is going sends a release of its own.
    let is_going = cx.until(&|parts| parts.page.is_suspended());
    let reply = unless(ask(cx, Via::Aside, close_request(cx, ticket)?), is_going).await;
    cx.succeeded(reply.ok_or_else(Error::cancelled)?).map(drop)
}

/// Whether a request got no answer worth acting on, and should go again.
pub(in crate::engine) fn is_unanswered(error: &Error) -> bool {
    error.is_transient() || matches!(error.kind(), ErrorKind::Cancelled | ErrorKind::Unauthorized)
}

pub(in crate::engine) async fn release(cx: &Cx) -> Result<()> {
    let Some(ticket) = cx.parts().draft.next_release().cloned() else { return Ok(()) };
    let outcome = close(cx, &ticket).await;
    let failure = outcome.as_ref().err().filter(|it| is_unanswered(it) || it.leaves_doubt());
    let again = failure.map(|it| it.status() == Some(500) || !is_unanswered(it));
    if cx.update(|parts| parts.draft.released(&ticket.id, again)) { outcome } else { Ok(()) }
}

/// Releases every draft with requests that outlive the page.
pub(in crate::engine) fn release_now(cx: &Cx) {
    if let Some(stored) = cx.stored() {
        return stored.leave(cx);
    }
    let tickets = cx.update(|parts| {
        parts.lose_draft(Urge::OnDemand, true);
        parts.draft.take_releases()
    });
    for ticket in &tickets {
        if let Ok(request) = close_request(cx, ticket) {
            cx.link().fire(request);
        }
    }
}

/// The records that hold edits and may be in the database.
pub(in crate::engine) fn edited_roots(
    Parts { roots, store, journal, .. }: &Parts,
) -> Vec<(Loaded, Key)> {
    let (named, mut edited) = (journal.rows(), Vec::new());
    for root in roots.loaded().into_iter().filter(|root| store.origin(root.row) != Origin::New) {
        let rows = store.reach(vec![root.row]);
        if named.iter().any(|row| store.lineage(*row).any(|row| rows.contains(&row))) {
            edited.extend(store.key(root.row).map(|key| (root, key)));
        }
    }
    edited
}

pub(super) async fn read_saved(cx: &Cx) -> Result<Saved> {
    let (edited, mut saved, turn) =
        (edited_roots(&cx.parts()), Saved::default(), cx.parts().draft.turn());
    for (root, key) in edited {
        let read = read_some(cx, Via::Saved, &root.shape, &key, Depth::Whole, Rows::Edited);
        saved.add(root.id, found(read.await)?);
    }
    if cx.parts().draft.turn() == turn { Ok(saved) } else { Err(Error::cancelled()) }
}

/// Notes the saved data as what the next draft rests on. Returns whether someone has changed it.
pub(super) fn note_prints(parts: &mut Parts, saved: &Saved) -> bool {
    let has_moved = saved.prints().fold(false, |moved, (id, print)| {
        // A stored draft is costly to build again, so that takes a change that is known.
        let counts = !parts.draft.is_stored() || parts.roots.has_print(id);
        (parts.roots.set_print(id, print) && counts) | moved
    });
    if has_moved {
        parts.store.forget_drafted();
    }
    has_moved
}

/// The staged edits that someone else's change may be in the way of.
///
/// A paged row that was first read in the draft never showed its saved values, which a rule may have
/// replaced. They are nobody else's news while the record has its version, or if it `is_locked`.
pub(super) fn claims(Parts { journal, store, .. }: &Parts, is_locked: bool) -> Vec<Claim> {
    let mut claims = journal.staged_claims(store);
    if store.has_pages() {
        claims.retain(|Claim { cell: (row, _), .. }| {
            let record = store.aggregate(*row);
            let has_version =
                store.shape(record).is_some_and(|it| it.table.schema.version.is_some());
            let is_guarded = is_locked || (has_version && store.etag(record).is_some());
            !(is_guarded && record != *row && store.is_drafted(*row))
        });
    }
    claims
}

/// Sets the journal on top of the saved data, ready for a new draft.
pub(super) fn rest_on(parts: &mut Parts, saved: &Saved) {
    let (rows, Parts { journal, store, .. }) = (saved.rows(&parts.store), &mut *parts);
    for row in journal.rows() {
        if store.origin(row) == Origin::Doubted && rows.has(row) {
            journal.set_origin(row, Origin::Saved, store);
        }
    }
    journal.drop_needless_removals(store);
    parts.conflicts.find(&claims(parts, false), &rows, &parts.store);
    parts.draft.rebased();
    parts.reload();
}

pub(in crate::engine) async fn rebase(cx: &Cx) -> Result<()> {
    let saved = read_saved(cx).await?;
    cx.update(|parts| {
        if matches!(parts.draft.life(), Life::Lost(_)) {
            note_prints(parts, &saved);
            rest_on(parts, &saved);
        }
    });
    Ok(())
}
