//! ErpNet's description of one entity set.

use serde_json::{Value, json};

use super::{
    dialect::{Dialect, Member, Role},
    json::Json,
};
use crate::domain::model::{Kind, PRECISION, Set, Style};

pub fn describe(set: Set) -> Json {
    let (mut attributes, mut references, mut collections) = (Vec::new(), Vec::new(), Vec::new());
    for member in Dialect::ErpNet.members(set) {
        let mut entry = json!({
            "Name": member.name,
            "LocalizedName": member.label(),
            "ReadOnly": member.read_only() || member.role == Role::Key,
        });
        match member.kind().target().map(|set| Dialect::ErpNet.set_name(set)) {
            None => attributes.push(attribute(entry, &member)),
            Some(target) if member.kind() == Kind::Lines => {
                entry["ChildEntitySet"] = target.into();
                collections.push(entry);
            }
            Some(target) => {
                entry["ReferencedEntitySet"] = target.into();
                entry["IsAggregateParent"] = (member.kind() == Kind::Parent).into();
                references.push(entry);
            }
        }
    }
    Json::of(json!({
        "Name": Dialect::ErpNet.set_name(set),
        "LocalizedName": set.label(),
        "Attributes": attributes,
        "References": references,
        "ChildCollections": collections,
        "Methods": [],
    }))
}

fn attribute(mut entry: Value, member: &Member) -> Value {
    let (kind, field) = (member.kind(), member.field);
    let (name, subtype) = match kind {
        Kind::Text(_, Style::Email) => ("Edm.String", Some("String_Email")),
        Kind::Text(_, Style::Phone) => ("Edm.String", Some("String_Phone")),
        Kind::Text(..) => ("Edm.String", None),
        Kind::Languages(_) => ("Erp.MultilanguageString", None),
        Kind::Choice(_) => ("Erp.Category", None),
        Kind::Boolean => ("Edm.Boolean", None),
        Kind::Integer => ("Edm.Int32", None),
        Kind::Decimal => ("Edm.Decimal", None),
        Kind::Amount(_) => ("Erp.Amount", Some("Decimal_Amount")),
        Kind::Quantity(_) => ("Erp.Quantity", Some("Decimal_Quantity")),
        Kind::Date => ("Edm.DateTimeOffset", None),
        _ => ("Edm.Guid", None),
    };
    let writable = !member.read_only() && member.role == Role::Value;
    let technical = member.role != Role::Value || field.name == "ObjectVersion";
    let multi_line = matches!(kind, Kind::Text(_, Style::MultiLine));
    entry["Type"] = name.into();
    entry["LocalizedDescription"] = Value::Null;
    entry["SupportsSet"] = writable.into();
    entry["IsCalculatedDataAttribute"] = (field.calculated || member.role == Role::Title).into();
    entry["BaseInfo"] = json!({
        "Nullable": field.optional,
        "RequiresUserInput": writable && !field.optional && !field.defaulted,
        "MaxLength": kind.max_length(),
        "Precision": kind.scale().map(|_| PRECISION),
        "Scale": kind.scale(),
        "DateTimeUtc": false,
        "DateTimeStorageType": (kind == Kind::Date).then_some("Date"),
        "DisplayType": if multi_line { "MultiLine" } else { "Inline" },
        "Subtype": subtype,
        "UIVisibility": if technical { "HiddenByDefault" } else { "ShownByDefault" },
    });
    if let Kind::Choice(names) = kind {
        let value = |(at, name)| json!({ "Name": name, "Value": at, "LocalizedName": name });
        entry["enumValues"] = names.iter().enumerate().map(value).collect();
    }
    entry
}
