//! Reads the draft's changes, by a long poll or after each write.

use crate::{
    draft::{Open, Urge},
    engine::{
        context::Cx,
        parts::Parts,
        request::{Via, ask, send, stamp},
        summary::LONG_BACKLOG,
    },
    error::{Error, ErrorKind, Result},
    feed::Heard,
    http::Response,
    model::change::Change,
    protocol::{Fate, Feed},
    wait::unless,
};

/// The server holds a poll for up to two minutes.
const POLL_TIMEOUT_MS: u64 = 150_000;

pub(super) fn feed_of(cx: &Cx) -> Option<&dyn Feed> {
    cx.wire().drafts()?.feed()
}

/// Whether the feed will bring every change that the draft makes now.
pub(super) fn is_heard(cx: &Cx, parts: &Parts) -> bool {
    feed_of(cx).is_some() && parts.feed.is_trusted(cx.platform().now())
}

pub(in crate::engine) fn apply_changes(cx: &Cx, parts: &mut Parts) {
    match parts.feed.deliver(&mut parts.store, cx.platform().now()) {
        Heard::Rows => parts.reload(),
        // After a write of the user's they are read anyway, at once and again a little later.
        Heard::Values if parts.draft.open().and_then(Open::follow_up_at).is_none() => {
            parts.reload_calculated()
        }
        _ => {}
    }
}

/// Looks for values that the server computes late, unless a poll is sure to bring them.
pub(in crate::engine) fn follow_up(cx: &Cx) {
    cx.update(|parts| {
        let Some(open) = parts.draft.open_mut() else { return };
        open.plan_follow_up(None);
        parts.reload_calculated();
        if is_heard(cx, parts) { parts.feed.ask() } else { parts.reload() }
    });
}

/// A read of the feed brought nothing. With no `error`, it was aborted.
fn miss(cx: &Cx, parts: &mut Parts, error: Option<&Error>) {
    let may_linger = error.is_none_or(|it| it.may_still_run() || it.kind() == ErrorKind::Network);
    let longest_life = POLL_TIMEOUT_MS.saturating_add(cx.link().timeout_ms());
    parts.feed.arrive(
        None,
        if may_linger { cx.platform().now().saturating_add(longest_life) } else { 0 },
    );
    parts.reload();
}

fn read_changes(cx: &Cx, feed: &dyn Feed, reply: Result<Response>) -> Result<Vec<Change>> {
    feed.read_changes(&cx.succeeded(reply)?, cx.library().catalog())
}

pub(in crate::engine) async fn get_changes(cx: &Cx) -> Result<()> {
    let turn = cx.parts().draft.turn();
    let Some(feed) = feed_of(cx) else { return Ok(()) };
    let changes = read_changes(cx, feed, ask(cx, Via::Draft, feed.changes_request(false)).await);
    cx.update(|parts| {
        if parts.draft.turn() != turn {
            return changes.map(drop);
        }
        // Only now may a poll follow it.
        parts.feed.depart(false);
        match changes {
            Ok(changes) => parts.feed.arrive(Some(changes), 0),
            Err(error) => {
                miss(cx, parts, Some(&error));
                return if error.is_transient() { Err(error) } else { Ok(()) };
            }
        }
        Ok(())
    })
}

fn may_poll(parts: &Parts) -> bool {
    parts.polls() && parts.draft.open().is_some() && parts.feed.may_poll()
}

/// The driver ends its step and takes no other, so a Save that waits for a later one has to be told.
async fn tell_of_halt(cx: &Cx) {
    let is_stopped = |parts: &Parts| parts.health.is_halted() && !parts.page.is_closed();
    cx.until(&|parts| !(is_stopped(parts) && cx.is_working())).await;
    cx.update(|parts| {
        if let Some(error) = parts.health.trouble().filter(|_| is_stopped(parts)).cloned() {
            parts.give_up(&error);
        }
    });
}

/// The task that holds the long poll.
pub(in crate::engine) async fn poll(cx: Cx) {
    let (Ok(drafts), Some(feed)) = (cx.drafts(), feed_of(&cx)) else { return };
    let mut failures = 0;
    loop {
        let is_ready = |parts: &Parts| {
            // One read after a long run of writes brings what a read after each would.
            let is_behind = parts.journal.is_replaying() || parts.journal.backlog() >= LONG_BACKLOG;
            may_poll(parts) && !(parts.feed.has_mail() || is_behind)
        };
        cx.until(&|parts| parts.page.is_closed() || is_ready(parts)).await;
        if cx.parts().page.is_closed() {
            return;
        }
        let (mut request, turn, start) =
            (feed.changes_request(true), cx.parts().draft.turn(), cx.platform().now());
        let id = stamp(&cx, &mut request).unwrap_or_default();
        cx.update(|parts| parts.feed.depart(true));
        let is_off = |parts: &Parts| parts.draft.turn() != turn || !may_poll(parts);
        let reply = unless(send(&cx, request, POLL_TIMEOUT_MS), cx.until(&is_off)).await;
        let changes = reply.map(|reply| read_changes(&cx, feed, reply));
        let pause_ms = cx.update(|parts| {
            parts.feed.arrive(None, 0);
            match changes {
                _ if parts.draft.turn() != turn => {}
                None => miss(&cx, parts, None),
                Some(Ok(changes)) => {
                    // A server that never parks must not be asked in a tight loop.
                    let is_hasty =
                        changes.is_empty() && cx.platform().now().saturating_sub(start) < 100;
                    failures = if is_hasty { failures + 1 } else { 0 };
                    parts.feed.arrive(Some(changes), 0);
                    return if failures > 1 { cx.link().back_off_ms(failures.min(4)) } else { 0 };
                }
                // A driver at work finds out by itself, and finishes its work in a new draft.
                Some(Err(error)) if drafts.fate(&id, &error) == Fate::Gone && !cx.is_working() => {
                    parts.lose_draft(Urge::OnDemand, false)
                }
                Some(Err(error)) => {
                    miss(&cx, parts, Some(&error));
                    if error.kind() == ErrorKind::Unauthorized {
                        parts.health.halt(error);
                        return 0;
                    }
                    failures += 1;
                    let asked =
                        error.retry_after().map_or(0, |wait| wait.as_secs().min(300) * 1000);
                    return asked + cx.link().back_off_ms(failures);
                }
            }
            0
        });
        if cx.parts().health.is_halted() {
            tell_of_halt(&cx).await;
        }
        if pause_ms > 0 {
            cx.rest(pause_ms, &|parts| parts.page.is_closed() || parts.draft.turn() != turn).await;
        }
    }
}
