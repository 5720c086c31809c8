//! Services that a CSDL document drives: any file with generated rows, and the product mocks.
//!
//! The service follows the standard wherever a product's [`products::Habits`] don't say otherwise.
//! Imports point one way: `service → write, read → query, address → store → model`.

mod address;
mod call;
mod fault;
mod model;
mod products;
mod query;
mod quota;
mod read;
mod render;
mod service;
mod store;
mod value;
mod write;

use std::{
    collections::{HashMap, hash_map::Entry},
    fs,
    path::Path,
    sync::{Arc, Mutex, PoisonError},
};

use axum::http::StatusCode;
use products::MOCKS;
pub use products::Product;
pub use service::Blueprint;
use service::Service;

use crate::{
    batch::{Reply, Request},
    wire::call::Call,
};

const FILE_ROOT: &str = "/csdl/";

/// The error is a message for the user.
pub fn read_file(file: &Path, product: Option<Product>) -> Result<Arc<Blueprint>, String> {
    let text = fs::read_to_string(file).map_err(|error| error.to_string());
    let blueprint = text.and_then(|text| Blueprint::new(text, products::habits(product)));
    blueprint.map(Arc::new).map_err(|problem| format!("can't serve {}: {problem}", file.display()))
}

/// One site's services. Each is opened by its first request, so a site costs nothing until then.
pub struct Services {
    file: Option<Arc<Blueprint>>,
    open: Mutex<HashMap<&'static str, Service>>,
}

impl Services {
    pub fn new(file: Option<Arc<Blueprint>>) -> Self {
        Self { file, open: Mutex::default() }
    }

    pub fn file(&self) -> Option<Arc<Blueprint>> {
        self.file.clone()
    }

    pub fn roots(&self) -> impl Iterator<Item = &'static str> + use<> {
        MOCKS.iter().map(|(root, _)| *root).chain(self.file.is_some().then_some(FILE_ROOT))
    }

    pub fn answer(&self, root: &'static str, call: &Call) -> Reply {
        let mut open = self.open.lock().unwrap_or_else(PoisonError::into_inner);
        let service = match open.entry(root) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => match self.blueprint(root) {
                Ok(blueprint) => entry.insert(Service::new(blueprint)),
                Err(problem) => {
                    return Reply::error(StatusCode::INTERNAL_SERVER_ERROR, "NoModel", &problem);
                }
            },
        };
        service.answer(Request::from(call), &call.root, call.settings)
    }

    fn blueprint(&self, root: &str) -> Result<Arc<Blueprint>, String> {
        match MOCKS.iter().find(|(known, _)| *known == root) {
            Some((_, mock)) => (***mock).clone(),
            None => self.file().ok_or(format!("There is no model at {root}.")),
        }
    }
}
