//! Makes one transaction of SAP's stored drafts, of which each edited record has its own.
//!
//! The steps stamp, commit and close a transaction as on any server. Their requests pass through
//! here, and leave as requests for one twin or the other. Only `SapDraft` links it.

mod activate;
mod discard;
mod edit;
mod held;
mod import;
mod resume;
mod route;
mod writes;

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};

use self::held::{Held, Stage};
use super::{
    context::{Cx, StoredDrafts},
    direct::new_guid,
    parts::Parts,
    request::carry,
};
use crate::{
    board::place_at,
    draft::Urge,
    error::Result,
    http::{LocalFuture, Request, Response},
    model::{change::RowData, edit::Parcel, prompt::RowId},
    odata::url,
    protocol::{
        failure, messages,
        sap::{BEGIN, CLOSE, COMMIT, TICKET},
    },
    roots::Due,
    store::Store,
    wait::{promise, tell},
};

#[derive(Default)]
pub(super) struct Twins {
    held: RefCell<Vec<Rc<Held>>>,
    /// How many jobs have been queued, and how many have ended.
    jobs: Cell<(u32, u32)>,
    /// The store's count of markings, when its messages were last shown.
    markings: Cell<u32>,
    /// The last transaction that was closed with a draft that may have been saved.
    doubted: RefCell<String>,
    /// How often in a row `Edit` was refused over a draft that could then not be found.
    misses: Cell<u8>,
    /// How many drafts of records that left the page are yet to be discarded.
    leftovers: Cell<u32>,
}

impl Twins {
    fn all(&self) -> Vec<Rc<Held>> {
        self.held.borrow().clone()
    }

    fn of(&self, record: RowId) -> Option<Rc<Held>> {
        self.held.borrow().iter().find(|held| held.record() == record).cloned()
    }

    fn within(&self, ticket: &str) -> Vec<Rc<Held>> {
        self.all().into_iter().filter(|held| held.is_in(ticket)).collect()
    }

    fn hold(&self, held: Held) -> Rc<Held> {
        let (mut all, held) = (self.held.borrow_mut(), Rc::new(held));
        all.retain(|known| known.record() != held.record());
        all.push(held.clone());
        held
    }

    fn forget(&self, held: &Rc<Held>) {
        self.held.borrow_mut().retain(|known| !Rc::ptr_eq(known, held));
    }

    /// Runs a job to its end, after those before it, whether or not anybody still waits. The next
    /// draft has the same address as the last, so nothing may overtake a request to that one.
    fn queue<T: Clone + 'static>(
        self: &Rc<Self>,
        cx: &Cx,
        job: impl Future<Output = Result<T>> + 'static,
    ) -> LocalFuture<Result<T>> {
        let ((turn, ended), (waiter, outcome)) = (self.jobs.get(), promise());
        self.jobs.set((turn + 1, ended));
        let (me, task) = (self.clone(), cx.clone());
        cx.spawn(async move {
            task.bell().until(&|| me.jobs.get().1 == turn).await;
            tell([waiter], job.await);
            me.jobs.set((me.jobs.get().0, turn + 1));
            task.bell().ring();
        });
        outcome
    }

    fn show_messages(&self, Parts { store, board, .. }: &mut Parts) {
        if self.markings.replace(store.markings()) == store.markings() {
            return;
        }
        let (mut rows, mut prompts) = (store.messages().collect::<Vec<_>>(), Vec::new());
        rows.sort_unstable_by_key(|(row, _)| row.0);
        for (row, json) in rows {
            let aimed = messages::listed(json).into_iter().map(|it| failure::aim(it, &url::key_in));
            prompts.extend(aimed.map(|prompt| place_at(prompt, row, store)));
        }
        board.set_states(prompts);
    }
}

/// The id of the transaction that is open now.
fn ticket(parts: &Parts) -> Option<String> {
    parts.draft.open().map(|open| open.ticket().id.clone())
}

impl StoredDrafts for Twins {
    fn send(self: Rc<Self>, cx: Cx, mut request: Request) -> LocalFuture<Result<Response>> {
        let ticket = request.header(TICKET).map(String::from);
        request.headers.retain(|(name, _)| *name != TICKET);
        let (me, task) = (self.clone(), cx.clone());
        match (&*request.url, ticket) {
            (BEGIN, _) => {
                Box::pin(async move { Ok(Response::new(200, new_guid(&cx).to_string())) })
            }
            (CLOSE, Some(id)) => {
                self.queue(&cx, async move { discard::close(&me, &task, &id).await })
            }
            (COMMIT, Some(id)) => {
                self.queue(&cx, async move { activate::commit(&me, &task, &id).await })
            }
            (_, Some(id)) if request.method() != "GET" => {
                let write = writes::Write::of(&self, &cx, &id, request);
                self.queue(&cx, async move { write.send(&task).await })
            }
            (_, ticket) => {
                request.url =
                    route::to_twins(&self, &cx, &cx.parts().store, &request.url, ticket.as_deref());
                match request.method() {
                    "DELETE" => {
                        self.queue(&cx, async move { discard::delete(&me, &task, request).await })
                    }
                    _ => carry(&cx, request),
                }
            }
        }
    }

    fn requests(
        &self,
        cx: &Cx,
        store: &Store,
        ticket: &str,
        parcel: &Parcel,
        mut write: Request,
    ) -> Vec<Request> {
        write.url = route::to_twins(self, cx, store, &write.url, Some(ticket));
        [write].into_iter().chain(writes::triggers(self, cx, store, ticket, parcel)).collect()
    }

    fn prepare(self: Rc<Self>, cx: Cx) -> LocalFuture<Result<bool>> {
        Box::pin(async move { edit::prepare(&self, &cx).await })
    }

    fn is_gone(self: Rc<Self>, cx: Cx) -> LocalFuture<Result<bool>> {
        let (me, task) = (self.clone(), cx.clone());
        self.queue(&cx, async move { discard::is_any_gone(&me, &task).await })
    }

    fn open(
        self: Rc<Self>,
        cx: Cx,
        due: Due,
        read: Result<RowData>,
    ) -> LocalFuture<Result<Option<Result<RowData>>>> {
        Box::pin(async move { resume::open(&self, &cx, &due, read).await })
    }

    fn follow(self: Rc<Self>, cx: &Cx, parts: &mut Parts) {
        self.show_messages(parts);
        let (ticket, records) = (ticket(parts), parts.roots.rows());
        for held in self.all() {
            let is_shown = parts.store.approach(held.record()).any(|row| records.contains(&row));
            if !is_shown && held.has_edits() {
                self.forget(&held);
            } else if !is_shown {
                discard::in_passing(&self, cx, held);
            } else {
                held.follow(parts);
                if ticket.as_ref().is_some_and(|id| held.is_in(id))
                    && held.is_replaced(&parts.store)
                {
                    self.forget(&held);
                    discard::doubt_new_rows(parts);
                    parts.lose_draft(Urge::Now, true);
                }
            }
        }
    }

    fn is_free(&self) -> bool {
        let (queued, ended) = self.jobs.get();
        queued == ended
    }

    fn is_tidying(&self) -> bool {
        self.leftovers.get() > 0
    }

    fn leave(self: Rc<Self>, cx: &Cx) {
        let (ticket, is_closed) = (ticket(&cx.parts()), cx.parts().page.is_closed());
        for held in self.all().into_iter().filter(|held| !held.has_edits()) {
            if is_closed && held.stage() == Stage::Asked {
                discard::in_passing(&self, cx, held);
            } else if is_closed
                || held.is_new()
                || !ticket.as_ref().is_some_and(|id| held.is_in(id))
            {
                held.give_up().into_iter().for_each(|request| cx.link().fire(request));
            }
        }
    }

    fn disown(&self) {
        self.held.take();
    }
}
