//! Sends the journal's next parcel, and hands the reply on to be accepted or refused.

use std::rc::Rc;

use super::{
    accept::{Effect, accept},
    call,
    create::read_siblings,
    draft::is_unanswered,
    parcel::{reads_via, request_of, versioned_row},
    refuse::{fail, refuse, reread},
};
use crate::{
    conflict::{has_left_its_mark, may_have_ruled},
    engine::{
        context::Cx,
        fetch::{find_record, is_missing, is_unclear, read_record},
        parts::Parts,
        request::{Via, ask},
    },
    error::{Error, ErrorKind, Result},
    http::Request,
    journal::{Attempt, LostCreate},
    model::{
        edit::{Kind, Parcel},
        shape::Depth,
    },
    protocol::{Write, Written},
    store::{Layer, Origin},
};

/// What lay behind a refusal that is none.
enum Cause {
    /// The write carried an old version, and goes again with the current one.
    OldVersion,
    AlreadyGone,
}

fn depart(parts: &mut Parts) -> Option<Rc<Parcel>> {
    let record = parts.store.aggregate(parts.journal.next_write()?.0);
    let is_copied = parts.draft.open().is_some_and(|open| open.copy_of(record).is_some());
    // What a rule does to rows that are not loaded goes unseen.
    let is_calm =
        is_copied && !parts.store.has_pages() && parts.stale.is_empty() && parts.feed.is_quiet();
    parts.journal.depart(&parts.store, is_calm)
}

/// Holds back the fields of a saving write that someone else changed. Returns whether there were any.
fn hold_conflicts(Parts { journal, store, conflicts, .. }: &mut Parts, parcel: &Parcel) -> bool {
    let mut is_held = false;
    for (cell, _) in parcel.cells().filter(|_| parcel.saves() && parcel.kind == Kind::Update) {
        if journal.claim(cell).is_some_and(|claim| conflicts.check(&claim, store)) {
            let (name, theirs) = (&parcel.shape.table.field(cell.1).name, store.confirmed(cell));
            let error = Error::new(
                ErrorKind::Conflict,
                format!("someone else changed {name} to `{theirs}`"),
            );
            journal.hold(cell, &error, store);
            is_held = true;
        }
    }
    is_held
}

/// The last look before a write leaves. `None` if it stays.
fn start(cx: &Cx, parts: &mut Parts, parcel: &Rc<Parcel>) -> Option<(Request, Write)> {
    parts.journal.attempt(parcel).filter(|_| !hold_conflicts(parts, parcel))?;
    let made =
        request_of(cx, parts, parcel).inspect_err(|error| refuse(parts, parcel, error)).ok()?;
    if !parcel.saves() {
        parts.draft.open_mut()?.note_departure(parcel.purpose);
    } else if parcel.kind == Kind::Create {
        if parts.store.origin(parcel.row) == Origin::Doubted {
            parts.journal.note_attempt(Attempt::Unanswered, false);
        }
        parts.journal.set_origin(parcel.row, Origin::Doubted, &mut parts.store);
    }
    Some(made)
}

pub(in crate::engine) async fn write(cx: &Cx) -> Result<()> {
    if let Some(stored) = cx.stored()
        && !stored.prepare(cx.clone()).await?
    {
        return Ok(());
    }
    if let Some(bulk) = cx.bulk().filter(|_| cx.parts().journal.backlog() > 1)
        && bulk(cx.clone()).await?
    {
        return Ok(());
    }
    let Some(parcel) = &cx.update(depart) else { return Ok(()) };
    if parcel.kind == Kind::Call {
        return call::run(cx, parcel).await;
    }
    let has_old_etag = |parts: &Parts| {
        parts.store.has_old_etag(parcel.row) && parts.stale.covers(parcel.row, &parts.store)
    };
    if parcel.saves() && parcel.kind != Kind::Create && has_old_etag(&cx.parts()) {
        // With no `If-Match`, a write could bring back a row that someone has deleted.
        let is_bare = cx.wire().any_etag().is_some() && cx.parts().store.etag(parcel.row).is_none();
        match reread(cx, parcel).await {
            Ok(()) => return Ok(()),
            Err(error) if is_bare && is_unanswered(&error) => return Err(error),
            Err(error) if is_bare && parcel.kind == Kind::Update => {
                return fail(cx, parcel, error).await;
            }
            Err(_) => {}
        }
    }
    // A complex value goes whole, and with no ETag would undo what others have changed in it.
    if parcel.repeats_siblings()
        && cx.parts().store.etag(parcel.row).is_none()
        && let Err(error) = reread(cx, parcel).await
        && is_unanswered(&error)
    {
        return Err(error);
    }
    if is_settled_by_reading(cx, parcel).await? {
        return Ok(());
    }
    let made = cx.update(|parts| start(cx, parts, parcel));
    // The page may have answered that update by ending the draft.
    let Some((request, write)) = made.filter(|_| cx.parts().journal.attempt(parcel).is_some())
    else {
        return Ok(());
    };
    let reply = ask(cx, if parcel.saves() { Via::Direct } else { Via::Draft }, request).await;
    let mut written = match reply.and_then(|reply| cx.wire().read_written(&write, &reply)) {
        Ok(written) => written,
        Err(error) => {
            match explain(cx, parcel, &write, error).await {
                Ok(Cause::OldVersion) => {}
                Ok(Cause::AlreadyGone) => {
                    let prompts = cx.parts().board.of_draft();
                    accept(
                        cx,
                        parcel,
                        Written { prompts, ..Written::default() },
                        Effect::Uncertain,
                    );
                }
                Err(error) => return fail(cx, parcel, error).await,
            }
            return Ok(());
        }
    };
    let is_nameless = parcel.kind == Kind::Create && written.row.is_none();
    let is_bare = written.row.as_ref().is_none_or(|row| row.incomplete);
    if is_nameless || (written.objected && is_bare && parcel.kind != Kind::Delete) {
        let cause = Error::bad_reply("the server did not say which record it made");
        let lost = Attempt::Lost(LostCreate { cause, prompts: written.prompts.clone() });
        let key = cx.update(|parts| {
            parts.journal.attempt(parcel)?;
            parts.journal.note_attempt(
                if parcel.kind == Kind::Create { lost } else { Attempt::Unanswered },
                false,
            );
            written.row.as_ref().map(|row| row.key.clone()).or(parts.store.key(parcel.row))
        });
        let Some(key) = key.filter(|_| !is_nameless) else { return Ok(()) };
        // Only the row itself can tell whether the server kept the values that it objects to.
        match read_record(cx, Via::Draft, &parcel.shape, &key, Depth::Row).await {
            Ok(row) => written.row = Some(row),
            Err(error) => return fail(cx, parcel, error).await,
        }
    }
    accept(cx, parcel, written, if write.etag.is_some() { Effect::Checked } else { Effect::Made });
    Ok(())
}

/// Finds out by reading what a refusal in any language means. A real one stays an error.
async fn explain(cx: &Cx, parcel: &Parcel, write: &Write, error: Error) -> Result<Cause> {
    let (via, has_version) =
        (reads_via(parcel), write.etag.is_some() && parcel.shape.table.schema.version.is_some());
    let target = {
        let parts = cx.parts();
        let id = versioned_row(&parts, parcel).unwrap_or(parcel.row);
        parts.store.shape(id).cloned().zip(parts.store.key(id)).map(|(shape, key)| (id, shape, key))
    };
    match (parcel.kind, target.filter(|_| is_unclear(cx, &error))) {
        (Kind::Delete, _) if error.kind() == ErrorKind::NotFound => Ok(Cause::AlreadyGone),
        // A service with no `$ref` answers so too.
        (Kind::Unlink, _) if error.kind() == ErrorKind::NotFound => {
            let (siblings, key) =
                (read_siblings(cx, parcel, via).await?, cx.parts().store.key(parcel.row));
            let is_listed = siblings.iter().flatten().any(|row| Some(&row.key) == key.as_ref());
            (!is_listed).then_some(Cause::AlreadyGone).ok_or(error)
        }
        (Kind::Delete, Some((_, shape, key))) => {
            is_missing(cx, via, &shape, &key).await?.then_some(Cause::AlreadyGone).ok_or(error)
        }
        (Kind::Update, Some((id, shape, key))) if has_version => {
            let read =
                find_record(cx, via, &shape, &key, Depth::Row).await?.ok_or(error.clone())?;
            let is_current = read.etag.is_none() || read.etag == write.etag;
            if is_current
                && !error
                    .message()
                    .contains(shape.table.schema.version.as_deref().unwrap_or_default())
            {
                return Err(error);
            }
            cx.update(|parts| {
                if is_current {
                    parts.health.stop_sending_versions();
                }
                // The commit compares the fields. A write that saves at once is compared now.
                match parcel.saves() {
                    true => parts.store.apply_to(id, &shape, read, Layer::Saved),
                    false => parts.store.set_etag(id, read.etag),
                }
            });
            Ok(Cause::OldVersion)
        }
        _ => Err(error),
    }
}

/// A second try must not take back what the first one's rules did. Returns whether it stays.
async fn is_settled_by_reading(cx: &Cx, parcel: &Rc<Parcel>) -> Result<bool> {
    let was_tried = matches!(cx.parts().journal.attempt(parcel), Some(Attempt::Unanswered));
    let may_rule = was_tried && parcel.kind == Kind::Update && parcel.values.len() > 1;
    let Some(key) = cx.parts().store.key(parcel.row).filter(|_| may_rule) else { return Ok(false) };
    let row = find_record(cx, reads_via(parcel), &parcel.shape, &key, Depth::Row).await?;
    let Some(row) = row else { return Ok(false) };
    if !parcel.saves() {
        let has_ruled = may_have_ruled(parcel, &row);
        if has_ruled {
            cx.update(Parts::rebuild);
        }
        return Ok(has_ruled);
    }
    // With no draft to build again, it counts as saved if it has left its mark on the row.
    let base = |cell| cx.parts().journal.base(cell, &cx.parts().store).saved;
    let has_landed = has_left_its_mark(parcel, &row, &base);
    if has_landed {
        let written = Written { etag: row.etag.clone(), row: Some(row), ..Written::default() };
        accept(cx, parcel, written, Effect::Uncertain);
    }
    Ok(has_landed)
}
