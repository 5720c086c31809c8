//! Sends many of the journal's parcels in one `$batch`. Only `ErpNet` and `SapDraft` link it.
//!
//! A part that fails goes again alone, so its refusal takes the usual road. Any doubt about what
//! ran builds the draft again, so no write counts twice.

use std::rc::Rc;

use super::{
    accept::{Effect, take},
    parcel::{request_of, versioned_row},
};
use crate::{
    engine::{
        context::Cx,
        direct::new_guid,
        effects::unfollowed,
        parts::Parts,
        request::{Via, ask},
    },
    error::{Error, ErrorKind, Result},
    http::{LocalFuture, Request, Response},
    model::{
        edit::{Kind, Parcel},
        ticket::Ticket,
    },
    odata::url,
    pace::Proof,
    protocol::{Fate, Write, batch::sequence},
};

/// Takes the step in place of a single write, and returns whether it did.
pub(in crate::engine) type Bulk = fn(Cx) -> LocalFuture<Result<bool>>;

pub(in crate::engine) const BULK: Bulk = |cx| Box::pin(async move { write(&cx).await });

/// A parcel in a batch, and how many requests it takes: its own, then the actions that it sets off.
struct Load {
    parcel: Rc<Parcel>,
    write: Write,
    requests: usize,
}

/// Whether the parcel needs no request before it, and no later one needs its reply.
fn can_join(parts: &Parts, parcel: &Parcel) -> bool {
    let Parts { store, journal, draft, health, .. } = parts;
    let is_plain = match parcel.kind {
        Kind::Update => !parcel.repeats_siblings(),
        Kind::Create | Kind::Delete => store.aggregate(parcel.row) != parcel.row,
        Kind::Unlink | Kind::Call => false,
    };
    // A stored draft is made for one record at a time.
    let record = journal.next_write().map(|(row, _)| store.aggregate(row));
    let is_near = !draft.is_stored() || record == Some(store.aggregate(parcel.row));
    let version = versioned_row(parts, parcel).and_then(|record| store.etag(record));
    is_plain && is_near && !(version.is_some() && health.takes_versions())
}

/// A part says by itself which transaction it is for, and repeats the root's options.
fn address(cx: &Cx, ticket: &Ticket, mut request: Request) -> Result<Request> {
    cx.drafts()?.stamp(ticket, &mut request);
    if let Some((_, options)) = cx.wire().root().split_once('?').filter(|it| !it.1.is_empty()) {
        request.url.push(if request.url.contains('?') { '&' } else { '?' });
        request.url += options;
    }
    Ok(request)
}

async fn send(cx: &Cx, requests: &[Request]) -> Result<Vec<Response>> {
    let batch = sequence::request(requests, &new_guid(cx).to_string());
    sequence::read(cx.wire(), &ask(cx, Via::Draft, batch).await?, requests.len())
}

/// A server that ignored a part's transaction would save its write at once. So two reads go first:
/// it has to answer the one in this transaction, and refuse the one in a transaction that it never began.
async fn prove(cx: &Cx, ticket: &Ticket, set: &str) -> Result<()> {
    let stranger = Ticket { id: new_guid(cx).to_string(), ..ticket.clone() };
    let read = |ticket| address(cx, ticket, Request::get(url::encode_path(set) + "?$top=0"));
    let is_gone = |ticket: &Ticket, reply: &Response| {
        let fate = cx.drafts().map(|it| it.fate(&ticket.id, &cx.wire().read_failure(reply)));
        !reply.is_success() && fate.is_ok_and(|fate| fate == Fate::Gone)
    };
    let replies = send(cx, &[read(ticket)?, read(&stranger)?]).await;
    cx.update(|Parts { pace, .. }| match replies.as_deref() {
        Ok([_, second]) => pace.prove(is_gone(&stranger, second)),
        Ok(replies) if replies.iter().any(|it| is_gone(ticket, it)) => pace.stopped_after(0),
        Err(error) if is_turned_away(error) => {}
        Err(error) if error.leaves_doubt() => pace.stopped_after(0),
        _ => pace.prove(false),
    });
    replies.map(drop).or_else(|error| if is_turned_away(&error) { Err(error) } else { Ok(()) })
}

fn is_turned_away(error: &Error) -> bool {
    matches!(error.kind(), ErrorKind::Cancelled | ErrorKind::Busy | ErrorKind::Unauthorized)
}

/// Puts the parcels that leave in the protocol's terms, up to the first that has none.
fn load(cx: &Cx, ticket: &Ticket, parcels: Vec<Rc<Parcel>>) -> (Vec<Load>, Vec<Request>) {
    let (mut loads, mut requests) = (Vec::new(), Vec::new());
    cx.update(|parts| {
        // The page may have answered their departure by taking an edit back.
        let stands = parts.journal.has_convoy();
        for parcel in parcels.into_iter().filter(|_| stands) {
            let Ok((request, write)) = request_of(cx, parts, &parcel) else { break };
            let own = match cx.stored() {
                Some(stored) => stored.requests(cx, &parts.store, &ticket.id, &parcel, request),
                None => Vec::from_iter(address(cx, ticket, request)),
            };
            parts.draft.open_mut().into_iter().for_each(|it| it.note_departure(parcel.purpose));
            loads.push(Load { parcel, write, requests: own.len() });
            requests.extend(own);
        }
    });
    (loads, requests)
}

async fn write(cx: &Cx) -> Result<bool> {
    let first = cx.parts().journal.first_id();
    let Some(size) = cx.update(|parts| parts.pace.next(first)) else { return Ok(false) };
    let (convoy, ticket, shape, turn) = {
        let parts = &*cx.parts();
        let convoy = parts.journal.muster(size, &|it| can_join(parts, it), &parts.store);
        let shape = parts.journal.next_write().and_then(|(row, _)| parts.store.shape(row));
        let (Some(convoy), Some(open), Some(shape)) = (convoy, parts.draft.open(), shape) else {
            return Ok(false);
        };
        (convoy, open.ticket().clone(), shape.clone(), parts.draft.turn())
    };
    // The key of a stored draft's row says where its write goes.
    if cx.stored().is_none() && cx.parts().pace.proof() != Proof::Given {
        return prove(cx, &ticket, &shape.table.schema.set).await.map(|()| true);
    }
    let parcels = cx.update(|parts| parts.journal.depart_together(convoy, &parts.store));
    let (loads, requests) = load(cx, &ticket, parcels);
    let (started, stands) = (cx.platform().now(), cx.parts().journal.has_convoy());
    let replies = match stands && !loads.is_empty() {
        true => send(cx, &requests).await,
        false => Ok(Vec::new()),
    };
    let took = cx.platform().now().saturating_sub(started);
    cx.update(|parts| {
        if parts.draft.turn() != turn {
            return replies.map(|_| true);
        }
        if !parts.journal.has_convoy() {
            parts.rebuild();
            return Ok(true);
        }
        let outcome = replies.and_then(|replies| land(cx, parts, &loads, replies));
        if !outcome.as_ref().is_err_and(may_have_run) {
            parts.journal.disband();
        }
        match outcome {
            Ok(taken) if taken == loads.len() && taken > 0 => {
                parts.pace.went_through(taken, took, cx.link().timeout_ms())
            }
            Ok(taken) => parts.pace.stopped_after(taken),
            Err(error) if is_turned_away(&error) => return Err(error),
            Err(error) => return fail(parts, loads.len(), error).map(|()| true),
        }
        Ok(true)
    })
}

/// ERP.net answers 500 for a refusal, and would for a batch that broke off.
fn may_have_run(error: &Error) -> bool {
    error.leaves_doubt() || error.status() == Some(500)
}

/// The batch failed as a whole, or there is no telling how far it got.
fn fail(parts: &mut Parts, writes: usize, error: Error) -> Result<()> {
    let may_be_too_large = may_have_run(&error) || matches!(error.status(), Some(400 | 413));
    parts.pace.failed_at(if may_be_too_large { writes } else { 0 });
    if may_have_run(&error) {
        parts.rebuild();
    }
    if error.is_transient() { Err(error) } else { Ok(()) }
}

/// Takes each reply as if it had come alone. Returns how many parcels the draft took.
fn land(cx: &Cx, parts: &mut Parts, loads: &[Load], replies: Vec<Response>) -> Result<usize> {
    let (mut replies, mut landed, mut prompts) = (replies.into_iter(), Vec::new(), Vec::new());
    for Load { parcel, write, requests } in loads {
        let Some(reply) = replies.next() else { break };
        let mut written = match cx.wire().read_written(write, &reply) {
            Ok(written) if parcel.kind == Kind::Create && written.row.is_none() => {
                return Err(Error::bad_reply("the server did not say which record it made"));
            }
            Err(error) if !error.leaves_doubt() => break,
            written => written?,
        };
        prompts.append(&mut written.prompts);
        landed.push((parcel, written));
        if let Some(failed) = replies.by_ref().take(requests - 1).find(|it| !it.is_success()) {
            parts.board.add_loss(unfollowed(cx.wire().read_failure(&failed)));
        }
    }
    // Each reply's prompts replace those before it, and the user has seen none of these.
    if let Some((_, last)) = landed.last_mut() {
        last.prompts = prompts;
    }
    let taken = landed.len();
    for (parcel, written) in landed {
        parts.journal.advance();
        take(cx, parts, parcel, written, Effect::Made);
    }
    Ok(taken)
}
