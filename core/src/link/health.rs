//! How the connection is doing: when to try again, when to tell the user, and when to stop.

use crate::error::{Error, ErrorKind};

/// How often a step is repeated because its reply could not be read.
const REREADS: u32 = 3;
/// After this many failures in a row, whoever waits is told. The edits keep trying.
const PATIENCE: u32 = 4;

#[derive(Default)]
enum Standing {
    #[default]
    Fine,
    /// Steps keep failing, and are tried again.
    Troubled(Error),
    /// Trying again is no use until the user asks.
    Halted(Error),
}

#[derive(Default)]
pub(crate) struct Health {
    standing: Standing,
    /// Failed steps in a row.
    failures: u32,
    /// How many of those met a reply that could not be read.
    garbled: u32,
    /// Drafts lost since the page was last at rest.
    losses: u32,
    /// Grows to cut a back-off short.
    nudges: u32,
    /// The server objected to a record's current version, so it takes none in a body.
    refuses_versions: bool,
    /// It refused `If-Match: *` for a record that is there.
    refuses_any_etag: bool,
}

impl Health {
    pub fn is_halted(&self) -> bool {
        matches!(self.standing, Standing::Halted(_))
    }

    /// Why the page is offline.
    pub fn trouble(&self) -> Option<&Error> {
        match &self.standing {
            Standing::Fine => None,
            Standing::Troubled(error) | Standing::Halted(error) => Some(error),
        }
    }

    pub fn nudges(&self) -> u32 {
        self.nudges
    }

    /// Whether another try may work. A reply that can't be read may only have been cut short.
    pub fn may_pass(&self, error: &Error) -> bool {
        error.is_transient() || (error.kind() == ErrorKind::BadReply && self.garbled < REREADS)
    }

    /// A step worked. With `at_rest`, so did all that there were.
    pub fn recover(&mut self, at_rest: bool) {
        (self.failures, self.garbled) = (0, 0);
        self.losses *= u32::from(!at_rest);
        // The poll may have stopped the page while a step was under way.
        if !self.is_halted() {
            self.standing = Standing::Fine;
        }
    }

    /// Returns how many failures the back-off should count, and whether to tell those who wait.
    pub fn fail(&mut self, error: &Error) -> (u32, bool) {
        self.failures += 1;
        let failures = self.failures.max(self.losses);
        if !self.may_pass(error) {
            self.halt(error.clone());
        } else if failures > 1 {
            self.standing = Standing::Troubled(error.clone());
        }
        self.garbled += u32::from(error.kind() == ErrorKind::BadReply);
        (failures, self.is_halted() || self.failures >= PATIENCE || self.losses > PATIENCE)
    }

    pub fn takes_any_etag(&self) -> bool {
        !self.refuses_any_etag
    }

    pub fn stop_sending_any_etag(&mut self) {
        self.refuses_any_etag = true;
    }

    pub fn takes_versions(&self) -> bool {
        !self.refuses_versions
    }

    pub fn stop_sending_versions(&mut self) {
        self.refuses_versions = true;
    }

    pub fn halt(&mut self, error: Error) {
        self.standing = Standing::Halted(error);
    }

    /// Returns how many drafts were lost since the page was last at rest.
    pub fn count_loss(&mut self) -> u32 {
        self.losses += 1;
        self.losses
    }

    /// The user asked for something, or the connection is back: try now.
    pub fn nudge(&mut self) {
        if let Standing::Halted(error) = &self.standing {
            self.standing = Standing::Troubled(error.clone());
        }
        (self.failures, self.losses, self.nudges) = (0, 0, self.nudges + 1);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_second_failure_shows_and_the_fourth_is_told_to_those_who_wait() {
        let (mut health, error) = (Health::default(), Error::new(ErrorKind::Network, ""));
        let mut fail = || (health.fail(&error).1, health.trouble().is_some());
        assert_eq!(
            [fail(), fail(), fail(), fail()],
            [(false, false), (false, true), (false, true), (true, true)]
        );
        health.recover(false);
        assert!(health.trouble().is_none());
    }

    #[test]
    fn a_refused_token_stops_everything_until_a_nudge() {
        let mut health = Health::default();
        assert!(health.fail(&Error::new(ErrorKind::Unauthorized, "")).1);
        health.recover(true);
        assert!(health.is_halted());
        health.nudge();
        assert!(!health.is_halted() && health.trouble().is_some());
    }
}
