//! The members that this service has beside Plain's.

use crate::{
    domain::{member::Member, model::Set},
    refusal::Refusal,
    settings::Settings,
    wire::dialect::Dialect,
};

pub const IS_ACTIVE: &str = "IsActiveEntity";
pub const HAS_ACTIVE: &str = "HasActiveEntity";
pub const HAS_DRAFT: &str = "HasDraftEntity";
pub const DRAFT_UUID: &str = "DraftUUID";
pub const SIBLING: &str = "SiblingEntity";
pub const ADMIN: &str = "DraftAdministrativeData";
pub const MESSAGES: &str = "SAP__Messages";
pub const OPERATION_CONTROL: &str = "__OperationControl";
pub const FIELD_CONTROL: &str = "__FieldControl";

pub const CONTROLLED_ACTIONS: [&str; 2] = ["Edit", "Release"];
pub const CONTROLLED_FIELDS: [&str; 3] = ["PaymentDueDate", "RequiredDeliveryDate", "Notes"];

/// The properties of `DraftAdministrativeData`, with their types.
pub const ADMIN_PROPERTIES: [(&str, &str); 8] = [
    (DRAFT_UUID, "Edm.Guid"),
    ("CreationDateTime", "Edm.DateTimeOffset"),
    ("CreatedByUser", "Edm.String"),
    ("LastChangedByUser", "Edm.String"),
    ("InProcessByUser", "Edm.String"),
    ("InProcessByUserDescription", "Edm.String"),
    ("DraftIsCreatedByMe", "Edm.Boolean"),
    ("DraftIsProcessedByMe", "Edm.Boolean"),
];

pub fn has_drafts(set: Set) -> bool {
    set.root() == Set::Order
}

/// Plain's, without a product's lines, which would lead out of their drafts.
pub fn members(set: Set) -> Vec<Member> {
    let mut members = Dialect::Plain.members(set);
    members.retain(|member| !member.kind().is_collection() || member.kind().is_owned());
    members
}

pub fn member(set: Set, name: &str) -> Result<Member, Refusal> {
    let member = members(set).into_iter().find(|member| member.name == name);
    member.ok_or_else(|| Dialect::Plain.no_member(set, name))
}

/// The key's properties after `Id`.
pub fn draft_keys(set: Set, settings: &Settings) -> &'static [&'static str] {
    match (has_drafts(set), settings.draft_uuid) {
        (false, _) => &[],
        (true, false) => &[IS_ACTIVE],
        (true, true) => &[DRAFT_UUID, IS_ACTIVE],
    }
}

/// The structural properties that Plain lacks.
pub fn additions(set: Set, settings: &Settings) -> Vec<&'static str> {
    let mut names = draft_keys(set, settings).to_vec();
    if has_drafts(set) {
        names.extend([HAS_ACTIVE, HAS_DRAFT]);
    }
    if set == Set::Order {
        names.extend([OPERATION_CONTROL, FIELD_CONTROL, MESSAGES]);
    }
    names
}

/// The members of a complex property.
pub fn parts(name: &str) -> &'static [&'static str] {
    match name {
        OPERATION_CONTROL => &CONTROLLED_ACTIONS,
        FIELD_CONTROL => &CONTROLLED_FIELDS,
        _ => &[],
    }
}

pub fn binding_parameter(settings: &Settings) -> &'static str {
    if settings.draft_uuid { "_it" } else { "in" }
}
