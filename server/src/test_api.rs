//! What tests need and no vendor offers: private copies of the server, and a look inside.

use std::{
    collections::VecDeque,
    sync::{Arc, Mutex, PoisonError},
};

use axum::{
    http::StatusCode,
    response::{IntoResponse, Response},
};
use serde_json::json;
use uuid::Uuid;

use crate::{
    session::{self, Session},
    site::Site,
    wire::json::Json,
};

/// Tests don't give sandboxes back, so the oldest makes room.
const MAX_SANDBOXES: usize = 1000;

/// Each site with its root path.
#[derive(Default)]
pub struct Sandboxes(Mutex<VecDeque<(String, Arc<Site>)>>);

impl Sandboxes {
    /// The new site serves the same models as `parent`.
    pub async fn create(&self, body: &[u8], parent: &Site) -> Response {
        let (folder, csdl) = (parent.folder.clone(), parent.csdl().file());
        let site = match serde_json::from_slice(if body.is_empty() { b"{}" } else { body }) {
            // Seeding a big order must not hold up the other sandboxes' requests.
            Ok(settings) => {
                tokio::task::spawn_blocking(|| Site::open(settings, None, folder, csdl))
                    .await
                    .unwrap_or_else(|error| Err(error.to_string()))
            }
            Err(error) => Err(error.to_string()),
        };
        let site = match site {
            Ok(site) => Arc::new(site),
            Err(problem) => return (StatusCode::BAD_REQUEST, problem).into_response(),
        };
        let root = format!("/sandbox/{}", Uuid::new_v4().simple());
        let mut all = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        all.truncate(MAX_SANDBOXES - 1);
        all.push_front((root.clone(), site));
        Json::of(json!({ "root": root })).into_response()
    }

    /// The sandbox that a path lies in, and the rest of the path.
    pub fn find<'a>(&self, path: &'a str) -> Option<(Arc<Site>, &'a str)> {
        let all = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        all.iter()
            .find_map(|(root, site)| Some((path.strip_prefix(root)?, site)))
            .map(|(rest, site)| (site.clone(), rest))
    }
}

pub fn state(site: &Site) -> Response {
    let books = site.books();
    Json::of(json!({
        "open_drafts": books.open.len() + books.stored().len(),
        "begun": books.begun,
        "commits": books.commits,
        "parked_polls": site.parked_polls(),
    }))
    .into_response()
}

/// `prefix` is the sandbox's root, or empty.
pub fn sign_out(site: &Site, prefix: &str, query: Option<&str>) -> Response {
    let page = format!("{prefix}{}", session::PAGE);
    let redirect = match query.unwrap_or_default() {
        "" => None,
        "redirect" => Some(page),
        "redirect=foreign" => Some(format!("{page}?{}", session::FOREIGN)),
        _ => {
            let problem = "The query may be ?redirect or ?redirect=foreign.";
            return (StatusCode::BAD_REQUEST, problem).into_response();
        }
    };
    *site.session() = Session::Ended { redirect };
    StatusCode::NO_CONTENT.into_response()
}

/// The new session has a new CSRF token.
pub fn sign_in(site: &Site) -> Response {
    *site.session() = Session::default();
    StatusCode::NO_CONTENT.into_response()
}

pub fn unlock(site: &Site) -> Response {
    site.books().lapse_locks();
    StatusCode::NO_CONTENT.into_response()
}

pub fn expire(site: &Site) -> Response {
    site.books().drop_drafts();
    site.wake_polls();
    StatusCode::NO_CONTENT.into_response()
}
