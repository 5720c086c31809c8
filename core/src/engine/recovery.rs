//! Has the journal stored as it changes, and puts a stored one back.

use std::{
    cell::{Cell, RefCell},
    rc::{Rc, Weak},
};

use super::{
    context::{Cx, Keeper},
    input::append,
    page::Saving,
    parts::Parts,
};
use crate::{
    error::{Error, ErrorKind},
    journal::{RecoveryState, Restored, Shelf},
    link::Link,
    model::{edit::Op, prompt::RowId},
    platform::{Platform, Storage},
    store::{Origin, RootId},
};

/// Where to keep the journal, and the user that it belongs to.
pub struct Recovery {
    storage: Rc<dyn Storage>,
    user: String,
    start: fn(Self, &Link, &str) -> Rc<dyn Keeper>,
}

impl Recovery {
    /// Keeps this user's journal in `storage`.
    pub fn new(storage: Rc<dyn Storage>, user: String) -> Self {
        let start = |Self { storage, user, .. }, link: &Link, tenant: &str| -> Rc<dyn Keeper> {
            let shelf =
                RefCell::new(Shelf::new(storage.clone(), &(link.service() + tenant), &user));
            let (platform, is_scheduled) = (link.platform().clone(), Cell::new(false));
            Rc::new_cyclic(|me| Clerk { me: me.clone(), storage, platform, shelf, is_scheduled })
        };
        Self { storage, user, start }
    }

    pub(super) fn start(self, link: &Link, tenant: &str) -> Rc<dyn Keeper> {
        (self.start)(self, link, tenant)
    }
}

struct Clerk {
    me: Weak<Self>,
    storage: Rc<dyn Storage>,
    platform: Rc<dyn Platform>,
    shelf: RefCell<Shelf>,
    is_scheduled: Cell<bool>,
}

impl Clerk {
    fn keep(&self, Parts { journal, store, roots, draft, .. }: &mut Parts) {
        let mut shelf = self.shelf.borrow_mut();
        if shelf.is_behind(journal, store) {
            shelf.keep(journal, store, &roots.rows(), draft.is_active(), self.platform.now());
        }
    }
}

impl Keeper for Clerk {
    fn state(&self) -> RecoveryState {
        self.shelf.borrow().state()
    }

    fn follow(&self, cx: &Cx) {
        let is_behind = self.shelf.borrow().is_behind(&cx.parts().journal, &cx.parts().store);
        if is_behind && !self.is_scheduled.replace(true) {
            let task = cx.clone();
            cx.spawn(async move { task.keeper().into_iter().for_each(|it| it.catch_up(&task)) });
        }
    }

    fn catch_up(&self, cx: &Cx) {
        self.is_scheduled.set(false);
        cx.update(|parts| self.keep(parts));
    }

    fn leave(&self, parts: &mut Parts, root: RootId, record: Option<RowId>) {
        self.keep(parts);
        let mut shelf = self.shelf.borrow_mut();
        shelf.withdraw(root);
        record.into_iter().for_each(|record| shelf.leave(record));
    }

    fn was_taken(&self) -> bool {
        self.shelf.borrow().was_taken()
    }

    fn look_for_offers(&self, cx: &Cx, root: RootId) {
        let (task, Some(me)) = (cx.clone(), self.me.upgrade()) else { return };
        cx.spawn(async move {
            let live = me.storage.live_writers().await;
            task.update(|parts| {
                let record = parts.roots.node(root).0;
                record.into_iter().for_each(|it| {
                    me.shelf.borrow_mut().find_offers(root, it, &live, &parts.store);
                    if parts.journal.is_resumed(it) {
                        me.shelf.borrow_mut().drop_kept(root);
                    }
                });
            });
        });
    }

    fn answer_offers(&self, cx: &Cx, restores: bool) {
        let offers = self.shelf.borrow_mut().take_offers();
        cx.update(|parts| {
            for (root, keys) in offers.iter().filter(|_| restores) {
                let (Some(row), Some(shape)) = parts.roots.node(*root) else { continue };
                if let Some((was_staged, items)) = self.shelf.borrow().open(
                    keys,
                    (row, shape),
                    parts.journal.is_resumed(row),
                    &mut parts.store,
                ) {
                    restore(parts, row, was_staged, items);
                }
            }
            // The old slot goes only once the new one is written.
            self.keep(parts);
            let shelf = self.shelf.borrow();
            offers
                .iter()
                .filter(|_| !restores || shelf.is_working())
                .for_each(|(_, keys)| shelf.remove(keys));
        });
    }
}

fn restore(parts: &mut Parts, record: RowId, was_staged: bool, items: Vec<Restored>) {
    // Edits that waited for Save must not save by themselves.
    if was_staged && parts.page.saving() != Saving::Immediate {
        parts.draft.activate(None);
    }
    let mut added = vec![record];
    for item in items {
        match item {
            Restored::Edit(edit, starts_step) => {
                if starts_step {
                    parts.journal.begin_step();
                }
                match &edit.op {
                    Op::Add => added.push(edit.row),
                    _ if !parts.store.is_hidden(edit.row) => {}
                    Op::Remove if !parts.store.is_saved(edit.row) => {}
                    Op::Remove | Op::Unlink | Op::Call(_) => continue,
                    Op::Set(_, value) => {
                        parts.board.add_loss(in_removed_row(&value.to_string()));
                        continue;
                    }
                }
                append(parts, edit);
            }
            Restored::Text(cell, typed) if parts.store.is_hidden(cell.0) => {
                parts.board.add_loss(in_removed_row(&typed.text))
            }
            Restored::Text(cell, typed) => parts.store.put_typed(cell, typed),
            Restored::Lost(text) => parts.board.add_loss(text),
        }
    }
    // With its key, a second create is refused rather than doubled. With none, only the user can tell.
    for row in added.into_iter().filter(|_| !parts.draft.is_active()) {
        if parts.store.origin(row) == Origin::Doubted && parts.store.key(row).is_none() {
            let unknown = Error::new(ErrorKind::OutcomeUnknown, "a new record may have been saved");
            parts.journal.give_up_on(row, &unknown, &mut parts.store);
            parts.saves.set_unknown(Some(unknown));
        }
    }
    // Rows outside the window have come back as bare keys.
    if parts.store.has_pages() {
        parts.reload();
    }
    // That would also end the draft that another record has resumed.
    if !parts.journal.has_resumed() {
        parts.rebuild();
    }
}

fn in_removed_row(input: &str) -> String {
    format!("This change is to a removed row and was not restored: {input}")
}
