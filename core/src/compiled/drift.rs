//! What a service has changed that would break a page built from a copy of its metadata.
//!
//! Labels, and whatever the service has only added or loosened, are passed over.

use super::Model;
use crate::model::schema::{EntitySchema, Field, FilterKind};

impl Model {
    /// One sentence for each way in which `live` no longer fits this model.
    pub fn differences(&self, live: &Self) -> Vec<String> {
        let mut found = Vec::new();
        for old in &self.tables[..self.whole] {
            match live.find(&old.set).filter(|at| *at < live.whole) {
                Some(at) => found.extend(of_set(old, &live.tables[at])),
                None => found.push(format!("{} is gone", old.set)),
            }
        }
        found
    }
}

fn must_be_given(field: &Field) -> bool {
    field.required && !(field.read_only || field.has_default)
}

fn of_set(old: &EntitySchema, new: &EntitySchema) -> Vec<String> {
    let set = &old.set;
    let changes = [
        (old.key != new.key, "has another key"),
        (old.is_insertable() && !new.is_insertable(), "no longer takes new records"),
        (old.is_updatable() && !new.is_updatable(), "no longer takes changes"),
        (old.is_deletable() && !new.is_deletable(), "no longer takes deletions"),
        (old.drafting.is_some() != new.drafting.is_some(), "has changed whether it has drafts"),
    ];
    let mut found: Vec<_> =
        changes.iter().filter(|it| it.0).map(|it| format!("{set} {}", it.1)).collect();
    found.extend(of_fields(&format!("{set}."), old.fields().collect(), new.fields().collect()));
    for action in old.actions() {
        let place = format!("{set}.{}", action.name);
        match new.action(&action.name) {
            Some(own) => found.extend(of_fields(
                &format!("{place}, parameter "),
                action.parameters().collect(),
                own.parameters().collect(),
            )),
            None => found.push(format!("the action {place} is gone")),
        }
    }
    found
}

fn of_fields(place: &str, old: Vec<&Field>, new: Vec<&Field>) -> Vec<String> {
    let mut found = Vec::new();
    for field in old.iter().filter(|field| !field.unreachable) {
        let changes = match new.iter().find(|it| it.name == field.name) {
            Some(own) => of_field(field, own),
            None => vec!["is gone".into()],
        };
        found.extend(changes.iter().map(|change| format!("{place}{} {change}", field.name)));
    }
    // A trimmed copy lacks the references that lead out of it.
    let is_new =
        |field: &&&Field| field.target().is_none() && old.iter().all(|it| it.name != field.name);
    let added = new.iter().filter(is_new).filter(|field| must_be_given(field));
    found.extend(added.map(|field| format!("{place}{} is new, and required", field.name)));
    found
}

fn of_field(old: &Field, new: &Field) -> Vec<String> {
    if old.kind != new.kind {
        return vec![format!("was {:?} and is now {:?}", old.kind, new.kind)];
    }
    fn is_lower<T: PartialOrd>(old: Option<T>, new: Option<T>) -> bool {
        new.is_some_and(|new| old.is_none_or(|old| new < old))
    }
    let kinds = [FilterKind::Equals, FilterKind::Range, FilterKind::Contains, FilterKind::OneOf];
    let changes = [
        (old.target != new.target, "leads to another set"),
        (!old.read_only && new.read_only, "is now read-only"),
        (!old.immutable && new.immutable, "can no longer be changed once it is saved"),
        (!must_be_given(old) && must_be_given(new), "is now required"),
        (is_lower(old.max_length, new.max_length), "takes fewer characters"),
        (
            is_lower(old.precision, new.precision) || is_lower(old.scale, new.scale),
            "takes fewer digits",
        ),
        (
            is_lower(old.maximum, new.maximum)
                || is_lower(old.minimum.map(|it| -it), new.minimum.map(|it| -it)),
            "takes a narrower range",
        ),
        (old.unit != new.unit, "has its unit or currency from elsewhere"),
        (
            kinds.iter().any(|kind| old.can_filter(*kind) && !new.can_filter(*kind)),
            "takes fewer filters",
        ),
        (old.is_sortable() && !new.is_sortable(), "can no longer be sorted by"),
    ];
    let mut found: Vec<_> = changes.iter().filter(|it| it.0).map(|it| it.1.to_owned()).collect();
    // A page's own enum could not hold a new member.
    for (one, other, what) in [(old, new, "has lost"), (new, old, "has gained")] {
        let lacking = one.members().filter(|(name, _)| other.members().all(|it| it.0 != *name));
        found.extend(lacking.map(|(name, _)| format!("{what} the member {name}")));
    }
    found
}
