//! Hands each request to a service, the test API or the static files. Paths are matched by hand,
//! because sandboxes come and go and OData's keys are not path segments.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
    time::Duration,
};

use axum::{
    Router,
    body::{Body, Bytes},
    extract::{DefaultBodyLimit, Request, State},
    http::{
        HeaderName, HeaderValue, Method, StatusCode, Uri,
        header::{CACHE_CONTROL, ETAG, LOCATION, RETRY_AFTER},
        request::Parts,
    },
    response::{IntoResponse, Response},
};
use percent_encoding::percent_decode_str;
use tower_http::{
    cors::{AllowHeaders, AllowMethods, AllowOrigin, CorsLayer},
    services::{ServeDir, ServeFile},
};

use crate::{
    csdl::{self, Product},
    folder::Folder,
    protocol, session,
    settings::Settings,
    site::Site,
    test_api::{self, Sandboxes},
    wire::call::Call,
};

/// Room for a batch that saves the longest paste.
const BODY_BYTES: usize = 16 << 20;

const EXPOSED: [HeaderName; 9] = [
    ETAG,
    LOCATION,
    RETRY_AFTER,
    HeaderName::from_static("odata-entityid"),
    HeaderName::from_static("odata-version"),
    HeaderName::from_static("preference-applied"),
    HeaderName::from_static("repeatability-result"),
    HeaderName::from_static("sap-messages"),
    HeaderName::from_static(session::CSRF_TOKEN),
];

/// What to serve, and from where.
#[derive(Clone, Debug, Default, clap::Args)]
pub struct Server {
    /// Keep the data in this SQLite file, not in memory
    #[arg(long, value_name = "FILE")]
    pub db: Option<PathBuf>,
    /// Serve this folder of currentmodel schemas on ErpNet, with generated rows and no rules
    #[arg(long, value_name = "DIR")]
    pub erpnet_model: Option<PathBuf>,
    /// Also serve this OData 4 CSDL XML model at /csdl/, with generated rows
    #[arg(long, value_name = "FILE")]
    pub csdl: Option<PathBuf>,
    /// Serve that model with this product's habits
    #[arg(long, value_enum)]
    pub product: Option<Product>,
    /// Also serve the single-page app in this directory
    #[arg(long = "static", value_name = "DIR")]
    pub static_dir: Option<PathBuf>,
    /// Serve the routes under /test
    #[arg(long)]
    pub test_api: bool,
    /// How the services behave.
    #[command(flatten)]
    pub settings: Settings,
}

struct App {
    site: Arc<Site>,
    /// Present with the test API.
    sandboxes: Option<Sandboxes>,
    static_dir: Option<PathBuf>,
}

impl Server {
    /// Opens the database and returns every route. The error is a message for the user.
    pub fn router(self) -> Result<Router, String> {
        if let Some(dir) = self.static_dir.as_ref().filter(|dir| !dir.is_dir()) {
            return Err(format!("can't serve {}: it is not a directory", dir.display()));
        }
        if self.db.is_some() && self.erpnet_model.is_some() {
            return Err("the rows of --erpnet-model can't be kept in a file; leave out --db".into());
        }
        if self.product.is_some() && self.csdl.is_none() {
            return Err("--product needs a model; add --csdl FILE".into());
        }
        let csdl = self.csdl.as_deref().map(|it| csdl::read_file(it, self.product)).transpose()?;
        let folder = self.erpnet_model.as_deref().map(Folder::read).transpose()?.map(Arc::new);
        let app = App {
            site: Arc::new(Site::open(self.settings, self.db.as_deref(), folder, csdl)?),
            sandboxes: self.test_api.then(Sandboxes::default),
            static_dir: self.static_dir,
        };
        let cors = CorsLayer::new()
            .allow_origin(AllowOrigin::predicate(|origin, request| {
                is_loopback(origin) && request.uri.query() != Some(session::FOREIGN)
            }))
            .allow_credentials(true)
            .allow_methods(AllowMethods::mirror_request())
            .allow_headers(AllowHeaders::mirror_request())
            .expose_headers(EXPOSED)
            .max_age(Duration::from_secs(7200));
        Ok(Router::new()
            .fallback(dispatch)
            .with_state(Arc::new(app))
            .layer(DefaultBodyLimit::max(BODY_BYTES))
            .layer(cors))
    }
}

async fn dispatch(State(app): State<Arc<App>>, parts: Parts, body: Bytes) -> Response {
    let whole = parts.uri.path();
    let sandbox = app.sandboxes.as_ref().and_then(|sandboxes| sandboxes.find(whole));
    let (site, path) = sandbox.unwrap_or_else(|| (app.site.clone(), whole));
    let prefix = whole.strip_suffix(path).unwrap_or_default();
    for (root, dialect) in protocol::roots(&site) {
        let bare_root = (path == root.trim_end_matches('/')).then_some("");
        let Some(rest) = path.strip_prefix(root).or(bare_root) else { continue };
        let call = Call {
            dialect,
            settings: &site.settings,
            folder: site.folder.as_deref(),
            method: parts.method.clone(),
            root: format!("{prefix}{root}"),
            path: percent_decode_str(rest).decode_utf8_lossy().into_owned(),
            query: parts.uri.query().unwrap_or_default(),
            headers: &parts.headers,
            body,
        };
        return protocol::answer(&site, root, &call).await;
    }
    let reserved = path.starts_with("/test/") || path.starts_with("/sandbox/");
    match (&parts.method, path, &app.sandboxes, &app.static_dir) {
        (&Method::POST, "/test/sandboxes", Some(sandboxes), _) => {
            sandboxes.create(&body, &site).await
        }
        (&Method::GET, "/test/state", Some(_), _) => test_api::state(&site),
        (&Method::POST, "/test/expire", Some(_), _) => test_api::expire(&site),
        (&Method::POST, "/test/sap/unlock", Some(_), _) => test_api::unlock(&site),
        (&Method::POST, "/test/sign-out", Some(_), _) => {
            test_api::sign_out(&site, prefix, parts.uri.query())
        }
        (&Method::POST, "/test/sign-in", Some(_), _) => test_api::sign_in(&site),
        (_, session::PAGE, Some(_), _) => session::sign_in_page(),
        (.., Some(dir)) if !reserved => {
            let mut request = Request::from_parts(parts.clone(), Body::empty());
            *request.uri_mut() = path.parse().unwrap_or_default();
            static_file(dir, request).await
        }
        _ => (StatusCode::NOT_FOUND, format!("There is nothing at {whole}.")).into_response(),
    }
}

async fn static_file(dir: &Path, request: Request) -> Response {
    let index = ServeFile::new(dir.join("index.html")).precompressed_br();
    match ServeDir::new(dir).precompressed_br().fallback(index).try_call(request).await {
        // Revalidated, so that a rebuilt app shows on the next load.
        Ok(file) => ([(CACHE_CONTROL, "no-cache")], file.map(Body::new)).into_response(),
        Err(_) => StatusCode::NOT_FOUND.into_response(),
    }
}

fn is_loopback(origin: &HeaderValue) -> bool {
    let origin = Uri::try_from(origin.as_bytes());
    origin.is_ok_and(|uri| matches!(uri.host(), Some("localhost" | "127.0.0.1" | "[::1]")))
}
