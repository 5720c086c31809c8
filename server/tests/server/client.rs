//! A client that calls the router without a socket.

use axum::{
    Router,
    body::{Body, to_bytes},
    http::{HeaderMap, Request},
};
use leptos_dataset_server::Server;
use serde_json::{Value, json};
use tower::ServiceExt;

pub const ERPNET: &str = "/api/domain/odata/";

pub fn key(number: u32) -> String {
    format!("00000000-0000-4000-8000-{number:012}")
}

#[derive(Clone)]
pub struct Client {
    router: Router,
    root: String,
    headers: Vec<(&'static str, String)>,
}

pub struct Reply {
    pub status: u16,
    pub headers: HeaderMap,
    pub text: String,
    pub json: Value,
}

impl Client {
    pub fn new(root: &str, settings: Value) -> Self {
        let settings = serde_json::from_value(settings).unwrap();
        Self::of(Server { settings, test_api: true, ..Server::default() }).at(root)
    }

    pub fn of(server: Server) -> Self {
        Self { router: server.router().unwrap(), root: "/".into(), headers: Vec::new() }
    }

    /// The same server at another root, without any headers.
    pub fn at(&self, root: &str) -> Self {
        Self { router: self.router.clone(), root: root.into(), headers: Vec::new() }
    }

    pub fn with(&self, name: &'static str, value: &str) -> Self {
        let mut client = self.clone();
        client.headers.push((name, value.into()));
        client
    }

    pub async fn transaction(&self) -> Self {
        let begun = self.post("BeginTransaction", r#"{"model":"frontend","trackChanges":true}"#);
        self.with("TransactionId", &begun.await.is(200).text)
    }

    pub async fn end(&self, commit: bool) -> Reply {
        self.post("EndTransaction", &json!({ "commit": commit }).to_string()).await
    }

    pub async fn workflow(&self) -> Self {
        let begun = self.post("workflow/", "").await.is(200);
        self.with("Workflow-Id", begun.json["workflowId"].as_str().unwrap())
    }

    pub async fn state(&self) -> Value {
        self.at("/test/").get("state").await.json
    }

    pub async fn get(&self, path: &str) -> Reply {
        self.send("GET", path, "").await
    }

    pub async fn post(&self, path: &str, body: &str) -> Reply {
        self.send("POST", path, body).await
    }

    pub async fn patch(&self, path: &str, body: &str) -> Reply {
        self.send("PATCH", path, body).await
    }

    pub async fn delete(&self, path: &str) -> Reply {
        self.send("DELETE", path, "").await
    }

    /// In the path and the body, `~101` stands for `key(101)`.
    pub async fn send(&self, method: &str, path: &str, body: &str) -> Reply {
        let uri = format!("{}{}", self.root, with_keys(path));
        let uri = uri.replace(' ', "%20").replace('"', "%22").replace('\\', "%5C");
        let mut request = Request::builder().method(method).uri(uri);
        for (name, value) in &self.headers {
            request = request.header(*name, value);
        }
        let request = request.body(Body::from(with_keys(body))).unwrap();
        let (parts, body) = self.router.clone().oneshot(request).await.unwrap().into_parts();
        let text = String::from_utf8(to_bytes(body, usize::MAX).await.unwrap().into()).unwrap();
        let json = serde_json::from_str(&text).unwrap_or_default();
        Reply { status: parts.status.as_u16(), headers: parts.headers, text, json }
    }
}

impl Reply {
    #[track_caller]
    pub fn is(self, status: u16) -> Self {
        assert_eq!(self.status, status, "{}", self.text);
        self
    }

    /// Checks the reply's exact text, in which numbers keep every digit.
    #[track_caller]
    pub fn has(self, part: &str) -> Self {
        assert!(self.text.contains(&with_keys(part)), "no {part} in {}", self.text);
        self
    }

    #[track_caller]
    pub fn lacks(self, part: &str) -> Self {
        assert!(!self.text.contains(&with_keys(part)), "{part} in {}", self.text);
        self
    }

    pub fn header(&self, name: &str) -> &str {
        self.headers.get(name).map_or("", |value| value.to_str().unwrap())
    }

    /// One member of each item of an array.
    pub fn column(&self, array: &str, name: &str) -> Value {
        self.json[array].as_array().unwrap().iter().map(|item| item[name].clone()).collect()
    }

    pub fn messages(&self) -> Value {
        self.column("@workflow.messages", "Text")
    }
}

fn with_keys(text: &str) -> String {
    let mut parts = text.split('~');
    let first = parts.next().unwrap().to_owned();
    parts.fold(first, |text, part| {
        let (number, rest) = part.split_at(part.bytes().take_while(u8::is_ascii_digit).count());
        text + &key(number.parse().unwrap()) + rest
    })
}
