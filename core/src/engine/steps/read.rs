//! Loads a root's record, reads stale rows again, and runs the page's own reads in the draft.

use std::rc::Rc;

use futures_util::future::join_all;

use super::draft::is_unanswered;
use crate::{
    draft::Open,
    engine::{
        context::Cx,
        fetch::read_some,
        live_model,
        page::Saving,
        paged::Rows,
        parts::Parts,
        request::{Via, ask},
    },
    error::{Error, ErrorKind, Result},
    http::LocalFuture,
    model::{
        prompt::{RowId, UserPrompt},
        shape::Depth,
    },
    roots::{Due, Stale},
    wait::{tell, unless},
};

pub(in crate::engine) async fn load(cx: &Cx) -> Result<()> {
    let Some(due) = cx.parts().roots.next_due() else { return Ok(()) };
    let Due { id, turn, key, shape } = due.clone();
    let read = async {
        let key = key.canonical(&shape.table.schema)?;
        read_some(cx, Via::Draft, &shape, &key, Depth::Whole, Rows::Wanted).await
    };
    // A draft counts its requests, so one that has left is not aborted.
    let is_needless = |parts: &Parts| parts.draft.open().is_none() && !parts.roots.is_at(id, turn);
    let read = unless(read, cx.until(&is_needless)).await;
    let read = match (read, cx.stored()) {
        (Some(read), Some(stored)) => stored.open(cx.clone(), due, read).await?,
        (read, _) => read,
    };
    let Some(read) = read.filter(|_| cx.parts().roots.is_at(id, turn)) else {
        cx.keeper().into_iter().for_each(|keeper| keeper.look_for_offers(cx, id));
        return Ok(());
    };
    let read = match read {
        Ok(data) => Ok(data),
        Err(error) => Err(live_model::blame(cx, &shape, error).await),
    };
    if !cx.parts().roots.is_at(id, turn) {
        return Ok(());
    }
    let (set, service) = (&shape.table.schema.set, cx.link().address());
    let read = match read
        .map_err(|error| error.context(&format!("reading {set}({key}) from {service}")))
    {
        Err(error) if error.is_transient() || error.kind() == ErrorKind::Cancelled => {
            return Err(error);
        }
        read => read,
    };
    let is_loaded = read.is_ok();
    cx.update(|parts| {
        let outcome = read.map(|data| {
            let print = (parts.page.saving() != Saving::Immediate && !data.is_twin())
                .then(|| data.fingerprint());
            (parts.store.apply(&shape, data, parts.layer()), print)
        });
        parts.store.take_incomplete();
        parts.roots.end_load(id, outcome, &mut parts.store);
    });
    if is_loaded {
        cx.keeper().into_iter().for_each(|keeper| keeper.look_for_offers(cx, id));
        live_model::follow(cx, &shape);
    }
    Ok(())
}

pub(in crate::engine) async fn reload(cx: &Cx) -> Result<()> {
    let (covered, turn) = cx.update(|parts| (parts.stale.take(&parts.store), parts.draft.turn()));
    if cx.reads_side_by_side() {
        return read_side_by_side(cx, covered, turn).await;
    }
    read_again(cx, covered, turn).await
}

/// An edit's side effects lie in its row and in those above it. One round trip serves them all.
fn read_side_by_side(cx: &Cx, covered: Vec<Stale>, turn: u32) -> LocalFuture<Result<()>> {
    let cx = cx.clone();
    Box::pin(async move {
        let others = cx.update(|parts| parts.stale.take_beside(&covered));
        let all = [covered].into_iter().chain(others.into_iter().map(|it| vec![it]));
        // Each runs to its end, since one that fails has to mark its row again.
        join_all(all.map(|covered| read_again(&cx, covered, turn))).await.into_iter().collect()
    })
}

async fn read_again(cx: &Cx, covered: Vec<Stale>, turn: u32) -> Result<()> {
    let Some(Stale { row, shape, depth, only }) = covered.first() else { return Ok(()) };
    let shape = &match only {
        Some(only) => Rc::new(shape.with(|it| {
            (!it.declared || only.contains(&it.col) || shape.is_implied(it)).then(|| it.clone())
        })),
        None => shape.clone(),
    };
    let Some(key) = cx.parts().store.key(*row) else { return Ok(()) };
    let read = read_some(cx, Via::Draft, shape, &key, *depth, Rows::Wanted).await;
    cx.update(|parts| {
        let unwinding = parts.draft.open().and_then(Open::unwinding);
        // It would show what the user has just undone.
        let is_old =
            parts.draft.turn() != turn || unwinding.is_some_and(|it| !it.writes.is_empty());
        match read.and_then(|data| if is_old { Err(Error::cancelled()) } else { Ok(data) }) {
            Ok(data) => {
                cx.local().inspect(|local| local.notice(parts, &data));
                parts.take_read(*row, shape, data, *depth, parts.layer())
            }
            Err(error) if parts.health.may_pass(&error) || is_unanswered(&error) => {
                covered.iter().for_each(|it| parts.stale.mark(it.row, &it.shape, it.depth));
                return Err(error);
            }
            Err(_) if unwinding.is_some() => parts.rebuild(),
            Err(error) => unreadable(parts, *row, error),
        }
        Ok(())
    })
}

fn unreadable(Parts { store, journal, roots, board, .. }: &mut Parts, row: RowId, error: Error) {
    let mut edited = journal.changed_rows().iter().copied().chain(journal.staged_rows());
    let has_edits = store.holds_input(row) || edited.any(|edited| store.is_within(edited, row));
    if error.kind() == ErrorKind::NotFound && !has_edits {
        roots.lose_record(row, Some(&error), store);
        store.detach(row);
    } else {
        board.set_notices(vec![UserPrompt::error(
            error.context("The record could not be read again").message(),
        )]);
    }
}

pub(in crate::engine) async fn run_errand(cx: &Cx) -> Result<()> {
    let Some((request, waiter)) = cx.update(|parts| parts.errands.take()) else { return Ok(()) };
    match ask(cx, Via::Draft, request.clone()).await {
        Err(error) if error.kind() == ErrorKind::Cancelled => {
            cx.update(|parts| parts.errands.put_back((request, waiter)))
        }
        reply => tell([waiter], reply),
    }
    Ok(())
}
