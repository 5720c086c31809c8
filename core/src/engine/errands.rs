//! Reads that the page makes inside the draft. They take their turn with the writes, so that each
//! sees the edits before it and no index is skipped.

use crate::{
    error::{Error, Result},
    http::{LocalFuture, Request, Response},
    wait::{Waiter, promise, tell},
};

type Errand = (Request, Waiter<Response>);

#[derive(Default)]
pub(super) struct Errands(Vec<Errand>);

impl Errands {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn add(&mut self, request: Request) -> LocalFuture<Result<Response>> {
        let (waiter, reply) = promise();
        self.0.push((request, waiter));
        reply
    }

    /// The oldest that somebody still waits for.
    pub fn take(&mut self) -> Option<Errand> {
        self.0.retain(|(_, waiter)| !waiter.is_canceled());
        (!self.is_empty()).then(|| self.0.remove(0))
    }

    pub fn put_back(&mut self, errand: Errand) {
        self.0.insert(0, errand);
    }

    pub fn fail(&mut self, error: &Error) {
        tell(self.0.drain(..).map(|(_, waiter)| waiter), Err(error.clone()));
    }
}
