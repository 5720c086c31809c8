//! What a gateway does before a service sees a request: the sign-in page, and SAP's CSRF handshake.

use axum::{
    http::{
        HeaderValue, Method, StatusCode,
        header::{CACHE_CONTROL, LOCATION},
    },
    response::{Html, IntoResponse, Response},
};
use uuid::Uuid;

use crate::wire::call::Call;

pub const CSRF_TOKEN: &str = "x-csrf-token";
pub const PAGE: &str = "/test/sign-in-page";
/// The page's query for acting as another site's, which sends no CORS headers.
pub const FOREIGN: &str = "foreign";

#[derive(Clone)]
pub enum Session {
    Open {
        cookie: String,
        token: String,
    },
    /// With the sign-in page's URL, if requests are sent on to it.
    Ended {
        redirect: Option<String>,
    },
}

impl Default for Session {
    fn default() -> Self {
        let random = || Uuid::new_v4().simple().to_string();
        Self::Open { cookie: format!("SESSIONID={}", random()), token: random() }
    }
}

impl Session {
    /// The reply to a request that does not get through to its service. A `guarded` service
    /// demands the token whatever the settings, but the cookie only with `csrf`.
    pub fn turn_away(&self, call: &Call, guarded: bool) -> Option<Response> {
        match self {
            Self::Ended { redirect: None } => Some(sign_in_page()),
            Self::Ended { redirect: Some(url) } => {
                Some((StatusCode::FOUND, [(LOCATION, url.clone())]).into_response())
            }
            Self::Open { .. } if !(guarded || call.settings.csrf) || call.method == Method::GET => {
                None
            }
            Self::Open { .. } if call.method == Method::HEAD => {
                call.path.is_empty().then(|| StatusCode::OK.into_response())
            }
            Self::Open { cookie, token } => {
                let known = !call.settings.csrf || call.cookies().any(|it| it == cookie);
                let demand = [(CSRF_TOKEN, "Required")];
                let refusal = (StatusCode::FORBIDDEN, demand, "CSRF token validation failed");
                (!known || call.header(CSRF_TOKEN) != Some(token)).then(|| refusal.into_response())
            }
        }
    }

    /// Adds the token and its cookie to the reply to a read that asks for them.
    pub fn hand_out_token(&self, call: &Call, guarded: bool, response: &mut Response) {
        let Self::Open { cookie, token } = self else { return };
        let asked = call.header(CSRF_TOKEN).is_some_and(|it| it.eq_ignore_ascii_case("fetch"));
        if (guarded || call.settings.csrf) && asked && call.method.is_safe() {
            let cookie = format!("{cookie}; Path={}; HttpOnly; SameSite=Lax", call.root);
            for (name, value) in [("set-cookie", &cookie), (CSRF_TOKEN, token)] {
                if let Ok(value) = HeaderValue::try_from(value) {
                    response.headers_mut().insert(name, value);
                }
            }
        }
    }
}

pub fn sign_in_page() -> Response {
    let page = "<!DOCTYPE html>\n<html lang=\"en\"><head><title>Sign in</title></head>\
                <body><h1>Sign in</h1><p>Your session has ended.</p></body></html>\n";
    ([(CACHE_CONTROL, "no-store")], Html(page)).into_response()
}
