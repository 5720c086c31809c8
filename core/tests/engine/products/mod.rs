//! Each dialect against the reference server's mock of its product.

mod asp_net;
mod batches;
mod business_central;
mod dataverse;
mod published;

use axum::{Router, body::Body};
use leptos_dataset_server::{Product, Server};
use serde_json::Value as Json;
use tower::ServiceExt;

use crate::rig::*;

#[derive(Clone)]
struct Mock(Router);

impl Mock {
    fn new() -> Self {
        Self::of(Server::default())
    }

    fn of(server: Server) -> Self {
        Self(server.router().unwrap())
    }

    /// Serves a CSDL document at `/csdl/`. `name` is that of a scratch file.
    fn of_model(name: &str, document: &str, product: Option<Product>) -> Self {
        let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        std::fs::write(&path, document).unwrap();
        Self::of(Server { csdl: Some(path), product, ..Server::default() })
    }

    async fn serve(
        self,
        method: &str,
        url: &str,
        headers: &[(&str, &str)],
        body: &str,
    ) -> Response {
        let path = url.trim_start_matches("https://shop.test");
        let request = axum::http::Request::builder().method(method).uri(path);
        let request = request.header("Host", "shop.test");
        let request = headers.iter().fold(request, |all, (name, value)| all.header(*name, *value));
        let reply = self.0.oneshot(request.body(Body::from(body.to_owned())).unwrap()).await;
        let (head, body) = reply.unwrap().into_parts();
        let body = axum::body::to_bytes(body, usize::MAX).await.unwrap();
        // The server knows nothing of the TLS in front of it.
        let body = String::from_utf8(body.into()).unwrap().replace("http://shop", "https://shop");
        let reply = Response::new(head.status.as_u16(), body);
        let headers = head.headers.iter();
        headers.fold(reply, |all, (name, it)| all.with_header(name.as_str(), it.to_str().unwrap()))
    }

    fn tab_with(
        &self,
        plain: impl Into<Protocol>,
        graph: Graph,
        configure: impl FnOnce(&mut Config),
    ) -> Tab {
        let mock = self.clone();
        let net = Network::to(move |request| {
            let mock = mock.clone();
            Box::pin(async move {
                let (headers, body) = (Vec::from_iter(request.headers()), request.body());
                mock.serve(request.method(), request.url(), &headers, body.unwrap_or("")).await
            })
        });
        Tab::new(plain.into(), net, graph, configure)
    }

    fn tab(&self, plain: impl Into<Protocol>, graph: Graph) -> Tab {
        self.tab_with(plain, graph, |_| {})
    }

    /// A request of another user's, which has to succeed.
    async fn other_user(&self, method: &str, url: &str, body: &str) -> Json {
        let headers = [("Content-Type", "application/json"), ("If-Match", "*")];
        let headers = if method == "GET" { &[] } else { &headers[..] };
        let reply = self.clone().serve(method, url, headers, body).await;
        assert!(reply.status() < 300, "{method} {url}: {reply:?}");
        serde_json::from_str(reply.body()).unwrap_or_default()
    }

    async fn read(&self, url: &str) -> Json {
        self.other_user("GET", url, "").await
    }
}

/// The statuses of the requests that failed.
fn refusals(tab: &Tab) -> Vec<u16> {
    let statuses = tab.net.sent(Call::Any).into_iter().filter_map(|sent| sent.status);
    statuses.filter(|status| *status >= 300).collect()
}

async fn titles(tab: &Tab, query: Query) -> Vec<String> {
    let page = tab.query(query).await.unwrap();
    page.records().iter().map(|it| it.reference().title().unwrap().into()).collect()
}

fn all(set: &str) -> Query {
    Query::new(Graph::new(set))
}

#[test]
fn each_dialect_keeps_its_own_schemas_in_the_cache() {
    run(async {
        let (mock, cache) = (Mock::new(), SchemaCache::new());
        for (root, set, dialect) in [
            (asp_net::ROOT, "Customers", Plain::asp_net as fn(&'static str) -> Plain),
            (dataverse::ROOT, "accounts", Plain::dataverse),
            (business_central::API, "customers", Plain::business_central),
        ] {
            let mut seen = Vec::new();
            for plain in [Plain::new(root), dialect(root), Plain::new(root), dialect(root)] {
                let tab =
                    mock.tab_with(plain, Graph::new(set), |it| it.schemas = Some(cache.clone()));
                let is_searchable = tab.schema(set).await.unwrap().is_searchable();
                seen.push((tab.net.count(Call::Schema), is_searchable));
            }
            assert_eq!(seen, [(1, true), (1, false), (0, true), (0, false)], "{root}");
        }
    });
}
