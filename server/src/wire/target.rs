//! What a resource path addresses.

use uuid::Uuid;

use super::dialect::{Dialect, Role};
use crate::{
    domain::{
        model::{Kind, Set},
        row::RowId,
        view::View,
    },
    refusal::Refusal,
};

#[derive(Clone, Copy)]
pub enum Target {
    Set(Set),
    /// The lines of this order.
    Lines(Uuid),
    Row(RowId),
    /// An empty reference to this set.
    Nothing(Set),
}

impl Target {
    pub fn resolve(dialect: Dialect, path: &str, view: View) -> Result<Self, Refusal> {
        let unknown = || Refusal::not_found(format!("There is nothing at '{path}'."));
        let mut target = None;
        for segment in path.trim_end_matches('/').split('/') {
            let (name, key) = split_key(dialect, segment)?;
            let next = match target {
                None => Self::Set(dialect.set(name)?),
                Some(Self::Row(id)) => {
                    let row = view.row(id).ok_or_else(|| Refusal::no_row(id))?;
                    let member = dialect.member(id.0, name).ok();
                    let field =
                        member.filter(|m| m.role == Role::Navigation).ok_or_else(unknown)?;
                    match (field.kind(), view.follow(row, field.field)) {
                        (Kind::Lines, _) => Self::Lines(row.key),
                        (_, Some(related)) => Self::Row(related.id()),
                        (kind, None) => Self::Nothing(kind.target().ok_or_else(unknown)?),
                    }
                }
                Some(_) => return Err(unknown()),
            };
            let order_of = |key| view.row((Set::Line, key))?.get("SalesOrder").guid();
            target = Some(match (next, key) {
                (next, None) => next,
                (Self::Set(set), Some(key)) => Self::Row((set, key)),
                (Self::Lines(order), Some(key)) if order_of(key) == Some(order) => {
                    Self::Row((Set::Line, key))
                }
                _ => return Err(unknown()),
            });
        }
        target.ok_or_else(unknown)
    }

    pub fn set(self) -> Set {
        match self {
            Self::Set(set) | Self::Row((set, _)) | Self::Nothing(set) => set,
            Self::Lines(_) => Set::Line,
        }
    }
}

/// The key in a relative or absolute entity id, if it is an id of `set`.
pub fn key_in_id(dialect: Dialect, set: Set, id: &str) -> Option<Uuid> {
    let (name, key) = split_key(dialect, id.rsplit('/').next()?).ok()?;
    key.filter(|_| name == dialect.set_name(set))
}

fn split_key(dialect: Dialect, segment: &str) -> Result<(&str, Option<Uuid>), Refusal> {
    let Some((name, rest)) = segment.split_once('(') else { return Ok((segment, None)) };
    let named = rest.strip_prefix(dialect.key_name()).and_then(|rest| rest.strip_prefix('='));
    match named.unwrap_or(rest).strip_suffix(')').map(str::parse) {
        Some(Ok(key)) => Ok((name, Some(key))),
        _ => Err(Refusal::malformed(format!("The key in '{segment}' must be a GUID."))),
    }
}
