//! What the page's calls and the tasks share, and the one way in which they change the parts.

use std::{
    cell::{Cell, Ref, RefCell, RefMut},
    rc::Rc,
    sync::Arc,
};

use super::{
    effects::Follower, named::names_sap_draft, page::Saving, parts::Parts, protocol::Protocol,
    retire::retire_roots, steps::bulk::Bulk, summary::Summary,
};
use crate::{
    draft::Home,
    error::{Error, ErrorKind, Result},
    http::{LocalFuture, Request, Response},
    journal::RecoveryState,
    link::Link,
    model::{
        change::RowData,
        edit::Parcel,
        prompt::RowId,
        schema::{Field, SchemaCache},
        shape::{Catalog, Library},
    },
    platform::Platform,
    protocol::{Drafts, Wire},
    roots::Due,
    store::{RootId, Store, Topic},
    wait::{Bell, unless},
};

/// Learns what the page reads and what then changes, as a reactive system needs to.
pub trait Watcher {
    /// The caller is reading this. It must not call the engine.
    fn read(&self, topic: Topic);
    /// These changed, in one batch.
    fn changed(&self, topics: &[Topic]);
}

/// Keeps the journal in storage. As a trait, it stays out of an app that has no recovery.
pub(super) trait Keeper {
    fn state(&self) -> RecoveryState;
    /// Sees to it that storage catches up before the browser does anything else.
    fn follow(&self, cx: &Cx);
    fn catch_up(&self, cx: &Cx);
    /// A root goes, and with it perhaps a record, whose edits stay in storage.
    fn leave(&self, parts: &mut Parts, root: RootId, record: Option<RowId>);
    /// Whether another page has restored what this one stored.
    fn was_taken(&self) -> bool;
    fn look_for_offers(&self, cx: &Cx, root: RootId);
    fn answer_offers(&self, cx: &Cx, restores: bool);
}

/// A step that goes another way when the journal is the draft.
pub(super) enum LocalStep {
    Rebase,
    Commit,
    SettleCommit,
}

/// Stands in for a server's draft. As a trait, it stays out of an app whose server has drafts.
pub(super) trait LocalDraft {
    /// Takes in the edits that were made since the last call.
    fn follow(&self, cx: &Cx, parts: &mut Parts);
    fn take(self: Rc<Self>, cx: Cx, step: LocalStep) -> LocalFuture<Result<()>>;
    /// Whether a batch may have been saved, or may yet be.
    fn is_in_doubt(&self) -> bool;
    /// Sees a record that was read, before the store does.
    fn notice(&self, parts: &mut Parts, record: &RowData);

    /// Whether unsaved edits may change what the server works out for this field of the row.
    fn is_outdated(&self, parts: &Parts, row: RowId, field: &Field) -> bool;
}

/// Makes one transaction of the drafts that a server stores, one for each record. As a trait, it
/// stays out of an app whose server has none.
pub(super) trait StoredDrafts {
    /// Sends a request to the active rows or to their twins.
    fn send(self: Rc<Self>, cx: Cx, request: Request) -> LocalFuture<Result<Response>>;

    /// A write as it goes into a batch, and the actions that the model wants called after it.
    fn requests(
        &self,
        cx: &Cx,
        store: &Store,
        ticket: &str,
        parcel: &Parcel,
        write: Request,
    ) -> Vec<Request>;

    /// Works towards a draft for the next write. Returns whether that write can leave now.
    fn prepare(self: Rc<Self>, cx: Cx) -> LocalFuture<Result<bool>>;

    /// Whether any draft of the transaction has vanished.
    fn is_gone(self: Rc<Self>, cx: Cx) -> LocalFuture<Result<bool>>;

    /// Ends a load with the draft that the user left. If there is none, it returns what to end it with.
    fn open(
        self: Rc<Self>,
        cx: Cx,
        due: Due,
        read: Result<RowData>,
    ) -> LocalFuture<Result<Option<Result<RowData>>>>;

    /// Takes in what has changed since the last call.
    fn follow(self: Rc<Self>, cx: &Cx, parts: &mut Parts);

    /// Whether a request would leave at once, with no other to wait for.
    fn is_free(&self) -> bool;

    /// Whether a draft that the page has no use for is yet to be discarded.
    fn is_tidying(&self) -> bool;

    /// The page is going. Only the drafts that hold no change go with it.
    fn leave(self: Rc<Self>, cx: &Cx);

    /// Another page has taken the drafts over.
    fn disown(&self);
}

pub(super) type Cx = Rc<Context>;

pub(super) struct Context {
    protocol: Protocol,
    link: Link,
    library: Library,
    keeper: Option<Rc<dyn Keeper>>,
    local: Option<Rc<dyn LocalDraft>>,
    stored: Option<Rc<dyn StoredDrafts>>,
    watcher: RefCell<Option<Rc<dyn Watcher>>>,
    parts: RefCell<Parts>,
    /// As it was last announced.
    summary: RefCell<Summary>,
    is_working: Cell<bool>,
    /// Counts the replies that have arrived.
    replies: Cell<u32>,
    bell: Bell,
}

impl Context {
    pub fn new(
        protocol: Protocol,
        link: Link,
        saving: Saving,
        cache: Option<SchemaCache>,
        keeper: Option<Rc<dyn Keeper>>,
        watcher: Option<Rc<dyn Watcher>>,
    ) -> Cx {
        let wire = protocol.wire();
        let catalog =
            Catalog::new(wire.outliner(), saving != Saving::Auto).closed(wire.reader().is_none());
        wire.given_schemas().into_iter().for_each(|schema| catalog.add(Arc::new(schema)));
        let saving = if protocol.has_drafts() { saving } else { Saving::Immediate };
        let long_polls = wire.drafts().and_then(Drafts::feed).is_some_and(|feed| feed.long_polls());
        let (local, stored) = (protocol.start_local_draft(), protocol.start_stored_drafts());
        let home = match (&local, &stored) {
            (Some(_), _) => Home::Journal,
            (_, Some(_)) => Home::Database,
            _ => Home::Memory,
        };
        let (summary, is_working, replies, bell) = Default::default();
        Rc::new(Self {
            library: Library::new(catalog, cache),
            watcher: RefCell::new(watcher),
            parts: RefCell::new(Parts::new(saving, long_polls, home)),
            protocol,
            link,
            keeper,
            local,
            stored,
            summary,
            is_working,
            replies,
            bell,
        })
    }

    /// The same service, with no page.
    pub fn detached(&self) -> Cx {
        self.beside(Saving::Auto, None)
    }

    /// The same service, with parts of its own.
    pub fn beside(&self, saving: Saving, watcher: Option<Rc<dyn Watcher>>) -> Cx {
        let cache = self.library.cache();
        let cx = Self::new(self.protocol.clone(), self.link.clone(), saving, cache, None, watcher);
        cx.library.catalog().learn_from(self.library.catalog());
        cx
    }

    pub fn wire(&self) -> &dyn Wire {
        self.protocol.wire()
    }

    pub fn drafts(&self) -> Result<&dyn Drafts> {
        let message = "workflows are not supported by this protocol: each edit saves at once";
        self.wire().drafts().ok_or_else(|| Error::new(ErrorKind::Unsupported, message))
    }

    pub fn succeeded(&self, reply: Result<Response>) -> Result<Response> {
        reply.and_then(|reply| {
            if reply.is_success() { Ok(reply) } else { Err(self.wire().read_failure(&reply)) }
        })
    }

    pub fn platform(&self) -> &dyn Platform {
        &**self.link.platform()
    }

    pub fn link(&self) -> &Link {
        &self.link
    }

    pub fn library(&self) -> &Library {
        &self.library
    }

    pub fn keeper(&self) -> Option<&dyn Keeper> {
        self.keeper.as_deref()
    }

    pub fn local(&self) -> Option<&Rc<dyn LocalDraft>> {
        self.local.as_ref()
    }

    pub fn stored(&self) -> Option<Rc<dyn StoredDrafts>> {
        self.stored.clone()
    }

    /// Whether reads may overlap. A stored draft is rows in a database, and keeps no count of its requests.
    #[inline(always)]
    pub fn reads_side_by_side(&self) -> bool {
        names_sap_draft() && self.stored.is_some()
    }

    pub fn effects(&self) -> Option<Follower> {
        self.protocol.effects()
    }

    pub fn bulk(&self) -> Option<Bulk> {
        self.protocol.bulk()
    }

    pub fn bell(&self) -> &Bell {
        &self.bell
    }

    pub fn spawn(&self, task: impl Future<Output = ()> + 'static) {
        self.platform().spawn(Box::pin(task));
    }

    #[inline(never)]
    fn parts_mut(&self) -> RefMut<'_, Parts> {
        self.parts.borrow_mut()
    }

    #[inline(never)]
    pub fn parts(&self) -> Ref<'_, Parts> {
        self.parts.borrow()
    }

    pub fn summary(&self) -> Ref<'_, Summary> {
        self.track(Topic::Status);
        self.summary.borrow()
    }

    pub fn track(&self, topic: Topic) {
        if let Some(watcher) = &*self.watcher.borrow() {
            watcher.read(topic);
        }
    }

    pub fn stop_watching(&self) {
        self.watcher.take();
    }

    pub fn is_working(&self) -> bool {
        self.is_working.get()
    }

    /// The driver has started a step, or has none left. The next update announces it.
    pub fn set_working(&self, is_working: bool) {
        self.is_working.set(is_working);
    }

    pub fn replies(&self) -> u32 {
        self.replies.get()
    }

    pub fn count_reply(&self) {
        self.replies.set(self.replies.get().wrapping_add(1));
    }

    /// The one way to change the parts. It announces what changed and wakes the tasks.
    pub fn update<T>(self: &Cx, change: impl FnOnce(&mut Parts) -> T) -> T {
        let result = change(&mut self.parts_mut());
        self.publish();
        result
    }

    fn publish(self: &Cx) {
        self.bell.ring();
        if self.parts().page.is_grouping() {
            return;
        }
        self.local.iter().for_each(|local| local.follow(self, &mut self.parts_mut()));
        self.stored().into_iter().for_each(|stored| stored.follow(self, &mut self.parts_mut()));
        let topics = self.settle(&mut self.parts_mut());
        self.keeper.iter().for_each(|keeper| keeper.follow(self));
        let watcher = self.watcher.borrow().clone();
        if let Some(watcher) = watcher.filter(|_| !topics.is_empty()) {
            watcher.changed(&topics);
        }
    }

    /// Follows up on a change, and returns what to announce.
    fn settle(&self, parts: &mut Parts) -> Vec<Topic> {
        retire_roots(parts, &|parts, root, record| {
            self.keeper.iter().for_each(|it| it.leave(parts, root, record))
        });
        parts.tidy();
        let recovery = self.keeper().map(Keeper::state).unwrap_or_default();
        let is_tidying = self.stored.as_ref().is_some_and(|stored| stored.is_tidying());
        let summary = Summary::of(parts, self.is_working.get() || is_tidying, recovery);
        if summary != *self.summary.borrow() {
            self.summary.replace(summary);
            parts.store.announce(Topic::Status);
        }
        if parts.board.show(parts.refusals(), &parts.store) {
            parts.store.announce(Topic::Prompts);
        }
        parts.store.take_changed()
    }

    /// Ends once the parts meet the condition.
    pub async fn until(&self, condition: &dyn Fn(&Parts) -> bool) {
        self.bell.until(&|| condition(&self.parts())).await;
    }

    /// Waits `ms` milliseconds, or less if the condition comes true.
    pub async fn rest(&self, ms: u64, condition: &dyn Fn(&Parts) -> bool) {
        unless(self.platform().sleep(ms), self.until(condition)).await;
    }
}
