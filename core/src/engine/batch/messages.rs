//! What the user is told of a Save, and where.

use super::sent::Sent;
use crate::{
    board::{place, place_on},
    error::{Error, ErrorKind},
    model::{
        edit::{Kind, Parcel},
        prompt::{PromptLevel, RowId, UserPrompt},
        schema::Field,
        value::Value,
    },
    protocol::batch::Refusal,
    store::Store,
};

/// How many stored changes a message lists.
const LISTED: usize = 10;

/// A prompt at a row that does not show would not show either.
pub(super) fn at(row: RowId, prompt: UserPrompt, store: &Store) -> UserPrompt {
    if store.is_hidden(row) { prompt } else { place_on(prompt, row, None, store) }
}

fn about(row: RowId, level: PromptLevel, kind: &str, text: &str, store: &Store) -> UserPrompt {
    at(row, UserPrompt { kind: kind.into(), ..UserPrompt::new(level, text) }, store)
}

pub(super) fn empty(row: RowId, store: &Store) -> UserPrompt {
    about(
        row,
        PromptLevel::Error,
        "Empty",
        "Nothing was entered, so there is nothing to save.",
        store,
    )
}

pub(super) fn gone(row: RowId, field: Option<&Field>, store: &Store) -> UserPrompt {
    let text = "Someone else removed this record, so its changes can't be saved.";
    place_on(UserPrompt { kind: "Gone".into(), ..UserPrompt::error(text) }, row, field, store)
}

pub(super) fn needs_two_saves() -> Error {
    let text = "this service can't make a record and its rows in one save; remove the rows, save \
                the record, and then add them";
    Error::new(ErrorKind::Unsupported, text)
}

pub(super) fn changed(row: RowId, store: &Store) -> UserPrompt {
    let text = "Someone else changed this record, so it was not removed.";
    about(row, PromptLevel::Error, "NotRemoved", text, store)
}

pub(super) fn unsure(row: RowId, store: &Store) -> UserPrompt {
    let text =
        "An earlier save may have stored this record already. Check before you save it again.";
    about(row, PromptLevel::Warning, "MaybeSaved", text, store)
}

pub(super) fn left_out(row: RowId, store: &Store) -> UserPrompt {
    let text = "The server stored the other changes, but not this row. Save again to add it.";
    about(row, PromptLevel::Error, "PartlySaved", text, store)
}

pub(super) fn replaced(
    row: RowId,
    field: &Field,
    entered: &Value,
    saved: &Value,
    store: &Store,
) -> UserPrompt {
    let text = format!("The server has `{saved}` in place of the `{entered}` that was entered.");
    let prompt =
        UserPrompt { kind: "Replaced".into(), ..UserPrompt::new(PromptLevel::Warning, text) };
    place_on(prompt, row, Some(field), store)
}

pub(super) fn no_batch() -> Error {
    let text = "the service says that it has no $batch: use `Plain`, which saves each edit at once";
    Error::new(ErrorKind::Unsupported, text)
}

pub(super) fn too_many(requests: usize, limit: usize) -> Error {
    let text = format!(
        "these changes need {requests} requests, and the service takes at most {limit} in one \
         save; undo some of them, and save them afterwards"
    );
    Error::new(ErrorKind::Limit, text)
}

fn describe(Parcel { row, shape, kind, values, .. }: &Parcel, store: &Store) -> String {
    let (table, owner) = (&shape.table, store.owner(*row));
    let title = table.schema.title.as_ref().and_then(|name| table.find(name));
    let title =
        title.map(|(col, _)| store.shown((*row, col)).to_string()).filter(|it| !it.is_empty());
    let position = store.position(*row);
    let list =
        owner.and_then(|(owner, col)| Some(store.shape(owner)?.table.field(col).label.clone()));
    let name = match (position, title) {
        (Some(at), _) => format!("row {}", at + 1),
        (_, Some(title)) => title,
        _ => store.key(*row).map(|key| key.to_string()).unwrap_or_default(),
    };
    let what = match kind {
        Kind::Create => "added".into(),
        Kind::Delete | Kind::Unlink => "removed".into(),
        Kind::Update | Kind::Call => {
            values.iter().map(|it| table.field(it.0).label.clone()).collect::<Vec<_>>().join(", ")
        }
    };
    format!("{} {name} ({what})", list.unwrap_or_else(|| table.schema.label.clone()))
}

fn list(changes: &[&Parcel], store: &Store) -> String {
    let mut list: Vec<_> = changes.iter().take(LISTED).map(|it| describe(it, store)).collect();
    list.extend((changes.len() > LISTED).then(|| format!("and {} more", changes.len() - LISTED)));
    list.join("; ")
}

pub(super) fn maybe_stored(changes: &[&Parcel], store: &Store) -> String {
    format!(
        "The save failed, but the server may have stored some of this: {}.",
        list(changes, store)
    )
}

pub(super) fn partly_saved(stored: &[&Parcel], store: &Store) -> UserPrompt {
    let text = format!(
        "The save failed, but the server did not undo all of it. These changes are stored: {}. \
         The others are kept here, unsaved.",
        list(stored, store)
    );
    UserPrompt { kind: "PartlySaved".into(), ..UserPrompt::new(PromptLevel::Warning, text) }
}

/// The row and field that a target such as `Lines/0/Quantity` names among a request's nested rows.
fn nested_target(
    sent: &Sent,
    request: usize,
    target: &str,
    store: &Store,
) -> Option<(RowId, String)> {
    let carrier = sent.carriers.get(request)?;
    let top = sent.plan.changes[carrier.change].parcel.row;
    let mut steps = target.split(['.', '[', ']']).filter(|step| !step.is_empty()).peekable();
    let (col, _) = store.shape(top)?.table.find(steps.next()?)?;
    let rows = carrier.nested.iter().map(|at| sent.plan.changes[*at].parcel.row);
    let rows: Vec<_> = rows.filter(|row| store.owner(*row) == Some((top, col))).collect();
    let index = steps.next_if(|step| step.parse::<usize>().is_ok()).and_then(|it| it.parse().ok());
    let row = rows.get(index.or((rows.len() == 1).then_some(0))?)?;
    Some((*row, steps.collect::<Vec<_>>().join(".")))
}

/// The server's messages, each as near to its cause as the reply says.
pub(super) fn of_refusal(sent: &Sent, refusal: &Refusal, store: &Store) -> Vec<UserPrompt> {
    let mut prompts = refusal.error.prompts().to_vec();
    if !prompts.iter().any(UserPrompt::is_error) {
        prompts.push(UserPrompt::error(refusal.error.message()));
    }
    let put = |prompt: UserPrompt| {
        let named = refusal.blamed.iter().find(|(text, _)| *text == prompt.text).map(|it| it.1);
        let keyed = place(prompt.clone(), store);
        let removes =
            |at| sent.change_of(at).is_some_and(|it| sent.plan.changes[it].parcel.kind.removes());
        let is_meant =
            |at: &usize| refusal.is_named || !prompt.source_name.is_empty() || removes(*at);
        let culprit = refusal.culprit.filter(is_meant);
        let carrier = named.or(culprit).and_then(|at| Some((at, sent.carriers.get(at)?)));
        let Some((request, carrier)) = carrier.filter(|_| keyed.row.is_none()) else {
            return if keyed.row.is_some_and(|row| store.is_hidden(row)) { prompt } else { keyed };
        };
        if let Some((row, source_name)) = nested_target(sent, request, &prompt.source_name, store) {
            return at(row, UserPrompt { source_name, ..prompt }, store);
        }
        // In a request for several rows, only a field of the first tells that it is meant.
        let is_own = prompt.entity.is_none()
            && carrier.write.shape.table.schema.field(&prompt.source_name).is_some();
        match carrier.nested.is_empty() || is_own {
            true => at(sent.plan.changes[carrier.change].parcel.row, prompt, store),
            false => prompt,
        }
    };
    prompts.into_iter().map(put).collect()
}
