//! Closes the draft of a commit that got no usable reply, and reads whether it was saved.

use super::{
    commit::{finish, promote, unsaved},
    draft::{close, is_unanswered, read_saved},
};
use crate::{
    conflict::Verdict,
    draft::{Life, Urge},
    engine::{context::Cx, parts::Parts},
    error::{CommitError, ErrorKind, Result},
    model::ticket::Ticket,
    protocol::Fate,
};

pub(in crate::engine) async fn settle(cx: &Cx) -> Result<()> {
    let ticket = match cx.parts().draft.life() {
        Life::InDoubt { ticket, .. } => ticket.clone(),
        _ => None,
    };
    if let Some(ticket) = ticket {
        return close_doubted(cx, &ticket).await;
    }
    let saved = read_saved(cx).await?;
    let is_saved = cx.update(|parts| match parts.draft.life() {
        Life::InDoubt { evidence, .. } => end(parts, evidence.verdict(&saved.rows(&parts.store))),
        _ => false,
    });
    if is_saved {
        finish(cx, Vec::new()).await;
    }
    Ok(())
}

async fn close_doubted(cx: &Cx, ticket: &Ticket) -> Result<()> {
    let (failure, drafts) = (close(cx, ticket).await.err(), cx.drafts()?);
    if let Some(error) = failure.clone().filter(|it| is_unanswered(it) && it.status() != Some(500))
    {
        return Err(error);
    }
    cx.update(|parts| {
        // The check can go ahead, but the draft may still be there to release.
        let lingers = failure.as_ref().is_some_and(|error| error.leaves_doubt());
        let Some(doubt) = parts.draft.closed(lingers) else { return };
        let is_gone = |error| {
            drafts.fate(&ticket.id, error) == Fate::Gone || error.kind() == ErrorKind::NotFound
        };
        if failure.as_ref().is_none_or(is_gone) {
            doubt.pin();
        }
        // A draft that a commit would have ended was still there.
        if failure.is_none() && !drafts.outlives_commit() {
            end(parts, Verdict::NotSaved);
        }
    });
    Ok(())
}

/// Returns whether the commit was saved.
fn end(parts: &mut Parts, verdict: Verdict) -> bool {
    let Some((footing, cause, retries)) = parts.draft.settle().map(|it| it.into_parts()) else {
        return false;
    };
    match verdict {
        Verdict::Saved => {
            promote(parts, &footing);
            return true;
        }
        Verdict::NotSaved => {
            unsaved(parts, &footing);
            parts.conflicts.set_unsure(false);
            parts.saves.set_unknown(None);
            if retries { parts.saves.requeue() } else { parts.saves.end_sending(Err(cause.into())) }
        }
        Verdict::Unknown => parts.saves.end_sending(Err(CommitError::OutcomeUnknown(cause))),
    }
    parts.lose_draft(Urge::Now, false);
    false
}
