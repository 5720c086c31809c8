//! How many requests a login may send in five minutes.

use std::{
    collections::{HashMap, VecDeque},
    time::Duration,
};

use tokio::time::Instant;

use super::fault::{Cause, Fault};

const WINDOW: Duration = Duration::from_secs(300);

/// The times of each login's requests within the window.
#[derive(Default)]
pub struct Quota(HashMap<String, VecDeque<Instant>>);

impl Quota {
    /// A limit of 0 is none.
    pub fn admit(&mut self, login: &str, most: usize) -> Result<(), Fault> {
        if most == 0 {
            return Ok(());
        }
        let times = self.0.entry(login.into()).or_default();
        times.drain(..times.partition_point(|time| time.elapsed() >= WINDOW));
        if let Some(first) = times.front().filter(|_| times.len() >= most) {
            let wait = WINDOW.saturating_sub(first.elapsed()).as_secs_f64().ceil() as u64;
            return Err(Cause::Throttled(wait)
                .fault(format!("A user may send {most} requests in 5 minutes.")));
        }
        times.push_back(Instant::now());
        Ok(())
    }
}
