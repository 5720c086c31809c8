//! What a resource path addresses, when keys tell a draft from its active row.

use axum::http::{Method, StatusCode};
use uuid::Uuid;

use super::{
    names::{self, ADMIN, DRAFT_UUID, IS_ACTIVE, SIBLING},
    scene::{Node, Scene},
};
use crate::{
    books::stored::StoredDraft,
    domain::{
        member::Role,
        model::{Field, Set},
        value::Value,
    },
    refusal::Refusal,
    wire::call::Call,
};

#[derive(Clone, Copy)]
pub enum Address<'a> {
    Set(Set),
    Children(Node<'a>, &'static Field),
    Row(Node<'a>),
    /// An empty reference to this set.
    Nothing(Set),
    /// The node's `DraftAdministrativeData`.
    Administrative(Node<'a>),
}

impl<'a> Address<'a> {
    pub fn resolve(call: &Call, path: &str, scene: Scene<'a>) -> Result<Self, Refusal> {
        let unknown = || Refusal::not_found(format!("There is nothing at '{path}'."));
        let mut address = None;
        for segment in path.trim_end_matches('/').split('/') {
            let (name, key) = segment.split_at(segment.find('(').unwrap_or(segment.len()));
            let next = match address {
                None => Self::Set(call.set(name)?),
                Some(Self::Row(node)) => Self::navigate(node, name).ok_or_else(unknown)?,
                Some(_) => return Err(unknown()),
            };
            address = Some(match next {
                _ if key.is_empty() => next,
                Self::Set(set) => Self::Row(find(call, scene, set, key)?),
                Self::Children(owner, _) => {
                    let child = find(call, scene, next.set(), key)?;
                    let is_held = child.row().get("SalesOrder").guid() == Some(owner.row().key)
                        && child.place().1 == owner.place().1;
                    is_held.then_some(Self::Row(child)).ok_or_else(unknown)?
                }
                _ => return Err(unknown()),
            });
        }
        address.ok_or_else(unknown)
    }

    /// Where a navigation property leads, if there is one of this name.
    pub fn navigate(node: Node<'a>, name: &str) -> Option<Self> {
        let set = node.row().set;
        match name {
            SIBLING | ADMIN if !names::has_drafts(set) => None,
            SIBLING => Some(node.sibling().map_or(Self::Nothing(set), Self::Row)),
            ADMIN => Some(Self::Administrative(node)),
            _ => {
                let member = names::member(set, name).ok()?;
                let target = member.kind().target().filter(|_| member.role == Role::Navigation)?;
                Some(match member.kind().is_collection() {
                    true => Self::Children(node, member.field),
                    false => node.follow(member.field).map_or(Self::Nothing(target), Self::Row),
                })
            }
        }
    }

    pub fn set(self) -> Set {
        match self {
            Self::Set(set) | Self::Nothing(set) => set,
            Self::Row(node) | Self::Administrative(node) => node.row().set,
            Self::Children(owner, field) => field.kind.target().unwrap_or(owner.row().set),
        }
    }
}

pub fn locked_by(draft: &StoredDraft, status: StatusCode) -> Refusal {
    let message = format!("The order is being edited by {}.", draft.user());
    Refusal::new(status, "DRAFT_LOCKED_BY_ANOTHER_USER", message)
}

fn find<'a>(call: &Call, scene: Scene<'a>, set: Set, key: &str) -> Result<Node<'a>, Refusal> {
    let draft_keys = names::draft_keys(set, call.settings);
    let (id, active, uuid) = read_key(key, draft_keys).ok_or_else(|| {
        let wanted = [&["Id"], draft_keys].concat().join(", ");
        Refusal::malformed(format!("{key} is not a key of {}: {wanted}.", call.set_name(set)))
    })?;
    let node = if active { scene.node(((set, id), None)) } else { scene.drafted((set, id)) };
    let node = node.filter(|node| uuid.is_none_or(|it| node.flag(DRAFT_UUID) == Value::Guid(it)));
    let missing = || match active {
        true => Refusal::no_row((set, id)),
        false => Refusal::not_found(format!("There is no draft of the {} {id}.", set.noun())),
    };
    let node = node.ok_or_else(missing)?;
    match node.draft().filter(|draft| !scene.owns(draft)) {
        None => Ok(node),
        Some(_) if call.method == Method::GET => Err(missing()),
        Some(draft) => Err(locked_by(draft, StatusCode::LOCKED)),
    }
}

/// `Id`, `IsActiveEntity` and `DraftUUID`.
fn read_key(key: &str, draft_keys: &[&str]) -> Option<(Uuid, bool, Option<Uuid>)> {
    let parts = key.strip_prefix('(')?.strip_suffix(')')?.split(',');
    let bare = if draft_keys.is_empty() { "Id" } else { "" };
    let parts: Vec<_> = parts.map(|part| part.split_once('=').unwrap_or((bare, part))).collect();
    let part = |name| parts.iter().find(|(known, _)| *known == name).map(|(_, value)| *value);
    if parts.len() != draft_keys.len() + 1 {
        return None;
    }
    let active = if draft_keys.is_empty() { true } else { part(IS_ACTIVE)?.parse().ok()? };
    let uuid = match draft_keys.contains(&DRAFT_UUID) {
        true => Some(part(DRAFT_UUID)?.parse().ok()?),
        false => None,
    };
    Some((part("Id")?.parse().ok()?, active, uuid))
}
