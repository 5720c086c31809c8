//! The task that decides what to send next, and what to do when sending fails.

use std::{pin::Pin, rc::Rc, time::Duration};

use super::{
    context::{Cx, LocalStep},
    parts::Parts,
    steps::{commit, create, doubt, draft, feed, read, unwind, window, write},
};
use crate::{
    draft::{Life, Open, Urge},
    error::{Error, ErrorKind, Result},
    model::{edit::Parcel, graph::names_paged},
};

/// The longest `Retry-After` that is obeyed.
const LONGEST_WAIT: Duration = Duration::from_secs(300);

enum Step {
    SettleCommit,
    Release,
    SettleCreate,
    Reverse(Rc<Parcel>),
    CheckUndo,
    ApplyChanges,
    Write,
    Rebase,
    Begin,
    RetryRefused,
    Errand,
    GetChanges,
    Load,
    Reload,
    Window,
    Flush,
    Commit,
}

/// The most urgent thing to do.
fn next_step(parts: &Parts) -> Option<Step> {
    let Parts { draft, journal, feed, stale, saves, errands, .. } = parts;
    if parts.page.is_suspended() || parts.health.is_halted() {
        return None;
    }
    let (loads, unwinding) =
        (parts.roots.next_due().is_some(), draft.open().and_then(Open::unwinding));
    let scrolls = names_paged() && parts.store.due_window().is_some();
    let is_wanted = |urge: &Urge| {
        let reads =
            loads || scrolls || saves.is_queued() || !(stale.is_empty() && errands.is_empty());
        draft.is_asked_for()
            || (journal.has_staged() && (*urge == Urge::Now || reads || journal.has_news()))
    };
    Some(match draft.life() {
        Life::InDoubt { .. } => Step::SettleCommit,
        _ if draft.next_release().is_some() => Step::Release,
        _ if journal.lost_create().is_some() => Step::SettleCreate,
        _ if unwinding.is_some() => match unwinding?.writes.last() {
            Some(parcel) => Step::Reverse(parcel.clone()),
            None if stale.is_empty() => Step::CheckUndo,
            None => Step::Reload,
        },
        _ if feed.has_mail() => Step::ApplyChanges,
        _ if parts.is_saving() => Step::Write,
        Life::Open(_) if journal.next_write().is_some() => Step::Write,
        Life::Lost(urge) if is_wanted(urge) => Step::Rebase,
        Life::Absent(urge) if is_wanted(urge) && !draft.is_local() => Step::Begin,
        _ if journal.retry_is_due() => Step::RetryRefused,
        _ if !errands.is_empty() => Step::Errand,
        Life::Open(_) if feed.is_due() => Step::GetChanges,
        _ if loads => Step::Load,
        _ if !stale.is_empty() => Step::Reload,
        _ if scrolls => Step::Window,
        _ if saves.is_flushing() => Step::Flush,
        _ if saves.is_queued() => Step::Commit,
        _ => return None,
    })
}

async fn take(cx: &Cx, step: Step) -> Result<()> {
    let local_step = match step {
        Step::Rebase => Some(LocalStep::Rebase),
        Step::Commit => Some(LocalStep::Commit),
        Step::SettleCommit => Some(LocalStep::SettleCommit),
        _ => None,
    };
    if let Some((local, step)) = cx.local().zip(local_step) {
        return local.clone().take(cx.clone(), step).await;
    }
    match step {
        Step::SettleCommit => return doubt::settle(cx).await,
        Step::Release => return draft::release(cx).await,
        Step::SettleCreate => return create::settle(cx).await,
        Step::Reverse(parcel) => return unwind::reverse(cx, &parcel).await,
        Step::Write => return write::write(cx).await,
        Step::Rebase => return draft::rebase(cx).await,
        Step::Begin => return draft::begin(cx).await,
        Step::Errand => return read::run_errand(cx).await,
        Step::GetChanges => return feed::get_changes(cx).await,
        Step::Load => return read::load(cx).await,
        Step::Reload => return read::reload(cx).await,
        Step::Window if names_paged() => {
            // Awaited by its own type, it would stay linked as a state of this future.
            let read: Pin<Box<dyn Future<Output = _>>> = Box::pin(window::read(cx));
            return read.await;
        }
        Step::Window => {}
        Step::Commit => return commit::commit(cx).await,
        Step::CheckUndo => cx.update(unwind::check),
        Step::ApplyChanges => cx.update(|parts| feed::apply_changes(cx, parts)),
        Step::RetryRefused => cx.update(|parts| parts.journal.retry(false, &mut parts.store)),
        Step::Flush => cx.update(|parts| {
            let obstacle = parts.saves.is_strict().then(|| parts.obstacle()).flatten();
            parts.saves.end_flushes(obstacle);
        }),
    }
    Ok(())
}

pub(super) async fn drive(cx: Cx) {
    while !cx.parts().is_over() {
        if next_step(&cx.parts()).is_none() {
            idle(&cx).await;
            continue;
        }
        // The page may answer the news with an edit, so the step is chosen after it.
        cx.update(|_| cx.set_working(true));
        let Some(step) = next_step(&cx.parts()) else { continue };
        let replies = cx.replies();
        match take(&cx, step).await {
            // A step that needed no server says nothing of the connection.
            Ok(()) if cx.replies() == replies => cx.update(|_| {}),
            Ok(()) => cx.update(|parts| parts.health.recover(false)),
            Err(error) if error.kind() == ErrorKind::Cancelled => {}
            Err(error) => back_off(&cx, &error).await,
        }
    }
    draft::release_now(&cx);
    cx.update(|parts| {
        parts.health.halt(Error::cancelled());
        parts.give_up(&Error::cancelled());
    });
}

async fn idle(cx: &Cx) {
    let nudges = cx.update(|parts| {
        cx.set_working(false);
        if !(parts.health.is_halted() || parts.page.is_suspended()) {
            parts.health.recover(true);
            parts.journal.answer_all(Ok(()));
            parts.journal.drop_unmade(&mut parts.store);
        }
        parts.health.nudges()
    });
    let has_work = |parts: &Parts| {
        parts.is_over() || parts.health.nudges() != nudges || next_step(parts).is_some()
    };
    let follow_up_at = cx.parts().draft.open().and_then(Open::follow_up_at);
    let Some(at) = follow_up_at else { return cx.until(&has_work).await };
    cx.rest(at.saturating_sub(cx.platform().now()), &has_work).await;
    if !has_work(&cx.parts()) {
        feed::follow_up(cx);
    }
}

async fn back_off(cx: &Cx, error: &Error) {
    let (failures, nudges) = cx.update(|parts| {
        let (failures, gives_up) = parts.health.fail(error);
        if gives_up {
            if parts.page.is_closed() {
                parts.health.halt(error.clone());
            }
            parts.give_up(error);
        }
        (failures, parts.health.nudges())
    });
    if let Some(wait) = error.retry_after() {
        cx.rest(wait.min(LONGEST_WAIT).as_millis() as u64, &Parts::is_over).await;
    }
    let is_cut_short = |parts: &Parts| {
        parts.is_over() || parts.health.is_halted() || parts.health.nudges() != nudges
    };
    cx.rest(cx.link().back_off_ms(failures), &is_cut_short).await;
}
