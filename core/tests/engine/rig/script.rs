//! Services that a test spells out, for what the reference server's domain does not have.

use leptos_dataset_core::{Config, Graph, Plain, Request, Response, syntax::percent_decode};

use super::{Network, Tab};

/// A library, with the kinds of key, type and annotation that other OData services use.
const LIBRARY: &str = include_str!("../fixtures/library.xml");

impl Network {
    pub fn answering(answer: impl Fn(&Request) -> Response + 'static) -> Self {
        Self::to(move |request| Box::pin(std::future::ready(answer(&request))))
    }
}

/// A tab on the library at `/library/`. `answer` gets every request but the one for `$metadata`.
pub fn library(
    graph: Graph,
    configure: impl FnOnce(&mut Config),
    answer: impl Fn(&Request) -> Response + 'static,
) -> Tab {
    let net = Network::answering(move |request| {
        if request.url().contains("$metadata") { ok(LIBRARY) } else { answer(request) }
    });
    Tab::new(Plain::new("/library/").into(), net, graph, configure)
}

pub fn ok(body: &str) -> Response {
    Response::new(200, body)
}

/// The last segment of a request's path, as it was sent.
pub fn resource(request: &Request) -> &str {
    request.url().split('?').next().unwrap().rsplit('/').next().unwrap()
}

/// One query option, as the server reads it.
pub fn option(request: &Request, name: &str) -> Option<String> {
    let mut options = request.url().split_once('?')?.1.split('&');
    let value = options.find_map(|option| option.strip_prefix(name)?.strip_prefix('='))?;
    Some(percent_decode(&value.replace('+', " ")))
}
