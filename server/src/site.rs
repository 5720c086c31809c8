//! One whole server's state. The top level is a site, and so is each sandbox.

use std::{
    path::Path,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use tokio::sync::watch;

use crate::{
    batch::Memory,
    books::{Books, database::Database},
    csdl::{Blueprint, Services},
    folder::Folder,
    limits::Limits,
    session::Session,
    settings::Settings,
};

pub struct Site {
    pub settings: Settings,
    pub limits: Limits,
    pub folder: Option<Arc<Folder>>,
    csdl: Services,
    books: Mutex<Books>,
    repeats: Mutex<Memory>,
    session: Mutex<Session>,
    /// Each parked poll holds a receiver, so counting receivers counts polls.
    polls: watch::Sender<()>,
}

impl Site {
    pub fn open(
        settings: Settings,
        file: Option<&Path>,
        folder: Option<Arc<Folder>>,
        csdl: Option<Arc<Blueprint>>,
    ) -> Result<Self, String> {
        settings.validate()?;
        let mut database = Database::open(file, &settings).map_err(|error| {
            format!("can't open {}: {error}", file.unwrap_or("the database".as_ref()).display())
        })?;
        if let Some(folder) = &folder {
            database.hold(folder.rows.clone());
        }
        Ok(Self {
            limits: Limits::new(&settings),
            books: Mutex::new(Books::new(settings.clone(), database)),
            csdl: Services::new(csdl),
            repeats: Mutex::default(),
            session: Mutex::default(),
            polls: watch::Sender::new(()),
            settings,
            folder,
        })
    }

    pub fn csdl(&self) -> &Services {
        &self.csdl
    }

    /// The books as of now.
    pub fn books(&self) -> MutexGuard<'_, Books> {
        let mut books = self.books.lock().unwrap_or_else(PoisonError::into_inner);
        books.catch_up();
        books
    }

    /// Lock the books first.
    pub fn repeats(&self) -> MutexGuard<'_, Memory> {
        self.repeats.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn session(&self) -> MutexGuard<'_, Session> {
        self.session.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn park(&self) -> watch::Receiver<()> {
        self.polls.subscribe()
    }

    pub fn parked_polls(&self) -> usize {
        self.polls.receiver_count()
    }

    /// Makes every parked poll look at its draft again.
    pub fn wake_polls(&self) {
        self.polls.send_replace(());
    }
}
