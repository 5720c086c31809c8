//! A transport that notes each request, and can hold replies back or fail requests.

use std::sync::{Arc, Mutex};

use leptos_dataset_ui::{Error, ErrorKind, Fetch, LocalFuture, Request, Response, Transport};

use super::{turn, until};

#[derive(Default)]
struct State {
    sent: Vec<Request>,
    held: Option<&'static str>,
    broken: Option<&'static str>,
}

/// Requests are picked by a piece of their method and decoded URL.
#[derive(Clone, Default)]
pub struct Wire(Arc<Mutex<State>>);

fn is(request: &Request, piece: &str) -> bool {
    let url = String::from(js_sys::decode_uri_component(request.url()).unwrap());
    format!("{} {url}", request.method()).contains(piece)
}

impl Wire {
    pub fn sent(&self, piece: &str) -> Vec<Request> {
        self.0.lock().unwrap().sent.iter().filter(|request| is(request, piece)).cloned().collect()
    }

    pub async fn has_sent(&self, piece: &str) {
        until(async || !self.sent(piece).is_empty(), true, piece).await;
    }

    pub fn hold(&self, piece: Option<&'static str>) {
        self.0.lock().unwrap().held = piece;
    }

    pub fn refuse(&self, piece: Option<&'static str>) {
        self.0.lock().unwrap().broken = piece;
    }
}

impl Transport for Wire {
    fn send(&self, request: Request) -> LocalFuture<Result<Response, Error>> {
        let mut state = self.0.lock().unwrap();
        state.sent.push(request.clone());
        if state.broken.is_some_and(|piece| is(&request, piece)) {
            return Box::pin(async { Err(Error::new(ErrorKind::Refused, "the test refused it")) });
        }
        let (wire, reply) = (self.clone(), Fetch::new().send(request.clone()));
        let is_held = move || wire.0.lock().unwrap().held.is_some_and(|piece| is(&request, piece));
        Box::pin(async move {
            let reply = reply.await;
            while is_held() {
                turn().await;
            }
            reply
        })
    }
}
