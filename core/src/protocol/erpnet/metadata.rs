//! Reads `$metadata`, for a site that has no `currentmodel`. It says less: nothing of sorting,
//! filters, time zones or which attributes are calculated.
//!
//! Every ERP.net app links this, and few need it. The general CSDL reader and its XML library are
//! 36 KB of code, so this only walks the tags, and builds no tree of a document that may be huge.

use std::sync::Arc;

use super::conventions;
use crate::{
    error::{Error, Result},
    limits,
    model::schema::{EntitySchema, Field, FieldKind},
    odata::csdl::field::primitive_field,
};

/// A start tag's name without its prefix, and the text after it.
#[derive(Clone, Copy)]
struct Tag<'a>(&'a str, &'a str);

impl<'a> Tag<'a> {
    /// An attribute, or empty.
    fn get(self, name: &str) -> &'a str {
        let mut rest = self.1;
        while let Some((before, after)) = rest.split_once('=') {
            let after = after.trim_ascii_start();
            let Some((value, tail)) =
                after.chars().next().and_then(|quote| after.get(1..)?.split_once(quote))
            else {
                break;
            };
            if before.trim_ascii() == name {
                return value;
            }
            rest = tail;
        }
        ""
    }
}

fn tags(document: &str) -> Vec<Tag<'_>> {
    let (mut tags, mut in_comment) = (Vec::new(), false);
    for text in document.split('<').skip(1) {
        if in_comment || text.starts_with("!--") {
            in_comment = !text.contains("-->");
            continue;
        }
        let end = text.bytes().skip(1).position(|byte| byte <= b' ' || matches!(byte, b'/' | b'>'));
        let Some((name, rest)) = end.and_then(|end| text.split_at_checked(end + 1)) else {
            continue;
        };
        let is_end = name.starts_with('/');
        tags.push(Tag(
            name.rsplit([':', '/']).next().unwrap_or(name),
            if is_end { "/" } else { rest },
        ));
    }
    tags
}

fn unqualified(name: &str) -> &str {
    name.rsplit('.').next().unwrap_or(name)
}

struct Document<'a> {
    /// Each type's start tag, and the tags up to the next type.
    types: rustc_hash::FxHashMap<&'a str, &'a [Tag<'a>]>,
    /// The tag of each type's first set.
    sets: rustc_hash::FxHashMap<&'a str, &'a [Tag<'a>]>,
}

impl Document<'_> {
    fn add_fields(&self, schema: &mut EntitySchema, type_name: &str, depth: usize) -> Result<()> {
        let Some(&[start, ref members @ ..]) = self.types.get(unqualified(type_name)).copied()
        else {
            return Ok(());
        };
        if depth == limits::NESTING {
            return Err(limits::exceeded("type inheritance", limits::NESTING, "levels"));
        }
        self.add_fields(schema, start.get("BaseType"), depth + 1)?;
        for tag in members.iter().filter(|tag| !tag.get("Name").is_empty()) {
            schema.fields.extend(self.field(*tag).map(Arc::new));
            if schema.fields.len() > limits::FIELDS {
                return Err(limits::exceeded("entity type", limits::FIELDS, "fields"));
            }
        }
        Ok(())
    }

    fn field(&self, tag: Tag<'_>) -> Option<Field> {
        let (name, edm_type) = (tag.get("Name"), tag.get("Type"));
        let mut field = match (tag.0, conventions::complex_kind(edm_type)) {
            ("Property", Some(kind)) => Field::new(name, kind),
            ("Property", None) => match self.types.get(unqualified(edm_type)).copied() {
                Some([Tag("EnumType", _), members @ ..]) => {
                    let names = members.iter().map(|member| member.get("Name"));
                    let field = Field::new(name, FieldKind::Enum);
                    names
                        .filter(|name| !name.is_empty())
                        .fold(field, |it, name| it.with_member(name, name))
                }
                _ => primitive_field(name, edm_type),
            },
            ("NavigationProperty", _) => {
                let set = self.sets.get(unqualified(edm_type.trim_end_matches(')')))?.first()?;
                let is_list = edm_type.starts_with("Collection(");
                Field {
                    target: set.get("Name").into(),
                    // The Domain API has no collections but child collections.
                    is_owned: is_list,
                    partner: Some(tag.get("Partner").into()).filter(|it: &String| !it.is_empty()),
                    ..Field::new(
                        name,
                        if is_list { FieldKind::Collection } else { FieldKind::Reference },
                    )
                }
            }
            _ => return None,
        };
        field.read_only |= matches!(name, "Id" | "DisplayText" | "ObjectVersion");
        field.required = tag.get("Nullable") == "false" && !field.read_only;
        field.max_length = tag.get("MaxLength").parse().ok();
        field.has_default = true;
        field.wall_clock = field.kind == FieldKind::DateTime;
        field.unsortable = matches!(field.kind, FieldKind::Amount | FieldKind::Quantity);
        Some(field)
    }
}

/// The schemas of every set in the document.
pub fn read(text: &str) -> Result<Vec<EntitySchema>> {
    let tags = tags(text);
    if !matches!(tags.last(), Some(Tag("Edmx", "/"))) {
        return Err(Error::bad_reply("expected a whole CSDL document"));
    }
    let mut document = Document { types: Default::default(), sets: Default::default() };
    let continues = |_: &Tag<'_>, next: &Tag<'_>| {
        !matches!(next.0, "EntityType" | "EnumType" | "ComplexType" | "EntitySet")
    };
    let mut sets = Vec::new();
    for part in tags.chunk_by(continues) {
        match part[0] {
            Tag(_, "/") => {}
            set @ Tag("EntitySet", _) => {
                document.sets.entry(unqualified(set.get("EntityType"))).or_insert(part);
                sets.push(set);
            }
            kind if !kind.get("Name").is_empty() => {
                document.types.insert(kind.get("Name"), part);
            }
            _ => {}
        }
    }
    if sets.len() > limits::SETS {
        return Err(limits::exceeded("schema", limits::SETS, "entity sets"));
    }
    let (mut schemas, mut fields) = (Vec::new(), 0);
    for set in sets {
        let mut schema = EntitySchema::new(set.get("Name"));
        document.add_fields(&mut schema, set.get("EntityType"), 0)?;
        fields += schema.fields().map(|field| 1 + field.members.len()).sum::<usize>();
        if fields > limits::ALL_FIELDS {
            return Err(limits::exceeded("schema", limits::ALL_FIELDS, "fields"));
        }
        schema.habits.hides_calculated = true;
        schemas.push(conventions::complete(schema));
    }
    Ok(schemas)
}
