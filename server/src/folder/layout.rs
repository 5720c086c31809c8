//! Turns schemas into fields and members, and works out how their sets belong together.

use std::collections::BTreeMap;

use super::{
    Schemas, Tables,
    samples::ALLOWED_VALUES,
    schema::{Entry, Schema},
};
use crate::domain::{
    member::{Facts, Member, Role},
    model::{ANY_LENGTH, Allowed, Choices, Field, Kind, Set, Style, field},
    sales::{KEY, STATES, VERSION},
    table::Layout,
};

const MAX_SCALE: u32 = 18;
/// Holds a generated title for the rows of a set in which no other field makes one.
pub const SPARE_TITLE: Field =
    field("DisplayText", "Title", Kind::Text(ANY_LENGTH, Style::OneLine)).optional();
const IN_EVERY_SET: [Field; 3] = [KEY, VERSION, SPARE_TITLE];

pub fn fill(schemas: &Schemas, tables: &Tables) {
    let bases: BTreeMap<_, _> =
        schemas.iter().map(|(name, schema)| (*name, bases(schema, schemas))).collect();
    let set = |name: &str| tables.get(name).map(|table| Set::Listed(table));
    for (name, table) in tables {
        let own_bases = bases.get(name).cloned().unwrap_or_default();
        let schema = schemas.get(name).copied();
        let fields = schema
            .map_or(&IN_EVERY_SET[..], |schema| fields(schema, &own_bases, schemas, tables).leak());
        let title = title(fields);
        let derived = bases.iter().filter(|(_, bases)| bases.contains(name));
        let leads_here = |to: &Entry| to.target == *name || own_bases.contains(&to.target.as_str());
        let owned = schemas.values().filter(|child| child.parent().is_some_and(leads_here));
        table.layout.get_or_init(|| Layout {
            fields,
            members: members(schema, fields, title),
            title: title.name,
            bases: own_bases.iter().filter_map(|name| set(name)).collect(),
            derived: derived.filter_map(|(name, _)| set(name)).collect(),
            owned: owned.filter_map(|child| set(&child.name)).collect(),
        });
    }
}

/// No schema names its base. It shows in a collection whose children's parent is another set.
fn bases(schema: &Schema, schemas: &Schemas) -> Vec<&'static str> {
    let children = schema.child_collections.iter().filter_map(|to| schemas.get(&*to.target));
    let parents = children.filter_map(|child| child.parent()).map(|parent| parent.target.as_str());
    let mut bases: Vec<_> = parents.filter(|parent| *parent != schema.name).collect();
    bases.sort_unstable();
    bases.dedup();
    bases
}

/// The children's reference to the owner of a collection.
fn back_reference(
    owner: &Schema,
    bases: &[&str],
    collection: &Entry,
    child: &'static Schema,
) -> Option<&'static Entry> {
    let to = |set: &str| {
        let mut candidates = child.references.iter().filter(|reference| reference.target == set);
        // `CompositeProductComponents` belong through `CompositeProduct`, not `ComponentProduct`.
        let named = candidates.clone().find(|to| collection.name.starts_with(&to.name));
        named.or_else(|| candidates.next())
    };
    child.parent().or_else(|| to(&owner.name)).or_else(|| bases.iter().find_map(|base| to(base)))
}

fn fields(
    schema: &'static Schema,
    bases: &[&str],
    schemas: &Schemas,
    tables: &Tables,
) -> Vec<Field> {
    let target = |entry: &Entry| tables.get(&*entry.target).map(|table| Set::Listed(table));
    let stored = schema.attributes.iter().filter(|entry| is_stored(schema, entry));
    let attributes = stored.map(|entry| {
        let kind = kind(entry);
        let allowed = Allowed {
            values: ALLOWED_VALUES,
            limited: entry.limit_to_allowed_values == Some(true),
        };
        let offers = entry.supports_allowed_values == Some(true) && matches!(kind, Kind::Text(..));
        let measured_by = measured_by(schema, entry, kind);
        Field { measured_by, allowed: offers.then_some(allowed), ..described(entry, kind) }
    });
    let references = schema.references.iter().filter_map(|entry| {
        let is_parent = schema.parent().is_some_and(|parent| parent.name == entry.name);
        let kind = if is_parent { Kind::Parent } else { Kind::Reference };
        Some(described(entry, kind(target(entry)?)))
    });
    let collections = schema.child_collections.iter().filter_map(|entry| {
        let child = schemas.get(&*entry.target);
        let back = child.and_then(|child| back_reference(schema, bases, entry, child));
        Some(described(entry, Kind::Children(target(entry)?, back.map_or("", |back| &back.name))))
    });
    IN_EVERY_SET.into_iter().chain(attributes).chain(references).chain(collections).collect()
}

fn described(entry: &'static Entry, kind: Kind) -> Field {
    Field {
        optional: entry.base_info.nullable != Some(false),
        read_only: entry.read_only == Some(true)
            || entry.supports_set == Some(false)
            || entry.is_calculated_data_attribute == Some(true),
        ..field(&entry.name, entry.localized_name.as_deref().unwrap_or(&entry.name), kind)
    }
}

fn kind(entry: &'static Entry) -> Kind {
    let info = &entry.base_info;
    let length = info.max_length.and_then(|length| usize::try_from(length).ok());
    let length = length.filter(|length| *length > 0).unwrap_or(ANY_LENGTH);
    let scale = info.scale.and_then(|scale| u32::try_from(scale).ok());
    let scale = |usual: u32| scale.unwrap_or(usual).min(MAX_SCALE);
    match entry.type_name.as_str() {
        name if !entry.enum_values.is_empty() => {
            let members: Vec<_> = entry.enum_values.iter().map(|value| &*value.name).collect();
            let name = name.rsplit('.').next().unwrap_or(name);
            Kind::Choice(Box::leak(Box::new(Choices { name, members: members.leak() })))
        }
        "Edm.String" | "Erp.CustomPropertyValue" => Kind::Text(length, Style::OneLine),
        "Erp.MultilanguageString" => Kind::Languages(length),
        "Edm.Boolean" => Kind::Boolean,
        "Edm.Byte" | "Edm.Int16" | "Edm.Int32" => Kind::Integer,
        "Edm.Int64" => Kind::Decimal(0),
        "Edm.Decimal" | "Edm.Double" | "Edm.Single" => Kind::Decimal(scale(6)),
        "Erp.Amount" => Kind::Amount(scale(2)),
        "Erp.Quantity" => Kind::Quantity(scale(3), None),
        "Edm.DateTimeOffset" if info.date_time_storage_type.as_deref() == Some("Date") => {
            Kind::Date
        }
        "Edm.DateTimeOffset" => Kind::Time,
        "Edm.Guid" => Kind::Guid,
        other => Kind::Text(ANY_LENGTH, Style::Opaque(other)),
    }
}

/// No schema says which reference holds a unit or a currency, so this goes by names.
fn measured_by(schema: &'static Schema, entry: &Entry, kind: Kind) -> Option<&'static str> {
    let to = |ending| schema.references.iter().filter(move |to| to.target.ends_with(ending));
    let is_its_own = |to: &&Entry| to.name.starts_with(&entry.name);
    let reference = match kind {
        Kind::Amount(_) => to("_Currencies").find(is_its_own).or(to("_Currencies").next()),
        Kind::Quantity(..) => to("_MeasurementUnits").find(is_its_own),
        _ => None,
    };
    reference.map(|reference| reference.name.as_str())
}

/// The role of an attribute that is worked out and has no field of its own.
fn derived_role(schema: &Schema, entry: &Entry) -> Option<Role> {
    let has = |name: &str| schema.attributes.iter().find(|attribute| attribute.name == name);
    // A base set calls its key `DocumentId` or `PartyId`.
    let names_the_key = |noun: &str| {
        let stem = noun.strip_suffix('y').unwrap_or(noun);
        let plural = schema.name.rsplit('_').next().unwrap_or_default();
        has("Id").is_none() && matches!(plural.strip_prefix(stem), Some("s" | "ies"))
    };
    match entry.name.as_str() {
        "Id" => Some(Role::Key),
        "DisplayText" => Some(Role::Title),
        "ObjectVersion" => Some(Role::Version),
        "ReadOnly" if has("State").is_some_and(|state| state.type_name.ends_with(STATES.name)) => {
            Some(Role::Lock)
        }
        name if name.strip_suffix("Id").is_some_and(names_the_key) => Some(Role::Key),
        _ => None,
    }
}

fn is_stored(schema: &Schema, entry: &Entry) -> bool {
    derived_role(schema, entry).is_none()
}

fn members(
    schema: Option<&'static Schema>,
    fields: &'static [Field],
    title: &'static Field,
) -> Vec<Member> {
    let field = |name: &str| fields.iter().find(|field| field.name == name);
    let member = |schema, entry: &'static Entry| {
        let (role, field) = match (derived_role(schema, entry), field(&entry.name)) {
            (Some(Role::Title), _) => (Role::Title, title),
            (Some(Role::Version), _) => (Role::Version, &VERSION),
            (Some(Role::Lock), _) => (Role::Lock, field("State")?),
            (Some(_), _) => (Role::Key, &KEY),
            (None, field) if field?.kind.target().is_some() => (Role::Navigation, field?),
            (None, field) if entry.type_name == "Erp.CustomPropertyValue" => (Role::Custom, field?),
            (None, field) => (Role::Value, field?),
        };
        Some(Member { facts: facts(entry, role), ..Member::new(entry.name.as_str(), role, field) })
    };
    let mut members = Vec::new();
    if let Some(schema) = schema {
        let entries = [&schema.attributes, &schema.references, &schema.child_collections];
        members.extend(entries.into_iter().flatten().filter_map(|entry| member(schema, entry)));
    }
    // Every row has these two, whether or not its schema lists them.
    for (name, role, field, filters) in [
        ("Id", Role::Key, &KEY, "Equals, EqualsIn"),
        ("DisplayText", Role::Title, title, "NotFilterable"),
    ] {
        if members.iter().all(|member| member.name != name) {
            let calculated = role == Role::Title;
            let facts = Facts { orderable: false, filters, calculated, ..Facts::UNLIMITED };
            members.push(Member { facts, ..Member::new(name, role, field) });
        }
    }
    members
}

fn facts(entry: &'static Entry, role: Role) -> Facts {
    let info = &entry.base_info;
    let unstated = match role {
        Role::Key | Role::Navigation => "Equals, EqualsIn",
        Role::Custom => "Equals",
        _ => "NotFilterable",
    };
    Facts {
        orderable: info.orderable == Some(true),
        filters: info.supported_filters.as_deref().unwrap_or(unstated),
        shown_by_default: info.visibility.as_deref().is_none_or(|to| to == "ShownByDefault"),
        obsolete: info.obsolete == Some(true),
        calculated: entry.is_calculated_data_attribute == Some(true),
    }
}

/// The schemas don't hold the vendor's display formats, so this takes the likeliest field.
fn title(fields: &'static [Field]) -> &'static Field {
    let named =
        |name: &str| fields.iter().find(|field| field.name == name && !field.kind.is_collection());
    let required = || fields.iter().filter(|field| !field.optional && field.name != "EntityName");
    let text = |ending: &str| {
        let is_text = |kind| matches!(kind, Kind::Text(_, Style::OneLine) | Kind::Languages(_));
        required().find(|field| is_text(field.kind) && field.name.ends_with(ending))
    };
    let reference = || required().find(|field| matches!(field.kind, Kind::Reference(_)));
    let title = ["DocumentNo", "Name", "LineNo", "Party"].into_iter().find_map(named);
    let endings = ["Name", "Number", "Code", "Field", "Comment", "Description"];
    let title = title.or_else(|| endings.into_iter().find_map(text));
    title.or_else(reference).unwrap_or(&SPARE_TITLE)
}
