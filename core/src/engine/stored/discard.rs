//! Removes drafts, and finds out which are gone already.

use std::rc::Rc;

use super::{
    Twins,
    activate::harmless,
    held::{Held, Stage},
    resume, ticket,
};
use crate::{
    engine::{context::Cx, parts::Parts, request::carry, steps::draft::is_unanswered},
    error::{ErrorKind, Result},
    http::{LocalFuture, Request, Response},
    store::Origin,
};

/// How often a server may fail to discard a draft before it is left there.
const RELEASES: u8 = 4;

/// Returns whether the draft was still there. One that another page has made in its place stays.
pub(super) async fn discard(cx: &Cx, held: &Held) -> Result<bool> {
    let is_own = match held.stage() {
        Stage::Gone => false,
        Stage::Asked if !held.is_new() => resume::is_untouched(cx, held).await?,
        _ => held.is_there(cx).await?,
    };
    let Some(request) = held.discard_request().filter(|_| is_own) else { return Ok(false) };
    match cx.succeeded(carry(cx, request).await) {
        Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::Conflict) => {
            Ok(false)
        }
        reply => reply.map(|_| true),
    }
}

/// Deletes an active record at once. The page's draft of it goes first, since CAP insists.
pub(super) async fn delete(twins: &Twins, cx: &Cx, request: Request) -> Result<Response> {
    for held in twins.all().iter().filter(|held| held.path(false).as_ref() == Some(&request.url)) {
        discard(cx, held).await.map_err(harmless)?;
        held.set_stage(Stage::Gone);
    }
    carry(cx, request).await
}

/// Ends a transaction. It is "not found" if a draft that was being activated is gone.
pub(super) async fn close(twins: &Twins, cx: &Cx, ticket: &str) -> Result<Response> {
    // A page that was frozen did not wait for the first answer, and asks again.
    let mut may_be_saved = *twins.doubted.borrow() == ticket;
    for held in twins.within(ticket) {
        may_be_saved |= !discard(cx, &held).await? && held.stage() == Stage::Activating;
        may_be_saved |= held.deletes() && held.stage() == Stage::Activating;
        if !may_be_saved {
            twins.forget(&held);
        }
    }
    twins.within(ticket).iter().for_each(|held| twins.forget(held));
    if may_be_saved {
        twins.doubted.replace(ticket.into());
    }
    Ok(Response::new(if may_be_saved { 404 } else { 204 }, ""))
}

/// Discards the draft of a record that has left the page with no change in it.
pub(super) fn in_passing(twins: &Rc<Twins>, cx: &Cx, held: Rc<Held>) {
    twins.forget(&held);
    twins.leftovers.set(twins.leftovers.get() + 1);
    let (twins, task, first) = (twins.clone(), cx.clone(), attempt(twins, cx, &held));
    cx.spawn(async move {
        let (mut outcome, mut failures, mut own_faults, mut is_last) = (first, 0, 0, false);
        while let Err(error) = outcome.await {
            failures += 1;
            own_faults += u8::from(error.status() == Some(500) || !is_unanswered(&error));
            if own_faults == RELEASES || is_last {
                break;
            }
            let nudges = task.parts().health.nudges();
            let is_due = |parts: &Parts| parts.page.is_closed() || parts.health.nudges() != nudges;
            task.rest(task.link().back_off_ms(failures), &is_due).await;
            is_last = task.parts().page.is_closed();
            outcome = attempt(&twins, &task, &held);
        }
        task.update(|_| twins.leftovers.set(twins.leftovers.get() - 1));
    });
}

fn attempt(twins: &Rc<Twins>, cx: &Cx, held: &Rc<Held>) -> LocalFuture<Result<bool>> {
    let (me, task, held) = (twins.clone(), cx.clone(), held.clone());
    twins.queue(cx, async move {
        // The record may be back on the page, and that draft with it.
        let is_back = me.all().iter().any(|it| it.path(false) == held.path(false));
        if is_back { Ok(false) } else { discard(&task, &held).await }
    })
}

/// A draft that vanished may have been saved from another page, and its new rows with it.
pub(super) fn doubt_new_rows(Parts { journal, store, .. }: &mut Parts) {
    for row in journal.rows() {
        if store.origin(row) == Origin::New && store.is_live(row) {
            journal.set_origin(row, Origin::Doubted, store);
        }
    }
}

pub(super) async fn is_any_gone(twins: &Twins, cx: &Cx) -> Result<bool> {
    let Some(ticket) = ticket(&cx.parts()) else { return Ok(true) };
    let all = twins.within(&ticket);
    for held in all.iter().filter(|held| held.stage() != Stage::Asked) {
        if !held.is_there(cx).await? {
            if held.stage() != Stage::Activating {
                held.set_stage(Stage::Gone);
            }
            cx.update(doubt_new_rows);
            return Ok(true);
        }
    }
    Ok(false)
}
