//! Decides what becomes of a write that failed: another try, a check, a new draft or a refusal.

use std::rc::Rc;

use crate::{
    board::place_on,
    engine::{context::Cx, fetch::read_record, parts::Parts, request::Via},
    error::{Error, ErrorKind, Result},
    journal::{Attempt, LostCreate},
    model::{
        edit::{Kind, Parcel},
        prompt::UserPrompt,
        shape::Depth,
    },
    store::Layer,
};

/// A write that fails this often for a reason of its own counts as refused.
const ATTEMPTS: u8 = 5;

/// Reads the saved row, for its ETag and for what others have changed.
pub(super) async fn reread(cx: &Cx, parcel: &Parcel) -> Result<()> {
    let key = cx.parts().store.key(parcel.row).ok_or_else(Error::cancelled)?;
    let data = read_record(cx, Via::Aside, &parcel.shape, &key, Depth::Row).await?;
    cx.update(|parts| parts.store.apply_to(parcel.row, &parcel.shape, data, Layer::Saved));
    Ok(())
}

pub(super) async fn fail(cx: &Cx, parcel: &Rc<Parcel>, error: Error) -> Result<()> {
    use ErrorKind::*;
    if matches!(error.kind(), Cancelled | Busy | Unauthorized) {
        return Err(error);
    }
    let Some(earlier) = cx.parts().journal.attempt(parcel) else {
        cx.update(Parts::reload);
        return if error.is_transient() { Err(error) } else { Ok(()) };
    };
    // A second try with the same key is refused if the first one landed after all.
    let is_second_create = parcel.saves() && matches!(earlier, Attempt::Unanswered);
    let attempt = match (parcel.kind, earlier) {
        (Kind::Create, Attempt::Lost(lost)) if error.leaves_doubt() => Attempt::Lost(lost),
        (Kind::Create, _) if error.leaves_doubt() => {
            Attempt::Lost(LostCreate { cause: error.clone().retried(), prompts: Vec::new() })
        }
        (Kind::Create, _) if is_second_create => {
            Attempt::Lost(LostCreate { cause: error.clone(), prompts: Vec::new() })
        }
        _ if error.leaves_doubt() => Attempt::Unanswered,
        (_, Attempt::Lost(_)) => Attempt::Unanswered,
        (_, earlier) => earlier,
    };
    let is_own_fault =
        matches!(error.kind(), BadReply | Limit | Conflict) || error.status() == Some(500);
    let is_last = cx.update(|parts| parts.journal.note_attempt(attempt, is_own_fault)) >= ATTEMPTS;
    if error.kind() == Conflict && parcel.saves() && parcel.kind != Kind::Create && !is_last {
        return catch_up(cx, parcel).await;
    }
    cx.update(|parts| {
        if !error.leaves_doubt() {
            if parts.journal.lost_create().is_none() {
                refuse(parts, parcel, &error);
            }
            return Ok(());
        }
        let error = error.retried();
        if is_last {
            refuse(parts, parcel, &error);
        }
        if !parcel.saves() && (is_last || error.may_still_run()) {
            // Whatever it does later, it does to a draft that nobody will commit.
            parts.rebuild();
        }
        if is_last && parcel.saves() { Ok(()) } else { Err(error) }
    })
}

/// Someone else has saved the row. An update goes again if their fields are others.
async fn catch_up(cx: &Cx, parcel: &Rc<Parcel>) -> Result<()> {
    let had_etag = cx.parts().store.etag(parcel.row).is_some();
    let error = match reread(cx, parcel).await {
        Err(error) if error.is_transient() => return Err(error),
        Err(error) => error,
        Ok(()) if parcel.kind == Kind::Delete && had_etag => Error::new(
            ErrorKind::Conflict,
            "Someone else changed this record, so it was not removed.",
        ),
        Ok(()) => {
            // The row is there and has no ETag, so it was `*` that the server did not understand.
            if !had_etag && cx.parts().store.etag(parcel.row).is_none() {
                cx.update(|parts| parts.health.stop_sending_any_etag());
            }
            return Ok(());
        }
    };
    cx.update(|parts| refuse(parts, parcel, &error));
    Ok(())
}

/// The server took none of the parcel. The user's input stays, with the reason beside it.
pub(super) fn refuse(parts: &mut Parts, parcel: &Rc<Parcel>, error: &Error) {
    if parts.journal.attempt(parcel).is_none() {
        return;
    }
    // A stored draft copied whatever was saved before this write, and the screen may be older.
    let record = parts.store.aggregate(parcel.row);
    if parts.draft.is_stored() && parts.draft.open().is_some_and(|it| it.copy_of(record).is_none())
    {
        parts.reload();
    }
    let field = parcel
        .values
        .first()
        .filter(|_| parcel.kind == Kind::Update)
        .map(|(col, _)| parcel.shape.table.field(*col));
    let mut prompts = error.prompts().to_vec();
    if !prompts.iter().any(UserPrompt::is_error) {
        prompts.push(UserPrompt::error(error.message()));
    }
    let place = |prompt| place_on(prompt, parcel.row, field.as_deref(), &parts.store);
    let error = error.clone().with_prompts(prompts.into_iter().map(place).collect());
    if parts.journal.refuse(&error, &mut parts.store)
        && (parcel.kind.removes() || parcel.kind == Kind::Call)
    {
        parts.board.set_notices(error.prompts().to_vec());
        if parcel.kind.removes() || parts.saves.is_queued() || parts.saves.is_strict() {
            parts.saves.refuse(error.prompts());
        }
    }
}
