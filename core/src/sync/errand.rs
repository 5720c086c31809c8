//! Reads that the page makes inside the draft. They take their turn with the writes, so that each
//! sees the edits before it and no index is skipped.

use super::{
    Engine,
    bell::{promise, tell},
    draft::Via,
};
use crate::{
    error::{ErrorKind, Result},
    http::{LocalFuture, Request, Response},
};

impl Engine {
    /// `None` if the page has no draft, and nothing to put in one.
    pub(super) fn queue_errand(&self, request: &Request) -> Option<LocalFuture<Result<Response>>> {
        self.update(|state| {
            if state.closed || !(state.open.is_some() || state.has_staged_edits()) {
                return None;
            }
            let (waiter, reply) = promise();
            state.errands.push((request.clone(), waiter));
            if state.health.halted {
                state.nudge();
            }
            Some(reply)
        })
    }

    pub(super) async fn run_errand(&self) -> Result<()> {
        let next = self.update(|state| {
            state.errands.retain(|(_, waiter)| !waiter.is_canceled());
            (!state.errands.is_empty()).then(|| state.errands.remove(0))
        });
        let Some((request, waiter)) = next else { return Ok(()) };
        match self.ask(Via::Draft, request.clone()).await {
            Err(error) if error.kind() == ErrorKind::Cancelled => {
                self.update(|state| state.errands.insert(0, (request, waiter)))
            }
            reply => tell([waiter], reply),
        }
        Ok(())
    }
}
