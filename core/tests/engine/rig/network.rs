//! A transport that records every request, and delays, drops or answers the ones that a test names.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};

use leptos_dataset_core::{Error, ErrorKind, LocalFuture, Request, Response, Transport};

use super::clock::{now, wait};

/// The time that a request or a reply takes to travel.
const LATENCY_MS: u64 = 5;

/// What a request is for, on any protocol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Call {
    Schema,
    Begin,
    Read,
    Create,
    Update,
    Delete,
    Poll,
    Changes,
    Commit,
    Close,
    /// A batch of writes to a draft, or the reads that go before the first.
    Bulk,
    /// An action of a record.
    Action,
    /// A step of a stored draft that the other protocols lack: its CSRF token, or its check before a commit.
    Formality,
    /// Matches every request.
    Any,
}

fn is_bulk(batch: &str) -> bool {
    batch.starts_with("--") && !batch.contains("changeset")
}

impl Call {
    fn of(request: &Request) -> Self {
        let path = request.url().split('?').next().unwrap();
        match (request.method(), path.trim_end_matches('/').rsplit('/').next().unwrap()) {
            (_, "$metadata") => Self::Schema,
            _ if path.contains("/currentmodel/") => Self::Schema,
            (_, "BeginTransaction" | "workflow") => Self::Begin,
            (_, "WaitForChanges") => Self::Poll,
            (_, "GetChanges") => Self::Changes,
            (_, "EndTransaction") if request.body().unwrap_or("").contains("true") => Self::Commit,
            (_, "$batch") if request.body().is_some_and(is_bulk) => Self::Bulk,
            (_, "commit" | "$batch") => Self::Commit,
            (_, "EndTransaction" | "close") => Self::Close,
            (_, "Sales.Edit") => Self::Begin,
            (_, "Sales.Activate") => Self::Commit,
            (_, "Sales.Discard") => Self::Close,
            ("DELETE", last)
                if last.starts_with("Orders(") && last.contains("IsActiveEntity=false") =>
            {
                Self::Close
            }
            (_, "Sales.Prepare") => Self::Formality,
            _ if request.header("X-CSRF-Token").is_some_and(|it| it == "Fetch") => Self::Formality,
            ("POST", last)
                if last.starts_with("Sales.") || matches!(last, "Recalculate" | "ChangeState") =>
            {
                Self::Action
            }
            ("POST", _) => Self::Create,
            ("PATCH", _) => Self::Update,
            ("DELETE", _) => Self::Delete,
            _ => Self::Read,
        }
    }

    fn covers(self, other: Self) -> bool {
        self == Self::Any || self == other
    }
}

#[derive(Clone)]
pub enum Fault {
    /// The request reaches the server this many milliseconds late.
    SlowRequest(u64),
    /// The server answers at once, and its reply is this many milliseconds late.
    SlowReply(u64),
    LoseRequest,
    LoseReply,
    /// Something before the server answers in its place.
    Answer(Response),
    /// The server's reply is changed on its way.
    Rewrite(Rc<dyn Fn(Response) -> Response>),
}

impl Fault {
    pub fn answer(status: u16, body: &str) -> Self {
        Self::Answer(Response::new(status, body))
    }

    pub fn rewrite(body: impl Fn(&str) -> String + 'static) -> Self {
        Self::Rewrite(Rc::new(move |reply| Response::new(reply.status(), body(reply.body()))))
    }
}

#[derive(Clone)]
pub struct Sent {
    pub call: Call,
    pub request: Request,
    pub at: u64,
    /// `None` until a reply arrives.
    pub status: Option<u16>,
}

type Peer = Rc<dyn Fn(Request) -> LocalFuture<Response>>;

#[derive(Clone)]
pub struct Network(Rc<Wires>);

struct Wires {
    peer: Peer,
    log: RefCell<Vec<Sent>>,
    /// Where the part of the log that tests see begins.
    mark: Cell<usize>,
    /// Each with how many more requests it applies to.
    faults: RefCell<Vec<(Call, Fault, usize)>>,
    /// Each request under way holds a clone.
    under_way: Rc<()>,
}

impl Network {
    pub fn to(peer: impl Fn(Request) -> LocalFuture<Response> + 'static) -> Self {
        let (log, mark, faults, under_way) = Default::default();
        Self(Rc::new(Wires { peer: Rc::new(peer), log, mark, faults, under_way }))
    }

    pub fn next(&self, call: Call, fault: Fault) {
        self.times(1, call, fault);
    }

    pub fn times(&self, times: usize, call: Call, fault: Fault) {
        self.0.faults.borrow_mut().push((call, fault, times));
    }

    pub fn always(&self, call: Call, fault: Fault) {
        self.times(usize::MAX, call, fault);
    }

    pub fn heal(&self) {
        self.0.faults.borrow_mut().clear();
    }

    /// Leaves the requests so far out of what `sent` and `count` report.
    pub fn forget(&self) {
        self.0.mark.set(self.0.log.borrow().len());
    }

    pub fn sent(&self, call: Call) -> Vec<Sent> {
        let log = self.0.log.borrow();
        log[self.0.mark.get()..].iter().filter(|sent| call.covers(sent.call)).cloned().collect()
    }

    pub fn count(&self, call: Call) -> usize {
        self.sent(call).len()
    }

    pub fn bodies(&self, call: Call) -> Vec<String> {
        self.sent(call).iter().map(|sent| sent.request.body().unwrap_or("").into()).collect()
    }

    pub fn under_way(&self) -> usize {
        Rc::strong_count(&self.0.under_way) - 1
    }

    /// A batch meets the faults of the writes that it holds.
    fn take_fault(&self, call: Call, is_batch: bool) -> Option<Fault> {
        let meets = |known: &Call| {
            known.covers(call)
                || (is_batch && matches!(known, Call::Create | Call::Update | Call::Delete))
        };
        let mut faults = self.0.faults.borrow_mut();
        let (_, fault, left) =
            faults.iter_mut().find(|(known, _, left)| meets(known) && *left > 0)?;
        *left -= 1;
        Some(fault.clone())
    }
}

async fn carry(peer: Peer, request: Request, fault: Option<Fault>) -> Result<Response, Error> {
    let lost = || Error::new(ErrorKind::Network, "the connection broke");
    wait(LATENCY_MS).await;
    match fault {
        Some(Fault::SlowRequest(ms)) => wait(ms).await,
        Some(Fault::LoseRequest) => return Err(lost()),
        Some(Fault::Answer(reply)) => return Ok(reply),
        _ => {}
    }
    let reply = peer(request).await;
    wait(LATENCY_MS).await;
    match fault {
        Some(Fault::SlowReply(ms)) => wait(ms).await,
        Some(Fault::LoseReply) => return Err(lost()),
        Some(Fault::Rewrite(rewrite)) => return Ok(rewrite(reply)),
        _ => {}
    }
    Ok(reply)
}

impl Transport for Network {
    fn send(&self, request: Request) -> LocalFuture<Result<Response, Error>> {
        let (call, wires) = (Call::of(&request), self.0.clone());
        let at = wires.log.borrow().len();
        assert!(at < 5_000, "the client sends requests without end");
        let sent = Sent { call, request: request.clone(), at: now(), status: None };
        wires.log.borrow_mut().push(sent);
        let (fault, under_way) =
            (self.take_fault(call, request.url().contains("$batch")), wires.under_way.clone());
        Box::pin(async move {
            let _under_way = under_way;
            let reply = carry(wires.peer.clone(), request, fault).await;
            wires.log.borrow_mut()[at].status = reply.as_ref().ok().map(Response::status);
            reply
        })
    }
}

impl Network {
    /// The whole conversation, for the output of a failing test.
    pub fn print(&self) {
        for Sent { request, at, status, .. } in self.0.log.borrow().iter().take(200) {
            let path = request.url().split('?').next().unwrap().rsplit('/').next().unwrap();
            let body = request.body().unwrap_or("");
            eprintln!("{at:>8} ms {} {path} {body} -> {status:?}", request.method());
        }
    }
}
