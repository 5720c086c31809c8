//! Reads one table: its key, its fields with complex values flattened, and its title.

use std::sync::Arc;

use super::{
    Reading, capabilities,
    container::{Container, Plan},
    field::{apply_annotation, apply_facets, primitive_field},
    hints, layout,
    model::{Annotation, Model, Named, expression},
    navigation::navigation,
    xml::Element,
};
use crate::{
    error::Result,
    limits,
    model::schema::{
        Deed, EntitySchema, Field, FieldKind, FieldVisibility, Permit, Rule, TYPE, TypeTag, WHOLE,
        label_from,
    },
    odata::list::LISTER,
};

/// How deep complex types are flattened. A type may contain itself.
const COMPLEX_DEPTH: usize = 3;
/// How many derived types are looked at, to find those that a new value can have.
const CANDIDATES: usize = 64;

pub(super) struct TableReader<'r, 'a> {
    container: &'r Container<'r, 'a>,
    model: &'r Model<'a>,
    reading: Reading,
    plan: &'r Plan,
    /// How an `Annotations` block names the table.
    target: String,
    schema: EntitySchema,
    /// The tables that it contains.
    beneath: Vec<Plan>,
    /// Counts complex properties too, which can multiply without ever giving a field.
    fields: usize,
    all_fields: &'r mut usize,
}

impl<'r, 'a> TableReader<'r, 'a> {
    pub fn read(
        container: &'r Container<'r, 'a>,
        reading: Reading,
        plan: &'r Plan,
        all_fields: &'r mut usize,
    ) -> Result<(EntitySchema, Vec<Plan>)> {
        let (model, target, schema) =
            (container.model, container.target(plan), container.blank(plan));
        let beneath = Vec::new();
        let mut reader = Self {
            container,
            model,
            reading,
            plan,
            target,
            schema,
            beneath,
            fields: 0,
            all_fields,
        };
        let lineage = model.lineage(&plan.entity_type)?;
        let keys = lineage.iter().flat_map(|(_, kind)| kind.children("Key")).flat_map(Element::all);
        let keys: Vec<_> = keys.collect();
        let path = |part: &Element| part.get("Name").replace('/', ".");
        reader.schema.key = keys.iter().copied().map(path).collect();
        reader.add_fields(&plan.entity_type, "")?;
        reader.spend(reader.schema.key.len() + reader.schema.restrictions.size())?;
        for part in keys.into_iter().filter(|part| part.attribute("Alias").is_some()) {
            if let Some(field) = reader.schema.field_mut(&path(part)) {
                field.alias = part.attribute("Alias").map(Into::into);
            }
        }
        let annotations = container.annotations(plan);
        hints::apply_type(&mut reader.schema, &plan.entity_type, &annotations);
        let effort = layout::read(model, &plan.entity_type, &mut reader.schema);
        reader.spend(effort)?;
        for (term, annotation) in annotations {
            // A list of restrictions on a type is applied to each of its tables.
            reader.spend(if term.starts_with("Capabilities.") { annotation.size() } else { 0 })?;
            capabilities::apply(&mut reader.schema, &term, annotation);
        }
        if reading.has_paths {
            reader.tag_record(lineage.last());
        }
        let Self { mut schema, beneath, .. } = reader;
        schema.title = title(&schema, plan.is_single);
        if plan.is_single {
            schema.key.clear();
        }
        Ok((schema, beneath))
    }

    fn spend(&mut self, fields: usize) -> Result<()> {
        *self.all_fields += fields;
        if *self.all_fields > limits::ALL_FIELDS {
            return Err(limits::exceeded("schema", limits::ALL_FIELDS, "fields"));
        }
        Ok(())
    }

    /// The types that a new value of this type can have.
    fn concrete(&self, (name, kind): &Named<'a>) -> Vec<String> {
        if kind.get("Abstract") != "true" {
            return vec![name.clone()];
        }
        let is_concrete =
            |name: &&str| self.model.find(name).is_some_and(|(_, it)| it.get("Abstract") != "true");
        let derived = self.model.descendants(name, CANDIDATES).into_iter();
        derived.filter(is_concrete).map(Into::into).collect()
    }

    /// Notes what a write has to say of the record's type.
    fn tag_record(&mut self, named: Option<&Named<'a>>) {
        let Some(named @ (name, kind)) = named else { return };
        if !self.model.descendants(name, 1).is_empty() {
            let field = Field { unreachable: true, ..Field::new(TYPE, FieldKind::Unsupported) };
            self.schema.companions.push(Arc::new(field));
        }
        let is_cast = self.plan.level > 0 && self.plan.navigation.is_none();
        if is_cast || kind.get("Abstract") == "true" {
            let types = self.concrete(named);
            if types.len() != 1 {
                let rule = Rule { deed: Deed::Insert, via: String::new(), permit: Permit::Never };
                self.schema.restrictions.rules.push(rule);
            }
            self.schema.type_tags.push(TypeTag { path: String::new(), types });
        }
    }

    /// Adds the fields of an entity type or, under `prefix`, of a complex type.
    fn add_fields(&mut self, type_name: &str, prefix: &str) -> Result<()> {
        let lineage = self.model.lineage(type_name)?;
        let members =
            lineage.iter().flat_map(|(owner, kind)| kind.all().iter().map(move |it| (owner, it)));
        for (owner, property) in members.filter(|(_, member)| member.name.ends_with("Property")) {
            self.fields += 1;
            if self.fields > limits::FIELDS {
                return Err(limits::exceeded("entity type", limits::FIELDS, "fields"));
            }
            self.spend(1)?;
            let own_name = property.get("Name");
            let name = format!("{prefix}{own_name}");
            let mut targets: Vec<_> =
                lineage.iter().map(|(owner, _)| format!("{owner}/{own_name}")).collect();
            let owners = [&self.plan.entity_type, &self.target];
            targets.extend(owners.map(|owner| format!("{owner}/{}", name.replace('.', "/"))));
            let annotations = self.model.annotations(property, &targets);
            let mut field = match (property.name.as_str(), &self.model.find(property.get("Type"))) {
                ("NavigationProperty", _) if prefix.is_empty() => {
                    navigation(self.container, self.plan, owner, property, &mut self.beneath)
                }
                ("Property", Some(complex)) if complex.1.name == "ComplexType" => {
                    if prefix.matches('.').count() < COMPLEX_DEPTH {
                        self.add_complex(&name, complex, property, &annotations)?;
                    }
                    continue;
                }
                ("Property", Some((qualified, kind))) => self.defined_field(&name, qualified, kind),
                ("Property", None) => self.simple_field(&name, property.get("Type")),
                _ => continue,
            };
            apply_facets(&mut field, property);
            self.annotate(&mut field, &annotations);
            self.spend(field.members.len())?;
            self.schema.fields.push(Arc::new(field));
        }
        Ok(())
    }

    fn annotate(&mut self, field: &mut Field, annotations: &[Annotation<'a>]) {
        let is_key = self.schema.key.contains(&field.name);
        for (term, annotation) in annotations {
            if let Some(path) =
                expression(annotation, "Path").filter(|_| is_key && term == "Common.Text")
            {
                self.schema.title = Some(hints::dotted(path));
            }
            *self.all_fields += if term == "Common.ValueList" { annotation.size() / 4 } else { 0 };
            apply_annotation(field, term, annotation);
        }
        (self.reading.annotate)(field, &|term| {
            let (_, it) = annotations.iter().rfind(|(known, _)| known == term)?;
            Some(expression(it, "String").or(expression(it, "Bool")).unwrap_or("true").into())
        });
        field.immutable |= is_key;
        field.required |= is_key && field.never_null;
        field.required &= !field.read_only && field.kind != FieldKind::Collection;
    }

    fn add_complex(
        &mut self,
        name: &str,
        complex: &Named<'a>,
        property: &Element,
        annotations: &[Annotation<'a>],
    ) -> Result<()> {
        let first = self.schema.fields.len();
        self.add_fields(&complex.0, &format!("{name}."))?;
        let mut whole = Field::new(name, FieldKind::Text);
        apply_facets(&mut whole, property);
        annotations.iter().for_each(|(term, it)| apply_annotation(&mut whole, term, it));
        let fields = &mut self.schema.fields[first..];
        let is_heavy =
            fields.iter().any(|it| matches!(it.kind, FieldKind::Unsupported | FieldKind::Password));
        for field in fields.iter_mut().map(Arc::make_mut) {
            field.read_only |= whole.read_only;
            field.immutable |= whole.immutable;
            field.required &= !field.read_only;
            field.is_in_optional |= !whole.never_null;
            // A new record may leave the whole value out.
            field.has_default |= whole.has_default || (field.required && field.is_in_optional);
            hints::inherit(field, &whole);
            field.is_selected_alone |= is_heavy;
            if field.visibility == FieldVisibility::Shown {
                field.visibility = whole.visibility;
            }
        }
        if !self.reading.has_paths {
            return Ok(());
        }
        if complex.1.attribute("BaseType").is_some() || complex.1.get("Abstract") == "true" {
            let types = self.concrete(complex);
            self.spend(types.len())?;
            self.schema.type_tags.push(TypeTag { path: name.into(), types });
        }
        if !name.contains('.') {
            let field = Field::new(&format!("{name}.{WHOLE}"), FieldKind::Unsupported);
            self.schema.companions.push(Arc::new(field));
        }
        Ok(())
    }

    /// A field of a primitive type, or a collection of values.
    fn simple_field(&self, name: &str, edm_type: &str) -> Field {
        let mut field = primitive_field(name, edm_type);
        let Some(item) = edm_type.strip_prefix("Collection(") else { return field };
        field.lister = Some(LISTER);
        (field.unsortable, field.filters) = (true, Some(Vec::new()));
        // Not every service says with `Common.Messages` which property holds its messages.
        let is_message = |(_, kind): Named<'_>| {
            let has = |name| kind.all().iter().take(CANDIDATES).any(|it| it.get("Name") == name);
            ["code", "message", "target", "numericSeverity"].into_iter().all(has)
        };
        if self.model.find(item.trim_end_matches(')')).is_some_and(is_message) {
            field.visibility = FieldVisibility::Never;
        }
        field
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
                let label = label.and_then(|(_, annotation)| hints::wording(annotation));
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
}

/// The field that the model names, or else a guess among those that are meant to show.
fn title(schema: &EntitySchema, is_single: bool) -> Option<String> {
    let texts = || {
        let is_shown = |it: &&Field| it.visibility == FieldVisibility::Shown && !it.unreachable;
        schema.fields().filter(is_shown).filter(|field| field.kind == FieldKind::Text)
    };
    // One inside a complex value would bring that whole value into every list.
    let own = || texts().filter(|field| !field.name.contains('.'));
    let named = |names: [&str; 2]| {
        own().find(|field| names.iter().any(|name| field.name.eq_ignore_ascii_case(name)))
    };
    let title = (schema.title.as_deref().and_then(|name| schema.field(name)))
        .or_else(|| named(["Title", "Name"]))
        .or_else(|| named(["DisplayName", "FullName"]))
        .or_else(|| own().find(|field| field.name.ends_with("Name")))
        .or_else(|| own().chain(texts()).find(|field| !schema.is_technical(field)))
        // With no key to select, it needs something else.
        .or_else(|| {
            schema.fields().find(|it| is_single && !(it.kind.is_navigation() || it.unreachable))
        });
    title.map(|field| field.name.clone())
}
