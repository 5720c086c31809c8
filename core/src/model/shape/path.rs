//! Dotted paths, and what to say of a wrong one.

use crate::{
    error::{Error, ErrorKind},
    model::schema::EntitySchema,
};

/// The rest of `path` after `parent` and a dot.
pub(crate) fn below<'a>(path: &'a str, parent: &str) -> Option<&'a str> {
    path.strip_prefix(parent)?.strip_prefix('.')
}

pub(super) fn no_such_field(schema: &EntitySchema, path: &str) -> Error {
    let hint = suggestion(path, schema.fields().map(|field| field.name.clone()).collect());
    Error::new(ErrorKind::Path, format!("{} has no field `{path}`{hint}", schema.set))
}

/// Names the candidate that takes the fewest edits to reach.
pub(crate) fn suggestion(wrong: &str, candidates: Vec<String>) -> String {
    let distance = |candidate: &String| {
        let mut costs: Vec<usize> = (0..=wrong.len()).collect();
        for letter in candidate.bytes() {
            let mut diagonal = costs[0];
            costs[0] += 1;
            for (at, other) in wrong.bytes().enumerate() {
                let replaced = diagonal + usize::from(!letter.eq_ignore_ascii_case(&other));
                diagonal = costs[at + 1];
                costs[at + 1] = replaced.min(diagonal + 1).min(costs[at] + 1);
            }
        }
        costs[wrong.len()]
    };
    let nearest = candidates.into_iter().min_by_key(distance);
    nearest.map(|nearest| format!("; the nearest is `{nearest}`")).unwrap_or_default()
}
