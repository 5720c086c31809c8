//! Two actions of an order. `Raise` runs in the draft like an edit, and `Post` once on saved data.

use std::collections::BTreeSet;

use leptos_dataset_core::{ErrorKind, Operation};

use crate::{
    intent::{Act, is_removed},
    order::{Column, Id, POSTED},
    page::Page,
    server::{Answer, Call, Server},
    user::User,
    world::World,
};

/// Each `Post` has a number of its own as its parameter.
#[derive(Default)]
pub struct Posts {
    last: i64,
    arrived: BTreeSet<i64>,
    ran: BTreeSet<i64>,
    /// The page has said that these failed.
    denied: BTreeSet<i64>,
}

pub fn call(name: &str, order: Id, body: &str) -> Call {
    match name {
        "Raise" => Call::Raise(order),
        "Post" => {
            let number = body.trim_matches(|letter: char| !letter.is_ascii_digit());
            Call::Post { order, number: number.parse().unwrap() }
        }
        _ => panic!("the model server has no action {name}"),
    }
}

impl Server {
    pub fn post(&mut self, order: Id, number: i64) -> Answer {
        if self.setup.is_sap() && self.draft_of(order).is_some() {
            return Answer::Locked;
        }
        if number % 4 == 0 {
            return Answer::Refused(vec![(None, "The order can't be posted now.")]);
        }
        let mut copy = self.saved().only(&[order]);
        let score = copy.get(order, Column::Score).expect("order: an unsaved order was posted");
        copy.put(order, Column::Score, score + POSTED);
        self.save(copy);
        Answer::Done
    }
}

impl World {
    /// The server has just answered this `Post`.
    pub fn judge_post(&self, number: i64, answer: &Answer) {
        let mut posts = self.posts.borrow_mut();
        assert!(posts.arrived.insert(number), "at most once: Post {number} arrived again");
        if matches!(answer, Answer::Done) {
            assert!(!posts.denied.contains(&number), "actions: Post {number} ran after it failed");
            posts.ran.insert(number);
            self.intent.borrow_mut().is_behind = true;
        }
    }
}

impl Page {
    /// Whether the page says that it left a stored action out, since it may have run.
    pub fn warns_of_actions(&self) -> bool {
        self.engine.prompts().iter().any(|prompt| prompt.text().contains("may have run already"))
    }

    /// Whether the user has changed the order, other than by lines that came and went.
    fn has_changed(&self, order: Id) -> bool {
        let edits = self.edits();
        edits.iter().any(|edit| {
            edit.row == order || (edit.act == Act::Add(order) && !is_removed(&edits, edit.row))
        })
    }
}

impl User {
    pub fn invoke(&mut self) {
        let setup = self.world.setup;
        self.leave_editor();
        match setup.is_batch() || setup.is_immediate || self.world.chance(25) {
            true => self.post(),
            false => self.raise(),
        }
    }

    fn raise(&mut self) {
        let order = self.world.pick(&self.page.orders()).unwrap();
        self.record(self.page.name(order), Act::Raise);
        let (world, serial) = (self.world.clone(), self.world.intent.borrow().last);
        let raise = Operation::action("Raise").in_draft();
        let outcome = self.page.engine.invoke(self.page.either(order), raise);
        // One that the page reports as failed must never run.
        self.world.clock.spawn(Some(self.page.number), async move {
            if let Some(error) = outcome.await.err().filter(|it| it.kind() != ErrorKind::Cancelled)
            {
                world.trace(|| format!("RAISE failed: {error}"));
                let mut intent = world.intent.borrow_mut();
                intent.edits.retain(|edit| edit.serial != serial);
                intent.revision += 1;
            }
        });
    }

    fn post(&mut self) {
        let (world, page, saves) = (self.world.clone(), self.page.clone(), self.saves.clone());
        let order = world.pick(&page.orders()).unwrap();
        world.posts.borrow_mut().last += 1;
        let (number, revision) = (world.posts.borrow().last, world.intent.borrow().revision);
        world.trace(|| format!("USER posts {number}"));
        let is_settled = saves.get() == 0 && world.intent.borrow().sent.is_none();
        let is_dirty = !world.setup.is_immediate && is_settled && page.has_changed(page.id(order));
        let post = Operation::action("Post").on_saved_data().parameter("Number", number);
        let outcome = page.engine.invoke(order, post);
        self.world.clock.spawn(Some(page.number), async move {
            let outcome = outcome.await.map(drop);
            world.trace(|| format!("POSTED {number}: {outcome:?}"));
            let mut posts = world.posts.borrow_mut();
            let is_still = world.intent.borrow().revision == revision && saves.get() == 0;
            if is_dirty && is_still && world.intent.borrow().sent.is_none() {
                let is_refused = outcome.is_err() && !posts.arrived.contains(&number);
                assert!(is_refused, "actions: Post was sent with unsaved edits");
                world.count("actions refused for unsaved edits");
            }
            match outcome.map_err(|error| error.kind()) {
                Ok(()) => {
                    assert!(posts.ran.contains(&number), "actions: Post succeeded but never ran");
                    world.count("actions run on saved data");
                }
                Err(ErrorKind::OutcomeUnknown) => world.count("actions of unknown outcome"),
                Err(kind) => {
                    assert!(!posts.ran.contains(&number), "actions: Post ran but gave {kind:?}");
                    posts.denied.insert(number);
                }
            }
        });
    }
}
