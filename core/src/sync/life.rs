//! The page's life: hidden, frozen, back, and closed.

use super::{Engine, Saving, state::State};
use crate::protocol::options::Depth;

impl State {
    /// The page is closed, and nothing that the user asked to save is still on its way.
    pub(super) fn is_over(&self) -> bool {
        let is_saving = || {
            self.saves.is_committing()
                || self.edits().any(|entry| entry.direct && self.is_due(entry))
        };
        self.closed && (self.health.halted || !is_saving())
    }
}

impl Engine {
    /// A hidden page holds no long poll.
    pub fn set_hidden(&self, hidden: bool) {
        self.update(|state| state.hidden = hidden);
    }

    /// The page is being unloaded or frozen: releases the draft now, and keeps the journal.
    pub fn suspend(&self) {
        self.update(|state| state.suspended = true);
        self.store_journal();
        // A release could overtake a commit that is under way.
        if !self.state().saves.is_sending() {
            self.release_now();
        }
    }

    /// The page is back from the browser's cache: reads everything again, and replays the journal.
    pub fn resume(&self) {
        // Another page of the same tab may have restored the edits in the meantime.
        if self.were_edits_taken() {
            drop(self.dispose());
        }
        self.update(|state| {
            state.suspended = false;
            state.mark_roots_stale(Depth::Whole);
            state.nudge();
        });
    }

    /// Ends the client. A save that is under way finishes; everything else stops and the draft is released.
    pub fn close(&self) {
        self.0.watcher.take();
        self.update(|state| {
            if !state.active && state.saving != Saving::Auto {
                state.enter_all();
            }
            state.closed = true;
        });
        self.store_journal();
    }
}
