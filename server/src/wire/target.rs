//! What a resource path addresses.

use uuid::Uuid;

use super::{call::Call, dialect::Dialect};
use crate::{
    domain::{
        member::Role,
        model::{Field, Kind, Set},
        row::RowId,
        view::View,
    },
    refusal::Refusal,
};

#[derive(Clone, Copy)]
pub enum Target {
    Set(Set),
    /// One of this row's collections.
    Children(RowId, &'static Field),
    Row(RowId),
    /// An empty reference to this set.
    Nothing(Set),
}

impl Target {
    pub fn resolve(call: &Call, path: &str, view: View) -> Result<Self, Refusal> {
        let unknown = || Refusal::not_found(format!("There is nothing at '{path}'."));
        let mut target = None;
        for segment in path.trim_end_matches('/').split('/') {
            let (name, key) = split_key(call.dialect, segment)?;
            let next = match target {
                None => Self::Set(call.set(name)?),
                Some(Self::Row(id)) => {
                    let row = view.row(id).ok_or_else(|| Refusal::no_row(id))?;
                    let member = call.dialect.member(id.0, name).ok();
                    let member = member.filter(|member| member.role == Role::Navigation);
                    let field = member.ok_or_else(unknown)?.field;
                    let set = field.kind.target().ok_or_else(unknown)?;
                    match field.kind {
                        Kind::Children(..) if !set.is_served() => {
                            Err(Refusal::no_set(call.set_name(set)))?
                        }
                        Kind::Children(..) => Self::Children(id, field),
                        _ => match view.follow(row, field) {
                            Some(related) => Self::Row((set, related.key)),
                            None => Self::Nothing(set),
                        },
                    }
                }
                Some(_) => return Err(unknown()),
            };
            let holds = |owner: RowId, field, key| {
                view.children(owner.1, field).iter().any(|child| child.key == key)
            };
            target = Some(match (next, key) {
                (next, None) => next,
                (Self::Set(set), Some(key)) => Self::Row((set, key)),
                (Self::Children(owner, field), Some(key)) if holds(owner, field, key) => {
                    Self::Row((next.set(), key))
                }
                _ => return Err(unknown()),
            });
        }
        target.ok_or_else(unknown)
    }

    pub fn set(self) -> Set {
        match self {
            Self::Set(set) | Self::Row((set, _)) | Self::Nothing(set) => set,
            Self::Children((owner, _), field) => field.kind.target().unwrap_or(owner),
        }
    }
}

/// The key in a relative or absolute entity id, if it is an id of `set`.
pub fn key_in_id(dialect: Dialect, set: Set, id: &str) -> Option<Uuid> {
    let (name, key) = split_key(dialect, id.rsplit('/').next()?).ok()?;
    key.filter(|_| set.family().flat_map(|set| dialect.set_names(set)).any(|known| known == name))
}

fn split_key(dialect: Dialect, segment: &str) -> Result<(&str, Option<Uuid>), Refusal> {
    let Some((name, rest)) = segment.split_once('(') else { return Ok((segment, None)) };
    let named = rest.strip_prefix(dialect.key_name()).and_then(|rest| rest.strip_prefix('='));
    match named.unwrap_or(rest).strip_suffix(')').map(str::parse) {
        Some(Ok(key)) => Ok((name, Some(key))),
        _ => Err(Refusal::malformed(format!("The key in '{segment}' must be a GUID."))),
    }
}
