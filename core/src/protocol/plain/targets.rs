//! Finds the row that an error's `target` names, which is relative to the request.

use crate::{
    model::value::Key,
    odata::{literal::split_unquoted, url},
    protocol::Write,
};

/// The key of the row at `Lines(2)` or `Orders(1)/Lines(2)`. A contained row's has its ancestors' too.
pub(super) fn record_at(write: &Write, path: &str) -> Option<Key> {
    contained(write, &url::decode(path)).or_else(|| url::key_in(path))
}

fn contained(write: &Write, path: &str) -> Option<Key> {
    let (mut names, mut keys) = (String::new(), Vec::new());
    for step in split_unquoted(path.trim_start_matches('/'), b'/') {
        let (name, key) = step.split_once('(').unwrap_or((step, ")"));
        names += &format!("/{name}");
        keys.extend(key.strip_suffix(')').filter(|_| !name.contains('.')));
    }
    // The path may start at the written row, at any of its ancestors, or at the service root.
    let (own, mut start) = (&write.shape.table.schema, Some(&*write.shape.table.schema.set));
    let depth = loop {
        let set = format!("{}{names}", start.unwrap_or(""));
        let set = set.trim_start_matches('/');
        let is_above = own.set.strip_prefix(set).is_some_and(|rest| rest.starts_with('/'));
        match write.shape.find_table(set) {
            Some(table) => break usize::from(table.schema.depth),
            None if is_above => {
                break set.split('/').skip(1).filter(|it| !it.contains('.')).count();
            }
            None => start = start?.rsplit_once('/').map(|(above, _)| above),
        }
    };
    let mut steps = split_unquoted(write.nearest_key()?.as_literal(), b'/');
    steps.truncate((depth + 1).checked_sub(keys.len())?);
    steps.extend(keys);
    Some(Key::from_literal(&steps.join("/")))
}
