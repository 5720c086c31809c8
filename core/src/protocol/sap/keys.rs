//! A row's key in the store, and its keys in the draft and outside.
//!
//! The store's has neither `IsActiveEntity` nor `DraftUUID`. Only a draft row that has yet to be
//! numbered keeps its `DraftUUID`, since nothing else tells it from the next.

use uuid::Uuid;

use crate::{
    error::Result,
    model::{
        schema::{DRAFT_UUID, EntitySchema, IS_ACTIVE},
        value::{Key, Value},
    },
    odata::literal::split_unquoted,
};

fn part<'a>(key: &'a str, name: &str) -> Option<&'a str> {
    split_unquoted(key, b',')
        .into_iter()
        .find_map(|part| part.strip_prefix(name)?.strip_prefix('='))
}

/// The `DraftUUID` in a key, unless it is that of an active row.
pub(crate) fn uuid_in(key: &str) -> Option<Uuid> {
    Uuid::try_parse(part(key, DRAFT_UUID)?).ok().filter(|uuid| !uuid.is_nil())
}

/// Whether the key names one of the twins.
pub(crate) fn is_wire(key: &str) -> bool {
    part(key, IS_ACTIVE).is_some()
}

fn is_initial(value: &Value) -> bool {
    value.to_string().bytes().all(|byte| matches!(byte, b'0' | b'-'))
}

/// `Name=literal,…` of a key in the store's spelling, with no part that tells the twins apart.
fn named(schema: &EntitySchema, key: &str) -> String {
    let is_own = |part: &&str| !part.starts_with("DraftUUID=");
    match (&schema.key[..], uuid_in(key)) {
        ([name], None) => format!("{name}={key}"),
        _ => split_unquoted(key, b',').into_iter().filter(is_own).collect::<Vec<_>>().join(","),
    }
}

pub(super) fn spell(schema: &EntitySchema, key: &Key) -> Result<Key> {
    let values = key.values(schema)?;
    let plain = Key::from_values(schema, &values)?;
    Ok(match uuid_in(key.last_step()).filter(|_| values.iter().any(is_initial)) {
        Some(uuid) => with_uuid(schema, &plain, &uuid.to_string()),
        None => plain,
    })
}

pub(super) fn with_uuid(schema: &EntitySchema, key: &Key, uuid: &str) -> Key {
    Key::from_literal(&format!("{},{DRAFT_UUID}={uuid}", named(schema, key.as_literal())))
}

/// The key of the active row or, with the `DraftUUID` that it may need, of the draft.
pub(crate) fn on_wire(schema: &EntitySchema, key: &str, draft: Option<&str>) -> Key {
    let mut text = named(schema, key);
    if schema.drafting.as_ref().is_some_and(|drafting| drafting.has_uuid) {
        let uuid = draft.and_then(|given| uuid_in(key).or(Uuid::try_parse(given).ok()));
        text += &format!(",{DRAFT_UUID}={}", uuid.unwrap_or_default());
    }
    Key::from_literal(&format!("{text},{IS_ACTIVE}={}", draft.is_none()))
}

/// The `$filter` that finds a record's draft, whatever its `DraftUUID`.
pub(crate) fn draft_filter(schema: &EntitySchema, key: &Key) -> String {
    let named = named(schema, key.as_literal());
    let conditions = split_unquoted(&named, b',')
        .into_iter()
        .map(|part| part.replacen('=', " eq ", 1) + " and ");
    conditions.collect::<String>() + "IsActiveEntity eq false"
}
