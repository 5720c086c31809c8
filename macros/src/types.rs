//! The Rust type of each field, and the enums that some of them need.

use std::collections::HashMap;

use leptos_dataset_core::{Field, FieldKind, compiled::Plan};

use crate::names::{doc, identifiers};

/// An enum is known by its type's name and its members, since fields may disagree on them.
type EnumKey<'a> = (&'a str, Vec<&'a str>);

/// Its paths start at a module beneath the service's.
pub struct Types<'a> {
    modules: HashMap<&'a str, String>,
    /// Each with its identifier, and the first field that has it.
    enums: Vec<(EnumKey<'a>, String, &'a Field)>,
}

/// ERP.net does not name an enum's type, so its field does.
fn key_of(field: &Field) -> Option<EnumKey<'_>> {
    let name =
        field.type_name().rsplit('.').next().filter(|it| !it.is_empty()).unwrap_or(field.name());
    let members: Vec<_> = field.members().map(|(name, _)| name).collect();
    (field.kind() == FieldKind::Enum && !members.is_empty()).then_some((name, members))
}

impl<'a> Types<'a> {
    pub fn new(plan: &'a Plan) -> Self {
        let sets: Vec<_> = plan.sets.iter().map(|set| set.schema.set()).collect();
        let modules = identifiers(&sets, &["enums", "actions", "__rt", "__parts"]);
        let (mut found, mut names) = (Vec::<(EnumKey<'_>, &Field)>::new(), Vec::new());
        for schema in plan.sets.iter().filter(|set| set.fields.is_some()).map(|set| &set.schema) {
            for field in
                schema.fields().chain(schema.actions().flat_map(|action| action.parameters()))
            {
                let is_known = |key: &EnumKey<'_>| {
                    found
                        .iter()
                        .any(|it| it.0 == *key || (field.type_name().is_empty() && it.0.1 == key.1))
                };
                if let Some(key) = key_of(field).filter(|key| !is_known(key)) {
                    // A field's name alone would mean another enum as sets come and go.
                    names.push(match field.type_name() {
                        "" => format!("{}_{}", schema.set(), key.0),
                        _ => key.0.into(),
                    });
                    found.push((key, field));
                }
            }
        }
        let names = identifiers(&names.iter().map(|name| &**name).collect::<Vec<_>>(), &["__rt"]);
        let enums =
            found.into_iter().zip(names).map(|((key, field), name)| (key, name, field)).collect();
        Self { modules: sets.into_iter().zip(modules).collect(), enums }
    }

    pub fn module(&self, set: &str) -> Option<&str> {
        self.modules.get(set).map(|module| &**module)
    }

    pub fn of(&self, field: &Field) -> String {
        use FieldKind::*;
        let target = field.target().and_then(|set| self.module(set));
        let own = key_of(field).and_then(|key| {
            self.enums
                .iter()
                .find(|it| it.0 == key)
                .or(self.enums.iter().find(|it| it.0.1 == key.1))
        });
        let name = match (field.kind(), target, own) {
            (_, _, Some((_, name, _))) => return format!("super::enums::{name}"),
            (Reference, Some(set), _) => return format!("__rt::One<super::{set}::Set>"),
            (Collection, Some(set), _) => return format!("__rt::Many<super::{set}::Set>"),
            (Integer, ..) => return "::core::primitive::i64".into(),
            (Double, ..) => return "::core::primitive::f64".into(),
            (Boolean, ..) => return "::core::primitive::bool".into(),
            (Text | MultilineText | Email | Phone | Url | Password | Enum, ..) => "String",
            (Decimal | Percent, ..) => "Decimal",
            (Guid, ..) => "Uuid",
            (Date, ..) => "Date",
            (Time, ..) => "Time",
            (DateTime, ..) => "OffsetDateTime",
            (Amount, ..) => "Amount",
            (Quantity, ..) => "Quantity",
            (Multilingual, ..) => "Multilingual",
            (CustomProperty, ..) => "CustomProperty",
            _ => "Value",
        };
        format!("__rt::{name}")
    }

    pub fn enums(&self) -> String {
        self.enums
            .iter()
            .map(|((_, members), name, field)| definition(name, members, field))
            .collect()
    }
}

fn definition(name: &str, members: &[&str], field: &Field) -> String {
    let (mut variants, mut reads, mut writes) = (String::new(), String::new(), String::new());
    for (variant, (member, label)) in identifiers(members, &[]).iter().zip(field.members()) {
        variants += &format!("{} {variant},", doc(&[label]));
        reads += &format!(
            "if __name == {member:?} {{ return ::core::option::Option::Some(Self::{variant}); }}"
        );
        writes += &format!("{name}::{variant} => {member:?},");
    }
    format!(
        "{} #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)] pub enum {name} {{ {variants} }}
        impl __rt::Kind for {name} {{ type Value = Self; }}
        impl __rt::Fits<{name}> for {name} {{}}
        impl __rt::FromValue for {name} {{
            fn from_value(__value: __rt::Value) -> ::core::option::Option<Self> {{
                let __name = <__rt::String as __rt::FromValue>::from_value(__value)?;
                {reads} ::core::option::Option::None
            }}
        }}
        impl ::core::convert::From<{name}> for __rt::Value {{
            fn from(__member: {name}) -> Self {{ Self::from(match __member {{ {writes} }}) }}
        }}",
        doc(&[field.label()]),
    )
}
