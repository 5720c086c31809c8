//! The four services, one file or folder each.

mod erpnet;
mod plain;
mod sap;
mod workflow;

use axum::{
    http::{
        HeaderValue, StatusCode,
        header::{CACHE_CONTROL, RETRY_AFTER, WWW_AUTHENTICATE},
    },
    response::{IntoResponse, Response},
};

use crate::{
    site::Site,
    wire::{call::Call, dialect::Dialect},
};

/// Each service's root, longest first. ErpNet's model lies beside its service root.
const ROOTS: [(&str, Dialect); 5] = [
    (erpnet::MODEL_ROOT, Dialect::ErpNet),
    ("/api/domain/odata/", Dialect::ErpNet),
    (sap::ROOT, Dialect::Plain),
    ("/api/", Dialect::Workflow),
    ("/odata/", Dialect::Plain),
];

/// Those of CSDL models speak plain OData too.
pub fn roots(site: &Site) -> impl Iterator<Item = (&'static str, Dialect)> + use<> {
    ROOTS.into_iter().chain(site.csdl().roots().map(|root| (root, Dialect::Plain)))
}

pub async fn answer(site: &Site, root: &'static str, call: &Call<'_>) -> Response {
    let session = site.session().clone();
    let guarded = root == sap::ROOT;
    let mut response = match session.turn_away(call, guarded) {
        Some(response) => response,
        None => serve(site, root, call).await,
    };
    session.hand_out_token(call, guarded, &mut response);
    response
}

async fn serve(site: &Site, root: &'static str, call: &Call<'_>) -> Response {
    let outcome = match (call.authorize(), call.dialect) {
        (Err(refusal), _) => Err(refusal),
        (Ok(()), _) if site.csdl().roots().any(|known| known == root) => {
            Ok(site.csdl().answer(root, call).into_response())
        }
        (Ok(()), _) if root == sap::ROOT => sap::answer(site, call),
        (Ok(()), Dialect::ErpNet) => erpnet::answer(site, call).await,
        (Ok(()), Dialect::Workflow) => workflow::answer(site, call),
        (Ok(()), Dialect::Plain) => plain::answer(site, call),
    };
    let mut response = outcome.unwrap_or_else(|refusal| {
        let mut response = match call.dialect {
            Dialect::ErpNet => erpnet::refuse(call, &refusal),
            Dialect::Workflow => workflow::refuse(call, &refusal),
            Dialect::Plain => plain::refuse(&refusal, None),
        };
        if let Some(seconds) = refusal.retry_after {
            response.headers_mut().insert(RETRY_AFTER, seconds.into());
        }
        if refusal.status == StatusCode::UNAUTHORIZED {
            response.headers_mut().insert(WWW_AUTHENTICATE, HeaderValue::from_static("Bearer"));
        }
        response
    });
    // One URL reads differently in each draft, which a cache can't know.
    response.headers_mut().insert(CACHE_CONTROL, HeaderValue::from_static("no-store"));
    response.headers_mut().insert("odata-version", HeaderValue::from_static("4.0"));
    response
}
