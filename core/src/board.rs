//! The prompts that the page shows, and where each one goes.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::{
    model::{
        prompt::{PromptLevel, RowId, UserPrompt},
        schema::Field,
        shape::below,
        value::Key,
    },
    store::Store,
};

const REQUIRED: &str = "Required";

#[derive(Default)]
pub(crate) struct Board {
    /// The draft's, as of the last write.
    draft: Vec<UserPrompt>,
    /// They stand until the next edit is taken: a rejected commit's, or a refused removal's.
    notices: Vec<UserPrompt>,
    /// What the rows themselves say, as they were last read.
    states: Vec<UserPrompt>,
    /// Of stored edits that could not be restored. They show until Save or Discard.
    losses: Vec<UserPrompt>,
    /// What a commit said, on its way to the step that sent it.
    committed: Vec<UserPrompt>,
    shown: Rc<[UserPrompt]>,
}

impl Board {
    pub fn of_draft(&self) -> Vec<UserPrompt> {
        self.draft.clone()
    }

    pub fn set_draft(&mut self, prompts: Vec<UserPrompt>) {
        self.draft = prompts;
    }

    pub fn set_states(&mut self, prompts: Vec<UserPrompt>) {
        self.states = prompts;
    }

    pub fn set_committed(&mut self, prompts: Vec<UserPrompt>) {
        self.committed = prompts;
    }

    pub fn take_committed(&mut self) -> Vec<UserPrompt> {
        std::mem::take(&mut self.committed)
    }

    pub fn set_notices(&mut self, prompts: Vec<UserPrompt>) {
        self.notices = prompts;
    }

    /// Drops the notices that an edit may have answered.
    pub fn retain_notices(&mut self, stands: &dyn Fn(&UserPrompt) -> bool) {
        self.notices.retain(stands);
    }

    pub fn add_loss(&mut self, text: String) {
        self.losses.push(UserPrompt::new(PromptLevel::Warning, text));
    }

    pub fn clear(&mut self) {
        (self.draft, self.notices, self.losses) = Default::default();
    }

    /// Ties the prompts about rows that were not loaded to those that are now. Returns every row
    /// that a prompt is tied to.
    pub fn place_again(&mut self, store: &Store) -> Vec<RowId> {
        let all = self.draft.iter_mut().chain(&mut self.notices).chain(&mut self.states);
        let row = |prompt: &mut UserPrompt| {
            if prompt.row.is_none() && prompt.entity.is_some() {
                *prompt = place(prompt.clone(), store);
            }
            prompt.row
        };
        all.filter_map(row).collect()
    }

    pub fn shown(&self) -> Rc<[UserPrompt]> {
        self.shown.clone()
    }

    /// Shows invalid input, then `refusals`, then the server's own. Returns whether anything changed.
    pub fn show(&mut self, refusals: Vec<UserPrompt>, store: &Store) -> bool {
        let server =
            self.notices.iter().chain(&self.draft).chain(&self.states).chain(&self.losses).cloned();
        let mut prompts = invalid_input(true, store);
        prompts.extend(refusals.into_iter().chain(server));
        let mut seen = FxHashSet::default();
        prompts.retain(|prompt| {
            let is_new = seen.insert((prompt.row, prompt.source_name.clone(), prompt.text.clone()));
            is_new && prompt.row.is_none_or(|row| !store.is_hidden(row))
        });
        let differs = *prompts != *self.shown;
        if differs {
            self.shown = prompts.into();
        }
        differs
    }
}

pub(crate) fn invalid_input(only_flagged: bool, store: &Store) -> Vec<UserPrompt> {
    let typed = store.all_typed().iter().filter(|(_, typed)| typed.flagged || !only_flagged);
    let prompts = typed.filter_map(|((row, col), typed)| {
        let prompt = UserPrompt::error(typed.meaning.as_ref().err()?);
        let prompt = UserPrompt { kind: "InvalidInput".into(), ..prompt };
        Some(place_on(prompt, *row, Some(&typed.shape.table.field(*col)), store))
    });
    prompts.collect()
}

pub(crate) fn required(store: &Store, row: RowId, field: &Field) -> UserPrompt {
    let prompt = UserPrompt { kind: REQUIRED.into(), ..UserPrompt::error("A value is required.") };
    place_on(prompt, row, Some(field), store)
}

/// Whether the prompt asked for a value that has since been given.
pub(crate) fn is_met(prompt: &UserPrompt, store: &Store) -> bool {
    let cell = |id| Some((id, store.shape(id)?.table.find(&prompt.source_name)?.0));
    prompt.kind == REQUIRED
        && prompt.row.and_then(cell).is_some_and(|it| !store.shown(it).is_null())
}

/// Ties a server's prompt to the row that it names. Rows of two sets can share a key.
pub(crate) fn place(prompt: UserPrompt, store: &Store) -> UserPrompt {
    let Some(key) = prompt.entity.as_deref().map(Key::from_literal) else { return prompt };
    let rank = |id: &RowId| {
        (field_named(*id, &prompt.source_name, store).is_none(), store.owner(*id).is_some())
    };
    match store.with_key(&key).min_by_key(rank) {
        Some(row) => place_on(UserPrompt { entity: None, ..prompt }, row, None, store),
        None => prompt,
    }
}

pub(crate) fn place_all(prompts: Vec<UserPrompt>, store: &Store) -> Vec<UserPrompt> {
    prompts.into_iter().map(|prompt| place(prompt, store)).collect()
}

/// Ties a prompt to the row that was written, unless it names another, and to `field` if it names none.
pub(crate) fn place_on(
    mut prompt: UserPrompt,
    row: RowId,
    field: Option<&Field>,
    store: &Store,
) -> UserPrompt {
    let key = store.key(row).map(|key| key.to_string());
    if prompt.entity.is_some() && prompt.entity != key && store.is_live(row) {
        return place(prompt, store);
    }
    let named = field_named(row, &prompt.source_name, store).or(field.map(|it| it.name.clone()));
    (prompt.row, prompt.entity) = (Some(row), key);
    prompt.source_name = named.unwrap_or(prompt.source_name);
    prompt
}

/// Ties a prompt to `row`, or to the row beneath it that it names.
pub(crate) fn place_at(prompt: UserPrompt, row: RowId, store: &Store) -> UserPrompt {
    let Some(key) = prompt.entity.as_deref().map(Key::from_literal) else {
        return place_on(prompt, row, None, store);
    };
    let placed = place(prompt, store);
    // A contained row's key lacks its ancestors' there.
    let is_named = |id: &RowId| {
        let own = store.shape(*id).and_then(|shape| key.own(&shape.table.schema).ok());
        own.zip(store.key(*id)).is_some_and(|(own, known)| own.as_literal() == known.last_step())
    };
    match placed.row.or_else(|| store.reach(vec![row]).into_iter().find(is_named)) {
        Some(row) if placed.row.is_none() => {
            place_on(UserPrompt { entity: None, ..placed }, row, None, store)
        }
        _ => placed,
    }
}

/// Places the prompts of an action of `row`, whose targets start with its `binding` parameter.
pub(crate) fn place_called(
    prompts: Vec<UserPrompt>,
    binding: &str,
    row: RowId,
    store: &Store,
) -> Vec<UserPrompt> {
    let place = |mut prompt: UserPrompt| {
        let name = prompt.source_name.trim_start_matches("$Parameter.");
        let name = if name == binding { "" } else { below(name, binding).unwrap_or(name) };
        prompt.source_name = name.into();
        if prompt.source_name.is_empty() && prompt.entity.is_none() {
            prompt
        } else {
            place_at(prompt, row, store)
        }
    };
    prompts.into_iter().map(place).collect()
}

/// A foreign key stands for its reference.
fn field_named(row: RowId, name: &str, store: &Store) -> Option<String> {
    let schema = &store.shape(row)?.table.schema;
    let reference =
        schema.fields().find(|it| it.foreign_key.iter().any(|(local, _)| local == name));
    reference.or_else(|| schema.field(name)).map(|field| field.name.clone())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{model::samples::*, store::Layer};

    #[test]
    fn a_prompt_shows_once_at_the_row_that_it_names_while_that_row_shows() {
        let (mut store, shape, mut board) = (Store::default(), order_shape(), Board::default());
        let id = store.apply(&shape, order(&shape, 1, &[10]), Layer::Saved);
        let line = store.children((id, LINES))[0];
        let prompt = UserPrompt { entity: Some("10".into()), ..UserPrompt::error("No.") };
        board.set_draft(place_all(vec![prompt.clone(), prompt], &store));
        assert!(board.show(Vec::new(), &store) && !board.show(Vec::new(), &store));
        assert_eq!(board.shown().iter().map(UserPrompt::row).collect::<Vec<_>>(), [Some(line)]);
        store.set_standing(line, true, true);
        assert!(board.show(Vec::new(), &store) && board.shown().is_empty());
    }
}
