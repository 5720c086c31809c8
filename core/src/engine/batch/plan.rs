//! What one Save has to write: the journal's net effect, less what the saved data already has.

use rustc_hash::FxHashSet;

use super::messages;
use crate::{
    board,
    engine::parts::Parts,
    journal::Journal,
    model::{
        edit::{Kind, Parcel},
        prompt::{RowId, UserPrompt},
        value::Value,
    },
    store::{Origin, Store},
};

pub(super) struct Change {
    pub parcel: Parcel,
    /// What is saved in place of each of its values.
    pub old: Vec<Value>,
    pub etag: Option<String>,
}

pub(super) struct Plan {
    /// The journal's last entry.
    pub last: u32,
    /// In the order in which they are sent.
    pub changes: Vec<Change>,
    /// New rows in which nothing was entered. They are not sent.
    pub blank: Vec<RowId>,
}

/// The new rows that hold a value, or lead to one that does.
fn filled_rows(parcels: &[Parcel], store: &Store) -> FxHashSet<RowId> {
    let is_filled = |it: &&Parcel| it.values.iter().any(|(_, value)| !value.same(&Value::Null));
    parcels.iter().filter(is_filled).flat_map(|parcel| store.lineage(parcel.row)).collect()
}

/// What the new rows still lack. A record that nobody has touched counts only if it is all there is.
pub(super) fn omissions(Parts { journal, store, .. }: &Parts) -> Vec<UserPrompt> {
    let parcels = journal.net_effect(store);
    let filled = filled_rows(&parcels, store);
    let is_untouched = |parcel: &Parcel| {
        let top = store.lineage(parcel.row).last().unwrap_or(parcel.row);
        store.origin(top) == Origin::New && !(filled.contains(&top) || parcel.kind.removes())
    };
    let (is_all, mut prompts) = (parcels.iter().all(is_untouched), Vec::new());
    for parcel in
        parcels.iter().filter(|it| it.kind == Kind::Create && (is_all || !is_untouched(it)))
    {
        let required = |field| board::required(store, parcel.row, field);
        prompts.extend(Journal::lacks(parcel, store).map(required));
    }
    if is_all && prompts.is_empty() {
        prompts.extend(parcels.first().map(|parcel| messages::empty(parcel.row, store)));
    }
    prompts
}

/// Owners go first, since a row's write may change its owner's ETag. A removal makes room for an
/// addition, and a record goes only once nothing refers to it.
fn turn(parcel: &Parcel, store: &Store) -> (usize, u8) {
    let depth = store.lineage(parcel.row).count();
    match parcel.kind {
        Kind::Delete if depth == 1 => (usize::MAX, 0),
        Kind::Delete => (depth, 0),
        Kind::Update | Kind::Call => (depth, 1),
        Kind::Unlink => (depth, 2),
        Kind::Create => (depth, 3),
    }
}

/// `present` are the rows that the saved data has. The error is why the edits can't be saved.
pub(super) fn make(
    Parts { journal, store, .. }: &mut Parts,
    present: &FxHashSet<RowId>,
) -> Result<Plan, Vec<UserPrompt>> {
    let mut parcels = journal.net_effect(store);
    parcels.sort_by_cached_key(|parcel| turn(parcel, store));
    let filled = filled_rows(&parcels, store);
    let is_in_new_record = |it: &Parcel| store.lineage(it.row).all(|row| !store.is_saved(row));
    let is_all_new = parcels.iter().all(is_in_new_record);
    let (mut changes, mut blank, mut prompts) = (Vec::new(), Vec::new(), Vec::new());
    for mut parcel in parcels {
        let row = parcel.row;
        let owner = store.owner(row).map(|(owner, _)| owner).filter(|it| store.is_saved(*it));
        let needed = if parcel.kind == Kind::Create { owner } else { Some(row) };
        match (parcel.kind, needed.filter(|row| !present.contains(row))) {
            (Kind::Create, _) if !filled.contains(&row) => blank.push(row),
            (Kind::Delete | Kind::Unlink, Some(_)) => {}
            (_, Some(gone)) => {
                // A row that was only unlinked comes back, so that the user can see what to give up.
                store
                    .lineage(row)
                    .collect::<Vec<_>>()
                    .into_iter()
                    .for_each(|it| journal.spare(it, store));
                let field = parcel
                    .values
                    .first()
                    .filter(|_| gone == row)
                    .map(|it| parcel.shape.table.field(it.0));
                prompts.push(messages::gone(gone, field.as_deref(), store));
            }
            (kind, _) => {
                if kind == Kind::Create {
                    parcel.values.retain(|(_, value)| !value.is_null());
                }
                // After a changed value, even an unchanged one has to overrule that one's rules.
                let is_saved = |(cell, value): &(_, &Value)| store.confirmed(*cell).same(value);
                let saved =
                    parcel.cells().take_while(|it| kind == Kind::Update && is_saved(it)).count();
                for (col, value) in parcel.values.drain(..saved) {
                    journal.rest_on((row, col), value, store);
                }
                if kind == Kind::Update {
                    // A restored record that turned out to be saved has its fixed values already.
                    let table = &parcel.shape.table;
                    parcel.values.retain(|(col, value)| {
                        !(table.field(*col).immutable && store.confirmed((row, *col)).same(value))
                    });
                }
                if kind != Kind::Update || !parcel.values.is_empty() {
                    let old =
                        parcel.cells().map(|(cell, _)| store.confirmed(cell).clone()).collect();
                    changes.push(Change { parcel, old, etag: store.etag(row) });
                }
            }
        }
    }
    if is_all_new && changes.is_empty() && prompts.is_empty() {
        prompts.extend(blank.first().map(|row| messages::empty(*row, store)));
    }
    if prompts.is_empty() {
        Ok(Plan { last: journal.last_id(), changes, blank })
    } else {
        Err(prompts)
    }
}
