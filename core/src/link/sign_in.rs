//! The app's hook for an ended session. However many requests fail, it runs once at a time.

use std::{cell::Cell, rc::Rc};

use crate::{http::LocalFuture, wait::Bell};

/// A refusal this soon after the hook has ended means that it did not sign the user in.
const QUIET_MS: u64 = 5_000;

/// Asks the user to sign in. The page goes on when the hook's future ends.
#[derive(Clone)]
pub struct SignIn(Rc<State>);

struct State {
    hook: Box<dyn Fn() -> LocalFuture<()>>,
    is_running: Cell<bool>,
    /// How often the hook has ended.
    round: Cell<u32>,
    /// When the page last went on because of it, and its count of nudges then.
    resumed: Cell<Option<(u64, u32)>>,
    bell: Bell,
}

impl SignIn {
    /// Calls `hook` when a request is turned away as [`Unauthorized`](crate::ErrorKind::Unauthorized).
    pub fn new(hook: impl Fn() -> LocalFuture<()> + 'static) -> Self {
        let (is_running, round, resumed, bell) = Default::default();
        Self(Rc::new(State { hook: Box::new(hook), is_running, round, resumed, bell }))
    }

    pub(crate) fn round(&self) -> u32 {
        self.0.round.get()
    }

    /// A request that left in `round` was turned away. Returns whether to go on, once it is time.
    pub(crate) async fn run(&self, round: u32, now: u64, nudges: u32) -> bool {
        let State { hook, is_running, resumed, bell, .. } = &*self.0;
        if self.round() == round && !is_running.get() {
            // Only the user's next try asks again, or a hook that ends at once would never rest.
            let is_echo = |(at, then)| then == nudges && now.saturating_sub(at) < QUIET_MS;
            if resumed.get().is_some_and(is_echo) {
                return false;
            }
            is_running.set(true);
            hook().await;
            is_running.set(false);
            self.0.round.set(round.wrapping_add(1));
            bell.ring();
        }
        bell.until(&|| self.round() != round).await;
        true
    }

    /// Reads prove less: a server may take them from anyone.
    pub(crate) fn note_accepted_write(&self) {
        self.0.resumed.set(None);
    }

    pub(crate) fn note_resumed(&self, now: u64, nudges: u32) {
        self.0.resumed.set(Some((now, nudges)));
    }
}
