//! ErpNet's description of one entity set.

use serde_json::{Value, json};

use super::{dialect::Dialect, erpnet_names::OLD_CUSTOMERS, json::Json, methods};
use crate::domain::{
    member::{Member, Role},
    model::{Kind, PRECISION, Set, Style},
    table::Table,
};

/// `name` is the one under which the set was asked for.
pub fn describe(name: &str, set: Set) -> Json {
    if let Set::Listed(Table { schema: Some(text), .. }) = set {
        return Json::verbatim(text);
    }
    let (mut attributes, mut references, mut collections) = (Vec::new(), Vec::new(), Vec::new());
    for mut member in Dialect::ErpNet.members(set) {
        if name == OLD_CUSTOMERS {
            member.facts = member.facts.made_obsolete();
        }
        let facts = member.facts;
        let mut entry = json!({
            "Name": member.name,
            "LocalizedName": member.label,
            "ReadOnly": member.read_only() || member.role == Role::Key,
        });
        if !member.kind().is_collection() {
            entry["BaseInfo"] = json!({
                "Orderable": facts.orderable,
                "SupportedFilters": facts.filters,
                "Obsolete": facts.obsolete,
                "UIVisibility":
                    if facts.shown_by_default { "ShownByDefault" } else { "HiddenByDefault" },
            });
        }
        match member.kind().target().map(|set| Dialect::ErpNet.set_name(set)) {
            None => attributes.push(attribute(entry, &member)),
            Some(target) if member.kind().is_collection() => {
                entry["ChildEntitySet"] = target.into();
                collections.push(entry);
            }
            Some(target) => {
                entry["ReferencedEntitySet"] = target.into();
                entry["IsAggregateParent"] = matches!(member.kind(), Kind::Parent(_)).into();
                references.push(entry);
            }
        }
    }
    let parent = set.parent().and_then(|parent| parent.kind.target());
    Json::of(json!({
        "Name": name,
        "LocalizedName": set.label(),
        "AggregateParent": parent.map(|parent| Dialect::ErpNet.set_name(parent)),
        "Attributes": attributes,
        "References": references,
        "ChildCollections": collections,
        "Methods": methods::of(set).map(method).collect::<Vec<_>>(),
    }))
}

/// The EDM name of an attribute's type.
pub fn type_name(member: &Member) -> String {
    let name = match member.kind() {
        _ if member.role == Role::Custom => "Erp.CustomPropertyValue",
        Kind::Text(_, Style::Opaque(name)) if name.starts_with("Edm.") => name,
        Kind::Text(..) => "Edm.String",
        Kind::Languages(_) => "Erp.MultilanguageString",
        Kind::Choice(choices) => return format!("Erp.{}", choices.name),
        Kind::Boolean => "Edm.Boolean",
        Kind::Integer => "Edm.Int32",
        Kind::Decimal(_) => "Edm.Decimal",
        Kind::Amount(_) => "Erp.Amount",
        Kind::Quantity(..) => "Erp.Quantity",
        Kind::Date | Kind::Time => "Edm.DateTimeOffset",
        _ => "Edm.Guid",
    };
    name.into()
}

fn attribute(mut entry: Value, member: &Member) -> Value {
    let (kind, field) = (member.kind(), member.field);
    let subtype = match kind {
        Kind::Text(_, Style::Email) => Some("String_Email"),
        Kind::Text(_, Style::Phone) => Some("String_Phone"),
        Kind::Amount(_) => Some("Decimal_Amount"),
        Kind::Quantity(..) => Some("Decimal_Quantity"),
        _ => None,
    };
    let writable = !member.read_only() && member.role != Role::Key;
    let multi_line = matches!(kind, Kind::Text(_, Style::MultiLine));
    entry["Type"] = type_name(member).into();
    entry["LocalizedDescription"] = Value::Null;
    entry["SupportsSet"] = writable.into();
    entry["IsCalculatedDataAttribute"] = member.facts.calculated.into();
    entry["IsCustomProperty"] = (member.role == Role::Custom).into();
    entry["SupportsAllowedValues"] = field.allowed.is_some().into();
    entry["LimitToAllowedValues"] = field.allowed.is_some_and(|allowed| allowed.limited).into();
    let info = &mut entry["BaseInfo"];
    info["Nullable"] = field.optional.into();
    info["RequiresUserInput"] = (writable && !field.optional && !field.defaulted).into();
    info["MaxLength"] = kind.max_length().into();
    info["Precision"] = kind.scale().map(|_| PRECISION).into();
    info["Scale"] = kind.scale().into();
    info["DateTimeUtc"] = false.into();
    info["DateTimeStorageType"] = (kind == Kind::Date).then_some("Date").into();
    info["DisplayType"] = if multi_line { "MultiLine" } else { "Inline" }.into();
    info["Subtype"] = subtype.into();
    if let Kind::Choice(choices) = kind {
        let value = |(at, name)| json!({ "Name": name, "Value": at, "LocalizedName": words(name) });
        entry["enumValues"] = choices.members.iter().copied().enumerate().map(value).collect();
    }
    entry
}

fn method(method: &methods::Method) -> Value {
    let parameter = |(name, kind): &(&str, &str)| json!({ "Name": name, "Type": kind });
    json!({
        "Name": method.name,
        "IsAction": method.lists.is_none(),
        "ReturnType": if method.lists.is_some() { "Erp.Collection" } else { "void" },
        "Parameters": method.parameters.iter().map(parameter).collect::<Vec<_>>(),
    })
}

/// `FirmPlanned` as "Firm Planned".
pub fn words(name: &str) -> String {
    let mut text = String::new();
    for letter in name.chars() {
        if letter.is_uppercase() && text.ends_with(char::is_lowercase) {
            text.push(' ');
        }
        text.push(letter);
    }
    text
}
