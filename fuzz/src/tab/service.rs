//! An ERP.net site that takes every write and keeps none. The reference server would cost a hundred
//! times as much for each input.

use std::cell::Cell;

use leptos_dataset_core::{Error, LocalFuture, Request, Response, Transport};

pub const ORDERS: &str = include_str!("orders.xml");

/// More than the longest input has edits to send.
const MOST_REQUESTS: u32 = 5_000;

pub fn guid(number: u32) -> String {
    format!("00000000-0000-4000-8000-{number:012}")
}

#[derive(Default)]
pub struct Service {
    requests: Cell<u32>,
    commits: Cell<u32>,
}

impl Service {
    pub fn commits(&self) -> u32 {
        self.commits.get()
    }

    fn answer(&self, request: &Request) -> (u16, String) {
        let number = self.requests.replace(self.requests.get() + 1);
        assert!(number < MOST_REQUESTS, "the client sends requests without end");
        let path = request.url().split('?').next().unwrap_or_default();
        let resource = path.rsplit('/').next().unwrap_or_default();
        match (request.method(), resource) {
            _ if path.contains("/currentmodel/") => (404, String::new()),
            (_, "$metadata") => (200, ORDERS.into()),
            (_, "BeginTransaction") => (200, format!("{number:032}")),
            (_, "EndTransaction") => {
                let commits = request.body().is_some_and(|body| body.contains("true"));
                self.commits.set(self.commits.get() + u32::from(commits));
                (204, String::new())
            }
            (_, "GetChanges") => (200, "{}".into()),
            ("POST", _) => (201, format!(r#"{{"Id":"{}"}}"#, guid(10_000 + number))),
            ("GET", _) => (200, read(resource)),
            _ => (204, String::new()),
        }
    }
}

fn read(resource: &str) -> String {
    let line = |number| {
        let quantity = r#"{"Value":2,"Unit":"pcs"}"#;
        format!(r#"{{"Id":"{}","Quantity":{quantity}}}"#, guid(number))
    };
    match resource.strip_suffix(')').and_then(|rest| rest.split_once('(')) {
        Some((_, key)) if key == guid(101) => {
            let lines = [201, 202, 203].map(line).join(",");
            format!(r#"{{"Id":"{key}","DocumentDate":"2026-03-02","Lines":[{lines}]}}"#)
        }
        Some((_, key)) => format!(r#"{{"Id":"{key}"}}"#),
        None => r#"{"value":[]}"#.into(),
    }
}

impl Transport for Service {
    fn send(&self, request: Request) -> LocalFuture<Result<Response, Error>> {
        let (status, body) = self.answer(&request);
        Box::pin(std::future::ready(Ok(Response::new(status, body))))
    }
}
