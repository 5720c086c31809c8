//! What a service's model says beyond flat entity sets, on a museum whose replies each test spells out.

mod contained;
mod restrictions;
mod types;

use crate::rig::*;

const MUSEUM: &str = include_str!("../fixtures/museum.xml");

/// `answer` gets every request but the one for `$metadata`.
fn museum(
    graph: Graph,
    configure: impl FnOnce(&mut Config),
    answer: impl Fn(&Request) -> Response + 'static,
) -> Tab {
    let net = Network::answering(move |request| {
        if request.url().contains("$metadata") { ok(MUSEUM) } else { answer(request) }
    });
    Tab::new(Plain::new("/museum/").into(), net, graph, configure)
}

/// A tab whose reads all give `record`, and whose writes give no content.
fn showing(graph: Graph, record: impl Into<String>) -> Tab {
    let record = record.into();
    museum(
        graph,
        |_| {},
        move |request| match request.method() {
            "GET" => ok(&record),
            _ => Response::new(204, ""),
        },
    )
}

/// A request's method, its path under the root, and its body.
fn line(request: &Request) -> String {
    let path = request.url().split('?').next().unwrap().split_once("/museum/").unwrap().1;
    format!("{} {path} {}", request.method(), request.body().unwrap_or("")).trim_end().into()
}

fn writes(tab: &Tab) -> Vec<String> {
    let sent = tab.net.sent(Call::Any);
    sent.iter().filter(|it| it.request.method() != "GET").map(|it| line(&it.request)).collect()
}

fn last_option(tab: &Tab, name: &str) -> Option<String> {
    option(&tab.net.sent(Call::Read).pop().unwrap().request, name)
}

#[track_caller]
fn assert_fails<T>(outcome: Result<T, Error>, kind: ErrorKind, hint: &str) {
    let error = outcome.map(drop).unwrap_err();
    assert!(error.kind() == kind && error.to_string().contains(hint), "{error:?}");
}
