//! Carries requests to the model server and replies back, late, out of order or not at all.

use std::{
    cell::{Cell, RefCell},
    collections::{BTreeMap, BTreeSet},
    rc::Rc,
};

use futures_channel::oneshot::{self, Sender};
use futures_util::future::{Either, select};
use leptos_dataset_core::{Error, ErrorKind, LocalFuture, Request, Response};

use crate::{
    batch,
    faults::Fault,
    order::Id,
    sap,
    server::{Answer, Call, LATE_MS, Message, OUTDATED, Versions},
    setup::Dialect,
    wire,
    world::World,
};

/// How long the server holds a poll.
const POLL_MS: u64 = 120_000;
/// The client stops trying to release a draft after this many answers of 500.
const RELEASE_ATTEMPTS: u32 = 4;

pub type Reply = Result<Response, Error>;

#[derive(Default)]
pub struct Network {
    pub offline_until: Cell<u64>,
    /// Requests that have yet to reach the server or be answered, parked polls aside.
    pub under_way: Cell<u32>,
    /// The calls that the client waits for.
    pub awaited: RefCell<Vec<(Call, Option<Id>)>>,
    /// The drafts whose ids reached the client, and that it has the means to release.
    pub owed: RefCell<BTreeSet<Id>>,
    /// What the client last read of each whole order outside a draft.
    looked_at: RefCell<Versions>,
    has_sent: Cell<bool>,
    pub failed_actions: Cell<u32>,
    failed_releases: RefCell<BTreeMap<Id, u32>>,
    /// Each with its draft and the time that it arrived.
    parked: RefCell<Vec<(Id, u64, Sender<Answer>)>>,
}

impl Network {
    /// Whether a request is under way, or was sent since the last call.
    pub fn take_activity(&self) -> bool {
        self.has_sent.take() || self.under_way.get() > 0
    }
}

/// Lists a call as awaited for as long as it lives.
struct Awaited(Rc<World>, (Call, Option<Id>));

impl Drop for Awaited {
    fn drop(&mut self) {
        let mut awaited = self.0.network.awaited.borrow_mut();
        let at = awaited.iter().position(|call| *call == self.1);
        awaited.remove(at.unwrap());
    }
}

fn lost() -> Reply {
    Err(Error::new(ErrorKind::Network, "the connection broke"))
}

fn page_of(status: u16) -> Reply {
    let reply = Response::new(status, "<html>Sorry</html>");
    Ok(if status == 429 { reply.with_header("Retry-After", "2") } else { reply })
}

impl World {
    pub fn send(self: &Rc<Self>, request: &Request, mut message: Message) -> LocalFuture<Reply> {
        let is_offline = self.clock.now() < self.network.offline_until.get();
        if message.call == Call::Commit {
            message.looked_at = self.network.looked_at.borrow().clone();
        }
        if let Some(&(row, _)) = message.twins.first() {
            // A stored draft goes by its order, whichever of its rows a request names.
            let server = self.server();
            let order = server.draft_of(row).and_then(|id| server.drafts[&id].copies.order_of(row));
            message.draft = order.or(Some(row));
        }
        let fault = match self.pick_fault(&message.call) {
            // A page that is going gets one try, so losing it would prove nothing.
            _ if self.is_calm.get() || request.keepalive() => None,
            _ if is_offline => Some(Fault::LostRequest),
            fault => fault
                .inspect(|(_, name)| self.count(name))
                .map(|(fault, _)| self.temper(&message, fault)),
        };
        if !matches!(message.call, Call::Model(_)) || fault.is_some() {
            self.trace(|| {
                format!(
                    "  -> {} {}",
                    describe(&message),
                    fault.map_or(String::new(), |it| format!("{it:?}"))
                )
            });
        }
        if !request.keepalive() {
            self.check_turn(&message);
        }
        // A stored draft that a frozen page lets go of has no turns left to keep.
        let is_let_go = self.setup.is_sap() && request.keepalive();
        let call = (message.call.clone(), message.draft.filter(|_| !is_let_go));
        self.network.has_sent.set(true);
        self.network.awaited.borrow_mut().push(call.clone());
        self.network.under_way.set(self.network.under_way.get() + 1);
        let (awaited, (client, reply)) = (Awaited(self.clone(), call), oneshot::channel());
        let world = self.clone();
        self.clock.spawn(None, async move {
            world.deliver(message, fault, client).await;
            world.network.under_way.set(world.network.under_way.get() - 1);
        });
        Box::pin(async move {
            let reply = reply.await.unwrap_or_else(|_| lost());
            let Awaited(world, (call, _)) = &awaited;
            if !matches!(call, Call::Model(_)) {
                world.trace(|| {
                    format!(
                        "  <- {} {}",
                        format!("{call:?}").split([' ', '(']).next().unwrap(),
                        summary(&reply)
                    )
                });
            }
            reply
        })
    }

    /// A draft has one request and one reader of its feed at a time, and a page one write.
    fn check_turn(&self, message: &Message) {
        let is_poll = |call: &Call| *call == Call::Changes { waits: true };
        let reads_feed = |call: &Call| matches!(call, Call::Changes { .. });
        for (other, draft) in self.network.awaited.borrow().iter() {
            let clashes = (reads_feed(other) && reads_feed(&message.call))
                || !(is_poll(other) || is_poll(&message.call));
            let call = &message.call;
            // A page that is frozen can't wait for its release, and may be back before the reply.
            let clashes = clashes && !(*other == Call::Close && *call == Call::Close);
            let shares_turn = draft.is_some() || (other.is_write() && call.is_write());
            assert!(
                !(clashes && shares_turn && *draft == message.draft),
                "order: {call:?} was sent while {other:?} was under way"
            );
        }
    }

    fn delay(&self) -> LocalFuture<()> {
        let longest = self.setup.latency_ms * if self.chance(3) { 6 } else { 1 };
        self.clock.sleep(self.random(1..longest))
    }

    async fn deliver(
        self: &Rc<Self>,
        mut message: Message,
        fault: Option<Fault>,
        mut client: Sender<Reply>,
    ) {
        let commit = (message.call == Call::Commit).then(|| self.intent.borrow().sent.clone());
        self.delay().await;
        match fault {
            Some(Fault::LostRequest) => return drop(client.send(lost())),
            Some(Fault::TurnedAway(status)) => {
                if status == 500 {
                    self.note_failed_release(&message);
                }
                return drop(client.send(page_of(status)));
            }
            Some(Fault::Stalled) => self.clock.sleep(self.random(30_000..45_000)).await,
            Some(Fault::GatewayTimeout) => {
                drop(std::mem::replace(&mut client, oneshot::channel().0).send(page_of(504)));
                self.clock.sleep(self.random(0..8_000)).await;
            }
            _ => {}
        }
        let arrival = self.clock.now();
        while self.setup.poll_takes_slot && self.has_poll_from(arrival) {
            self.clock.sleep(150).await;
        }
        let is_late = matches!(fault, Some(Fault::Stalled | Fault::GatewayTimeout));
        let answer = match (&message.call, message.draft) {
            (Call::Bulk { .. }, _) => {
                Answer::Bulk(self.run_bulk(&mut message, is_late, fault.is_some()))
            }
            (Call::Changes { waits: true }, Some(draft)) => {
                let Some(answer) = self.park(draft, &mut client).await else { return };
                answer
            }
            _ => self.run(&message),
        };
        if is_late {
            self.trace(|| format!("     ran {}", describe(&message)));
        }
        if self.setup.is_sap() {
            self.note_stored(&message, &answer, is_late, fault.is_some());
        }
        match (&message.call, &answer) {
            (Call::Post { number, .. }, _) => self.judge_post(*number, &answer),
            (_, &Answer::Written { row, .. }) if message.draft.is_none() => {
                self.judge_write(&message, row, is_late, fault.is_some())
            }
            (Call::Create { key: Some(_), .. }, Answer::Written { .. })
                if fault == Some(Fault::LostReply) =>
            {
                self.count("lost replies to creates with a client key")
            }
            (Call::Update { .. }, Answer::Refused(objections)) if objections[0] == OUTDATED => {
                self.count("updates refused for their version")
            }
            (_, Answer::Written { row: Some(_), objections, .. })
                if self.setup.omits_prompts && !objections.is_empty() =>
            {
                self.count("answers of 400 with no prompts")
            }
            _ => {}
        }
        let look = match answer {
            Answer::Row { row, version, with_lines: true, .. } if message.draft.is_none() => {
                Some((row, version))
            }
            _ => None,
        };
        let saved = match (commit.flatten(), &answer) {
            (commit, Answer::Done) => commit,
            (_, Answer::Batch(ran)) if ran.is_repeat => {
                self.count("batches answered again");
                None
            }
            (Some(commit), Answer::Batch(ran)) if ran.outcome.is_ok() => {
                if message.writes.iter().any(|write| !write.nested.is_empty()) {
                    self.count("deep inserts");
                }
                Some(self.with_keys(self.without_idle_edits(commit, &message.writes), &ran.made))
            }
            _ => None,
        };
        if let Some(commit) = saved {
            self.judge_commit(&commit);
            if fault.is_some() {
                self.count("commits saved whose reply was lost");
            }
        }
        let begun = if let Answer::Begun(id) = answer { Some(id) } else { None };
        let reply = match self.setup.dialect {
            Dialect::Batch => batch::wire::write(&self.server(), &message, answer),
            Dialect::Sap => sap::wire::write(&self.server(), &message, answer),
            _ => wire::write(&self.setup, &message.call, answer),
        };
        self.delay().await;
        let reply = match fault {
            Some(Fault::LostReply) => lost(),
            Some(Fault::Masked(status)) => page_of(status),
            Some(Fault::Truncated)
                if reply.status() < 300 && reply.body().starts_with(['{', '-']) =>
            {
                Ok(Response::new(reply.status(), &reply.body()[..reply.body().len() / 2]))
            }
            _ => {
                self.network.owed.borrow_mut().extend(begun.filter(|_| !client.is_canceled()));
                self.network.looked_at.borrow_mut().extend(look.filter(|_| !client.is_canceled()));
                Ok(reply)
            }
        };
        drop(client.send(reply));
    }

    pub fn run(self: &Rc<Self>, message: &Message) -> Answer {
        self.intent.borrow_mut().version_before = self.server().version();
        let answer = self.server().answer(message, self.clock.now());
        match answer {
            // Expiry is trouble too, and a replay that outlasts every draft could never end.
            Answer::Begun(id) if self.is_calm.get() => {
                self.server().drafts.get_mut(&id).unwrap().expires_at = u64::MAX
            }
            Answer::NoSuchDraft => self.count("requests to a lost draft"),
            Answer::Written { .. } if self.setup.dialect == Dialect::ErpNet => {
                let (world, late) = (self.clone(), self.clock.sleep(LATE_MS));
                self.clock.spawn(None, async move {
                    late.await;
                    world.answer_polls();
                });
            }
            _ => {}
        }
        self.answer_polls();
        answer
    }

    fn note_failed_release(&self, message: &Message) {
        let drafts = match message.call {
            // A page reads its stored drafts before it discards them.
            _ if self.setup.is_sap() && !message.call.is_write() => {
                self.server().drafts.keys().copied().collect()
            }
            Call::Close => Vec::from_iter(message.draft),
            _ => return,
        };
        let mut failed = self.network.failed_releases.borrow_mut();
        for draft in drafts {
            *failed.entry(draft).or_default() += 1;
            if failed[&draft] >= RELEASE_ATTEMPTS {
                self.network.owed.borrow_mut().remove(&draft);
            }
        }
    }

    fn has_poll_from(&self, time: u64) -> bool {
        self.network
            .parked
            .borrow()
            .iter()
            .any(|(_, since, poll)| *since <= time && !poll.is_canceled())
    }

    /// `None` if the server learns that the client has gone.
    async fn park(&self, draft: Id, client: &mut Sender<Reply>) -> Option<Answer> {
        let (poll, news) = oneshot::channel();
        self.network.parked.borrow_mut().push((draft, self.clock.now(), poll));
        self.answer_polls();
        self.network.under_way.set(self.network.under_way.get() - 1);
        let held = select(news, self.clock.sleep(POLL_MS));
        let ended = match self.setup.is_behind_proxy {
            true => Some(held.await),
            false => match select(held, client.cancellation()).await {
                Either::Left((ended, _)) => Some(ended),
                Either::Right(_) => None,
            },
        };
        self.network.under_way.set(self.network.under_way.get() + 1);
        let Either::Left((answer, _)) = ended? else { return Some(Answer::Done) };
        if client.is_canceled() && matches!(answer, Ok(Answer::Changes(..))) {
            self.count("change sets swallowed by an aborted poll");
        }
        answer.ok()
    }

    /// The poll that has been parked longest gets the changes.
    pub fn answer_polls(&self) {
        for (draft, since, poll) in self.network.parked.take() {
            if poll.is_canceled() {
                continue;
            }
            if self.server().has_news(draft) {
                let call = Call::Changes { waits: true };
                let message = Message::new(call, Some(draft));
                drop(poll.send(self.server().answer(&message, self.clock.now())));
            } else {
                self.network.parked.borrow_mut().push((draft, since, poll));
            }
        }
    }
}

fn describe(Message { call, draft, version, writes, parts, .. }: &Message) -> String {
    let call = match call {
        Call::Commit if !writes.is_empty() => format!("Batch {writes:x?}"),
        Call::Bulk { .. } => format!("Bulk {:?}", parts.iter().map(describe).collect::<Vec<_>>()),
        Call::Create { order, key, values } => format!("Create {key:x?} of {order:x?} {values:?}"),
        Call::Update { row, values } => format!("Update {row:x} {values:?}"),
        _ => format!("{call:x?}"),
    };
    let draft = draft.map_or(String::new(), |draft| format!(" in {draft:x}"));
    call + &draft + &version.map_or(String::new(), |version| format!(" at version {version}"))
}

fn summary(reply: &Reply) -> String {
    match reply {
        Ok(reply) => {
            let body = reply.body().replace("00000000-0000-0000-0000-000000000", "");
            format!("{} {}", reply.status(), body.replace('"', ""))
        }
        Err(error) => error.to_string(),
    }
}
