//! The service of a CSDL file, and the product mocks.

mod asp_net;
mod business_central;
mod dataverse;
mod drafts;
mod models;
mod reads;
mod restrictions;
mod writes;

use std::path::PathBuf;

use leptos_dataset_server::{Product, Server};
use serde_json::{Value, json};

use crate::client::{Client, Reply};

const DEPOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/depot.xml");

fn server(file: impl Into<PathBuf>, product: Option<Product>) -> Server {
    Server { csdl: Some(file.into()), product, test_api: true, ..Server::default() }
}

fn depot() -> Client {
    Client::of(server(DEPOT, None)).at("/csdl/")
}

fn mock(root: &str) -> Client {
    Client::new(root, json!({}))
}

/// One property of each row of a list.
async fn column(client: &Client, path: &str, name: &str) -> Value {
    client.get(path).await.is(200).column("value", name)
}

async fn count(client: &Client, path: &str) -> usize {
    client.get(path).await.is(200).json["value"].as_array().unwrap().len()
}

/// Sends `METHOD path body`, where the body is optional and starts at the first ` {`.
async fn send(client: &Client, line: &str) -> Reply {
    let (method, rest) = line.split_once(' ').unwrap();
    let (path, body) = rest.split_at(rest.find(" {").unwrap_or(rest.len()));
    client.send(method, path, body.trim()).await
}

/// Each request must get the status, and have the text in its reply.
async fn expect(client: &Client, status: u16, cases: &[(&str, &str)]) {
    for (line, text) in cases {
        let reply = send(client, line).await;
        assert_eq!(reply.status, status, "{line}: {}", reply.text);
        reply.has(text);
    }
}

/// A request of a JSON batch, in the group `g`.
fn grouped(id: u32, method: &str, url: &str, body: Value) -> Value {
    json!({ "id": id.to_string(), "atomicityGroup": "g", "method": method, "url": url,
            "headers": { "if-match": "*" }, "body": body })
}
