//! ErpNet's limits on how many requests are served, per minute and at a time.

use std::{
    collections::{HashMap, VecDeque},
    sync::{Arc, Mutex, PoisonError},
    time::Duration,
};

use tokio::{
    sync::{OwnedSemaphorePermit, Semaphore},
    time::Instant,
};

use crate::{refusal::Refusal, settings::Settings};

const QUEUE: usize = 5;
const MINUTE: Duration = Duration::from_secs(60);

pub struct Limits {
    per_minute: usize,
    per_login: usize,
    site: Arc<Semaphore>,
    logins: Mutex<HashMap<String, Login>>,
}

struct Login {
    recent: VecDeque<Instant>,
    /// One permit for each request that is running or queued.
    admitted: Arc<Semaphore>,
    running: Arc<Semaphore>,
}

/// Dropping it frees the slot, so a request whose client has gone holds nothing.
pub struct Slot {
    _permits: [OwnedSemaphorePermit; 3],
}

impl Limits {
    pub fn new(settings: &Settings) -> Self {
        let permits = |limit| match limit {
            1..1_000_000 => limit,
            _ => 1_000_000,
        };
        Self {
            per_minute: settings.requests_per_minute,
            per_login: permits(settings.max_concurrent),
            site: Arc::new(Semaphore::new(permits(settings.max_site_concurrent))),
            logins: Mutex::default(),
        }
    }

    /// Counts a request against its login's last minute.
    pub fn count(&self, login: &str) -> Result<(), Refusal> {
        if self.per_minute == 0 {
            return Ok(());
        }
        self.with_login(login, |Login { recent, .. }| {
            while recent.front().is_some_and(|at| at.elapsed() >= MINUTE) {
                recent.pop_front();
            }
            if let Some(oldest) = recent.front().filter(|_| recent.len() >= self.per_minute) {
                let seconds = MINUTE.as_secs().saturating_sub(oldest.elapsed().as_secs());
                return Err(Refusal::too_many("Too many requests in a minute.", seconds));
            }
            recent.push_back(Instant::now());
            Ok(())
        })
    }

    pub async fn slot(&self, login: &str) -> Result<Slot, Refusal> {
        let busy = |whose| Refusal::too_many(&format!("Too many requests at once {whose}."), 1);
        let (admitted, running) =
            self.with_login(login, |login| (login.admitted.clone(), login.running.clone()));
        let admitted = admitted.try_acquire_owned().map_err(|_| busy("from this login"))?;
        let running = running.acquire_owned().await.map_err(|_| busy("from this login"))?;
        let site = self.site.clone().try_acquire_owned().map_err(|_| busy("on this site"))?;
        Ok(Slot { _permits: [site, running, admitted] })
    }

    fn with_login<T>(&self, login: &str, act: impl FnOnce(&mut Login) -> T) -> T {
        let mut logins = self.logins.lock().unwrap_or_else(PoisonError::into_inner);
        act(logins.entry(login.into()).or_insert_with(|| Login {
            recent: VecDeque::new(),
            admitted: Arc::new(Semaphore::new(self.per_login + QUEUE)),
            running: Arc::new(Semaphore::new(self.per_login)),
        }))
    }
}
