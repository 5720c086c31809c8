//! What the engine takes from its surroundings: a browser, or a test's virtual clock.

use crate::http::LocalFuture;

/// Time, tasks and randomness.
pub trait Platform {
    /// Milliseconds since 1970.
    fn now(&self) -> u64;
    /// Ends after `ms` milliseconds. Dropping it cancels the timer.
    fn sleep(&self, ms: u64) -> LocalFuture<()>;
    /// Runs a task, starting after the caller returns.
    fn spawn(&self, task: LocalFuture<()>);
    /// Random bits, for keys and jitter.
    fn random(&self) -> u128;
    /// The absolute URL against which a relative service root resolves.
    fn base_url(&self) -> String;
}

/// Storage is full or blocked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StorageUnavailable;

/// Text that outlives the page, shared between tabs.
pub trait Storage {
    /// Every key.
    fn keys(&self) -> Result<Vec<String>, StorageUnavailable>;
    /// The text under a key.
    fn read(&self, key: &str) -> Option<String>;
    /// Replaces the text under a key.
    fn write(&self, key: &str, text: &str) -> Result<(), StorageUnavailable>;
    /// Removes a key.
    fn remove(&self, key: &str);
    /// A name that no other page has. It ends the keys that this page writes.
    fn writer(&self) -> String;
    /// The writers whose pages are still open.
    fn live_writers(&self) -> LocalFuture<Vec<String>>;
}
