//! What the user expects of a page on which no rule runs before Save.

use std::collections::BTreeMap;

use leptos_dataset_core::UserPrompt;

use super::Write;
use crate::{
    intent::{Act, Commit, Edit, entered, is_removed},
    order::{Id, Orders, RIVAL_VALUES, Row},
    page::Page,
    server::OUTDATED,
    user::User,
    world::World,
};

impl World {
    /// The edits as the server is to meet them. A batch has only the last of each cell.
    pub fn net(&self, edits: &[Edit]) -> Vec<Edit> {
        let is_replaced = |at: usize, edit: &Edit| {
            let is_same_cell =
                |later: &Edit| (later.row, later.column()) == (edit.row, edit.column());
            self.setup.is_batch()
                && edit.column().is_some()
                && edits[at + 1..].iter().any(is_same_cell)
        };
        edits
            .iter()
            .enumerate()
            .filter(|(at, edit)| !is_replaced(*at, edit))
            .map(|it| *it.1)
            .collect()
    }

    /// The commit, less the edits that left a cell as it was read, and that the rival or a later Save has changed since.
    pub fn without_idle_edits(&self, mut commit: Commit, writes: &[Write]) -> Commit {
        let server = self.server();
        for ((row, column), value) in entered(&commit.edits) {
            let sent_over = server.history.get(commit.version).and_then(|it| it.get(row, column));
            let is_overtaken =
                |now| now >= RIVAL_VALUES || (now != value && sent_over == Some(value));
            let is_idle = writes.iter().all(|write| {
                write.call.row() != Some(row) || write.call.values().iter().all(|it| it.0 != column)
            }) && server.saved().get(row, column).is_none_or(is_overtaken)
                && server.history.iter().any(|old| old.get(row, column) == Some(value));
            commit
                .edits
                .retain(|edit| !(is_idle && (edit.row, edit.column()) == (row, Some(column))));
        }
        commit
    }

    /// The commit, with the keys that the server gave to the rows that it `made`.
    pub fn with_keys(&self, mut commit: Commit, made: &[Id]) -> Commit {
        if self.setup.client_keys {
            return commit;
        }
        let (saved, mut keys, mut made) =
            (self.server().saved().clone(), BTreeMap::new(), made.to_vec());
        keys.extend(commit.created.zip(made.iter().copied().find(|row| saved.is_order(*row))));
        for edit in commit
            .edits
            .iter()
            .filter(|it| !is_removed(&commit.edits, it.row) && !saved.has(it.row))
        {
            let Act::Add(order) = edit.act else { continue };
            let order = *keys.get(&order).unwrap_or(&order);
            let at =
                made.iter().position(|row| *row != order && saved.order_of(*row) == Some(order));
            keys.insert(
                edit.row,
                made.remove(at.expect("no edit is lost: a new line was not sent")),
            );
        }
        let key = |name| *keys.get(&name).unwrap_or(&name);
        commit.edits = commit.edits.iter().map(|edit| edit.renamed(key)).collect();
        commit.created = commit.created.map(key);
        commit.keys.extend(keys);
        commit
    }
}

impl Page {
    /// Takes note of the edits that the page has dropped, and has said so: the adding of a line
    /// that is saved, and the removal of one that someone else changed.
    pub fn note_batch(&self) {
        let (mut saved, mut spared) = (Vec::new(), Vec::new());
        for (row, name) in self.added.borrow().iter() {
            let is_saved = self.engine.row_id(*row).is_some() && !self.engine.is_new(*row);
            saved.extend(is_saved.then_some(*name));
        }
        let spares = |it: &&UserPrompt| it.kind() == "NotRemoved" || it.text() == OUTDATED.1;
        for prompt in self.engine.prompts().iter().filter(spares) {
            spared.extend(prompt.row().and_then(|row| self.row(row)).map(|row| self.name(row)));
        }
        let mut intent = self.world.intent.borrow_mut();
        intent.edits.retain(|edit| !(edit.is_add() && saved.contains(&edit.row)));
        if intent
            .edits
            .extract_if(.., |it| it.act == Act::Remove && spared.contains(&it.row))
            .count()
            > 0
        {
            self.world.count("removals of changed lines taken back");
            intent.undone.clear();
        }
    }

    /// Whether the page asks the user to look for a row that may be saved.
    pub fn asks_to_check(&self) -> bool {
        self.engine.prompts().iter().any(|prompt| prompt.kind() == "MaybeSaved")
    }
}

impl User {
    /// At rest, the screen is what is saved with the user's values on top, and nothing computed from them.
    pub fn check_batch_at_rest(&self, screen: &Orders, edits: &[Edit]) {
        let mut meant = self.page.its_part(self.world.server().saved());
        for edit in edits {
            match edit.act {
                Act::Set(column, value) => meant.put(edit.row, column, value),
                Act::Add(order) => _ = meant.0.insert(edit.row, Row { order, cells: [0; 10] }),
                Act::Raise => unreachable!("a batch has no draft to run an action in"),
                Act::Remove => _ = meant.0.remove(&edit.row),
            }
        }
        assert!(
            *screen == meant,
            "convergence: the screen is not what the edits mean\n {screen:?}\n {meant:?}"
        );
        self.world.count("screens compared with the saved data");
    }
}
