//! Reads `$metadata` into one schema per entity set. A `Reference` is never fetched.

mod capabilities;
pub(crate) mod field;
mod model;
mod xml;

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use self::{
    field::{apply_annotation, apply_facets, primitive_field},
    model::{Model, expression},
    xml::Element,
};
use crate::{
    error::{Error, ErrorKind, Result},
    limits,
    model::schema::{EntitySchema, Field, FieldKind, Habits, label_from},
};

/// How deep complex types are flattened. A type may contain itself.
const COMPLEX_DEPTH: usize = 3;

/// The schema of every entity set in a CSDL XML document.
pub fn read(document: &str) -> Result<Vec<EntitySchema>> {
    let root = xml::parse(document)?;
    if root.name != "Edmx" {
        return Err(Error::bad_reply(format!(
            "expected CSDL, but the document starts with <{}>",
            root.name
        )));
    }
    if !root.get("Version").starts_with("4.") {
        let services = root.children("DataServices").next();
        let declared = |name| services.and_then(|services| services.attribute(name));
        let version = declared("m:MaxDataServiceVersion").or(declared("m:DataServiceVersion"));
        let message = format!(
            "the service speaks OData {} (EDMX {}), and only OData 4 is supported",
            version.unwrap_or("of another version"),
            root.get("Version"),
        );
        return Err(Error::new(ErrorKind::Unsupported, message));
    }
    let model = Model::new(&root);
    let mut sets = Vec::new();
    for (container, element) in &model.containers {
        let annotations = model.annotations(element, std::slice::from_ref(container));
        let habits = capabilities::of_service(&annotations);
        for set in element.children("EntitySet") {
            let target = format!("{container}/{}", set.get("Name"));
            sets.push(Set {
                element: set,
                target,
                habits,
                entity_type: model.qualify(set.get("EntityType")),
            });
        }
    }
    if sets.len() > limits::SETS {
        return Err(limits::exceeded("schema", limits::SETS, "entity sets"));
    }
    let targets = Targets {
        names: sets.iter().map(Set::name).collect(),
        // Reversed, so that the first set of a type is the one that stays.
        by_type: sets.iter().rev().map(|set| (&*set.entity_type, set.name())).collect(),
    };
    let mut all_fields = 0;
    let read_set = |set| {
        let (schema, all_fields) = (EntitySchema::default(), &mut all_fields);
        SetReader { model: &model, targets: &targets, set, schema, fields: 0, all_fields }.read()
    };
    sets.iter().map(read_set).collect()
}

struct Set<'a> {
    element: &'a Element,
    /// How an `Annotations` block names the set.
    target: String,
    entity_type: String,
    habits: Habits,
}

impl<'a> Set<'a> {
    fn name(&self) -> &'a str {
        self.element.get("Name")
    }
}

/// The sets that a navigation can lead to.
struct Targets<'m> {
    names: FxHashSet<&'m str>,
    by_type: FxHashMap<&'m str, &'m str>,
}

struct SetReader<'m, 'a> {
    model: &'m Model<'a>,
    targets: &'m Targets<'m>,
    set: &'m Set<'a>,
    schema: EntitySchema,
    /// Counts complex properties too, which can multiply without ever giving a field.
    fields: usize,
    all_fields: &'m mut usize,
}

impl<'a> SetReader<'_, 'a> {
    fn read(mut self) -> Result<EntitySchema> {
        self.schema = EntitySchema::new(self.set.name());
        self.schema.habits = self.set.habits;
        let keys = self
            .model
            .lineage(&self.set.entity_type)?
            .into_iter()
            .flat_map(|(_, kind)| kind.children("Key"));
        self.schema.key =
            keys.flat_map(Element::all).map(|part| part.get("Name").replace('/', ".")).collect();
        self.add_fields(&self.set.entity_type, "")?;
        for (term, annotation) in
            self.model.annotations(self.set.element, std::slice::from_ref(&self.set.target))
        {
            capabilities::apply(&mut self.schema, &term, annotation);
        }
        let schema = &self.schema;
        let texts = || schema.fields().filter(|field| field.kind == FieldKind::Text);
        let title = (schema.title.as_deref().and_then(|name| schema.field(name)))
            .or_else(|| texts().find(|field| matches!(field.name.as_str(), "Title" | "Name")))
            .or_else(|| texts().find(|field| field.name.ends_with("Name")))
            .or_else(|| texts().find(|field| !schema.is_technical(field)));
        self.schema.title = title.map(|field| field.name.clone());
        Ok(self.schema)
    }

    /// Adds the fields of an entity type or, under `prefix`, of a complex type.
    fn add_fields(&mut self, type_name: &str, prefix: &str) -> Result<()> {
        let lineage = self.model.lineage(type_name)?;
        let members = lineage.iter().flat_map(|(_, kind)| kind.all());
        for property in members.filter(|member| member.name.ends_with("Property")) {
            self.fields += 1;
            if self.fields > limits::FIELDS {
                return Err(limits::exceeded("entity type", limits::FIELDS, "fields"));
            }
            self.spend(1)?;
            let own_name = property.get("Name");
            let name = format!("{prefix}{own_name}");
            let named_type = self.model.find(property.get("Type"));
            let mut field = match (property.name.as_str(), &named_type) {
                ("NavigationProperty", _) if prefix.is_empty() => self.navigation(property),
                ("Property", Some((complex, kind))) if kind.name == "ComplexType" => {
                    if prefix.matches('.').count() < COMPLEX_DEPTH {
                        self.add_fields(complex, &format!("{name}."))?;
                    }
                    continue;
                }
                ("Property", Some((qualified, kind))) => self.defined_field(&name, qualified, kind),
                ("Property", None) => primitive_field(&name, property.get("Type")),
                _ => continue,
            };
            apply_facets(&mut field, property);
            let is_key = self.schema.key.contains(&name);
            let mut targets: Vec<_> =
                lineage.iter().map(|(owner, _)| format!("{owner}/{own_name}")).collect();
            let owners = [&self.set.entity_type, &self.set.target];
            targets.extend(owners.map(|owner| format!("{owner}/{}", name.replace('.', "/"))));
            for (term, annotation) in self.model.annotations(property, &targets) {
                match expression(annotation, "Path") {
                    Some(path) if is_key && term == "Common.Text" => {
                        self.schema.title = Some(path.replace('/', "."))
                    }
                    _ => apply_annotation(&mut field, &term, annotation),
                }
            }
            field.immutable |= is_key;
            field.required |= is_key && field.never_null;
            field.required &= !field.read_only && field.kind != FieldKind::Collection;
            self.spend(field.members.len())?;
            self.schema.fields.push(Arc::new(field));
        }
        Ok(())
    }

    fn spend(&mut self, fields: usize) -> Result<()> {
        *self.all_fields += fields;
        if *self.all_fields > limits::ALL_FIELDS {
            return Err(limits::exceeded("schema", limits::ALL_FIELDS, "fields"));
        }
        Ok(())
    }

    /// A field whose type is an enum or a type definition.
    fn defined_field(&self, name: &str, qualified: &str, kind: &'a Element) -> Field {
        if kind.name == "EnumType" {
            let mut field =
                Field { type_name: qualified.into(), ..Field::new(name, FieldKind::Enum) };
            // A combination of flags is not one choice, so it shows as the server's text.
            field.read_only = kind.get("IsFlags") == "true";
            for member in kind.children("Member") {
                let name = member.get("Name");
                let annotations = self.model.annotations(member, &[format!("{qualified}/{name}")]);
                let label = annotations.iter().rfind(|(term, _)| term == "Common.Label");
                let label = label.and_then(|(_, annotation)| expression(annotation, "String"));
                field
                    .members
                    .push((name.into(), label.map_or_else(|| label_from(name), Into::into)));
            }
            return field;
        }
        let mut field = primitive_field(name, kind.get("UnderlyingType"));
        apply_facets(&mut field, kind);
        for (term, annotation) in self.model.annotations(kind, &[qualified.into()]) {
            apply_annotation(&mut field, &term, annotation);
        }
        field
    }

    fn navigation(&self, property: &Element) -> Field {
        let name = property.get("Name");
        let item_type = property
            .get("Type")
            .strip_prefix("Collection(")
            .and_then(|rest| rest.strip_suffix(')'));
        let target_type = self.model.qualify(item_type.unwrap_or(property.get("Type")));
        let mut bindings = self.set.element.children("NavigationPropertyBinding");
        let bound = bindings.find(|binding| binding.get("Path") == name);
        let bound = bound.and_then(|binding| binding.get("Target").rsplit('/').next());
        let target = bound
            .filter(|name| self.targets.names.contains(name))
            .or_else(|| self.targets.by_type.get(&*target_type).copied())
            .filter(|_| property.get("ContainsTarget") != "true");
        let Some(target) = target else {
            return Field { unreachable: true, ..Field::new(name, FieldKind::Unsupported) };
        };
        let pair = |constraint: &Element| {
            (constraint.get("Property").into(), constraint.get("ReferencedProperty").into())
        };
        Field {
            target: target.into(),
            is_owned: item_type.is_some()
                && property.children("OnDelete").any(|rule| rule.get("Action") == "Cascade"),
            partner: property.attribute("Partner").map(Into::into),
            foreign_key: property.children("ReferentialConstraint").map(pair).collect(),
            ..Field::new(
                name,
                if item_type.is_some() { FieldKind::Collection } else { FieldKind::Reference },
            )
        }
    }
}
