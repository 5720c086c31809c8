//! Sends a request in or beside the draft, and notices when the draft is gone or the poll in the way.

use super::{context::Cx, parts::Parts};
use crate::{
    draft::Urge,
    error::{Error, ErrorKind, Result},
    http::{LocalFuture, Request, Response},
    link::SignIn,
    odata::url,
    protocol::Fate,
    wait::unless,
};

/// How often a read outside the driver is tried.
const ATTEMPTS: u32 = 3;
/// A request that takes longer than this beside a parked poll may be waiting for it.
const WATCHDOG_MS: u64 = 1_000;
/// If it is answered this soon after the poll is aborted, it was.
const RELEASED_MS: u64 = 400;

/// How a request relates to the draft.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Via {
    /// Inside the draft, if there is one. It is cancelled when the draft's turn ends.
    Draft,
    /// A read of saved data that the draft's future depends on. It is cancelled likewise.
    Saved,
    /// Independent of any draft, and given up only when the page closes.
    Aside,
    /// A read of the page's own, which waits for its turn in the draft.
    Queued,
    /// A write that saves at once. Its reply is always awaited.
    Direct,
}

/// Makes a request part of the open draft. Returns that draft's id, if there is one.
pub(super) fn stamp(cx: &Cx, request: &mut Request) -> Option<String> {
    let ticket = cx.update(|parts| Some(parts.draft.open_mut()?.next_ticket()))?;
    cx.wire().drafts()?.stamp(&ticket, request);
    Some(ticket.id)
}

/// Sends a request. If its draft turns out to be gone, the parts say so and the request is cancelled.
pub(super) fn ask(cx: &Cx, via: Via, mut request: Request) -> LocalFuture<Result<Response>> {
    if let Some(reply) = (via == Via::Queued).then(|| queue(cx, &request)).flatten() {
        return reply;
    }
    // Stamping tells the page of earlier changes, and the page may answer by ending this turn.
    let (cx, turn) = (cx.clone(), cx.parts().draft.turn());
    let in_draft = via == Via::Draft && stamp(&cx, &mut request).is_some();
    Box::pin(async move {
        let writes = request.method() != "GET";
        let reply = exchange(&cx, via, turn, request).await?;
        if !in_draft || reply.is_success() {
            return Ok(reply);
        }
        let is_gone = is_gone(&cx, &cx.wire().read_failure(&reply)).await;
        // The check's failure is not the write's, which the draft may have taken.
        if writes && is_gone.as_ref().is_err_and(|error| error.kind() != ErrorKind::Cancelled) {
            cx.update(Parts::rebuild);
        }
        if is_gone? {
            let losses = cx.update(|parts| {
                // A draft that only lost count of its requests is still there to release.
                let lingers =
                    parts.draft.is_stored() || cx.drafts().is_ok_and(|it| it.outlives_commit());
                parts.lose_draft(Urge::Now, lingers);
                parts.health.count_loss()
            });
            let again = || Error::new(ErrorKind::Server, "the server keeps losing the transaction");
            return Err(if losses > 2 { again() } else { Error::cancelled() });
        }
        Ok(reply)
    })
}

/// `None` if the page has no draft, and nothing to put in one.
fn queue(cx: &Cx, request: &Request) -> Option<LocalFuture<Result<Response>>> {
    cx.update(|parts| {
        if parts.page.is_closed() || !(parts.draft.open().is_some() || parts.journal.has_staged()) {
            return None;
        }
        if parts.health.is_halted() {
            parts.health.nudge();
        }
        Some(parts.errands.add(request.clone()))
    })
}

/// A successful reply to a request that only reads, and that the driver will not repeat.
pub(super) fn get(cx: &Cx, via: Via, request: Request) -> LocalFuture<Result<Response>> {
    let cx = cx.clone();
    Box::pin(async move {
        let mut failures = 0;
        loop {
            let error = match cx.succeeded(ask(&cx, via, request.clone()).await) {
                Ok(reply) => return Ok(reply),
                Err(error) => error,
            };
            failures += 1;
            let asked = error.retry_after().map_or(0, |wait| wait.as_secs());
            if failures == ATTEMPTS
                || asked > 10
                || !error.is_transient()
                || error.kind() == ErrorKind::Timeout
            {
                return Err(error);
            }
            cx.rest(asked * 1000 + cx.link().back_off_ms(failures), &|parts| {
                parts.page.is_closed()
            })
            .await;
        }
    })
}

fn exchange(cx: &Cx, via: Via, turn: u32, request: Request) -> LocalFuture<Result<Response>> {
    let cx = cx.clone();
    Box::pin(async move {
        let is_off = |parts: &Parts| match via {
            Via::Draft | Via::Saved => parts.is_over() || parts.draft.turn() != turn,
            Via::Aside | Via::Queued => parts.is_over(),
            Via::Direct => false,
        };
        unless(send_past_poll(&cx, request), cx.until(&is_off))
            .await
            .unwrap_or_else(|| Err(Error::cancelled()))
    })
}

/// Where a failure could mean either, a read that any living draft answers decides.
pub(super) async fn is_gone(cx: &Cx, failure: &Error) -> Result<bool> {
    let (drafts, turn) = (cx.drafts()?, cx.parts().draft.turn());
    let id = cx.parts().draft.open().map(|open| open.ticket().id.clone());
    let Some(id) = id else { return Ok(true) };
    let (fate, root) = (drafts.fate(&id, failure), cx.parts().roots.loaded().into_iter().next());
    let (Fate::Suspect, Some(root)) = (fate, root) else { return Ok(fate != Fate::Alive) };
    if let Some(stored) = cx.stored() {
        let is_gone = stored.is_gone(cx.clone()).await;
        return if cx.parts().draft.turn() == turn { is_gone } else { Err(Error::cancelled()) };
    }
    let mut probe =
        Request::get(format!("{}?$top=0", url::encode_path(&root.shape.table.schema.set)));
    stamp(cx, &mut probe);
    match cx.succeeded(Ok(exchange(cx, Via::Draft, turn, probe).await?)) {
        Ok(_) => Ok(false),
        Err(error) if drafts.fate(&id, &error) == Fate::Alive && error.is_transient() => Err(error),
        Err(_) => Ok(true),
    }
}

/// Every request that is waited for leaves through here.
pub(super) fn send(cx: &Cx, request: Request, timeout_ms: u64) -> LocalFuture<Result<Response>> {
    match cx.stored() {
        Some(stored) => stored.send(cx.clone(), request),
        None => carry_for(cx, request, timeout_ms),
    }
}

/// Sends a request as it is.
pub(super) fn carry(cx: &Cx, request: Request) -> LocalFuture<Result<Response>> {
    carry_for(cx, request, cx.link().timeout_ms())
}

fn carry_for(cx: &Cx, request: Request, timeout_ms: u64) -> LocalFuture<Result<Response>> {
    let cx = cx.clone();
    Box::pin(async move {
        let (link, memory) = (cx.link(), cx.library().documents());
        let round = link.sign_in().map(SignIn::round);
        let reply = match cx.wire().sender() {
            Some(send) => send(link.clone(), memory.clone(), request, timeout_ms).await,
            None => link.send(request, timeout_ms).await,
        };
        if reply.is_ok() {
            cx.count_reply();
        }
        let is_turned_away = reply.as_ref().is_err_and(|it| it.kind() == ErrorKind::Unauthorized);
        if let Some(round) = round.filter(|_| is_turned_away) {
            cx.spawn(sign_in(cx.clone(), round));
        }
        reply
    })
}

/// Runs the app's hook, and then lets the page go on.
async fn sign_in(cx: Cx, round: u32) {
    let Some(hook) = cx.link().sign_in().filter(|_| !cx.parts().page.is_closed()) else { return };
    let nudges = cx.parts().health.nudges();
    if hook.run(round, cx.platform().now(), nudges).await && !cx.parts().page.is_closed() {
        cx.update(|parts| {
            parts.health.nudge();
            hook.note_resumed(cx.platform().now(), parts.health.nudges());
        });
    }
}

/// Sends a request, and aborts the poll if the server seems to serve one request at a time.
async fn send_past_poll(cx: &Cx, request: Request) -> Result<Response> {
    let mut reply = send(cx, request, cx.link().timeout_ms());
    let is_blocked = async {
        cx.until(&|parts| parts.feed.is_parked()).await;
        cx.platform().sleep(WATCHDOG_MS).await;
        cx.until(&|parts| parts.feed.is_parked()).await;
    };
    if let Some(reply) = unless(&mut reply, is_blocked).await {
        if cx.parts().feed.is_parked() && reply.as_ref().is_ok_and(|reply| reply.status == 429) {
            cx.update(|parts| parts.feed.strike(false));
        }
        return reply;
    }
    let (_hold, aborted_at) = (Hold::new(cx), cx.platform().now());
    let reply = reply.await;
    if reply.is_ok() {
        cx.update(|parts| {
            parts.feed.strike(cx.platform().now().saturating_sub(aborted_at) < RELEASED_MS)
        });
    }
    reply
}

/// No poll is parked while one of these lives.
pub(super) struct Hold<'a>(&'a Cx);

impl<'a> Hold<'a> {
    pub fn new(cx: &'a Cx) -> Self {
        cx.update(|parts| parts.feed.hold(true));
        Self(cx)
    }
}

impl Drop for Hold<'_> {
    fn drop(&mut self) {
        self.0.update(|parts| parts.feed.hold(false));
    }
}
