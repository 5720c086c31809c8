//! Reads the terms that depend on a row: field control, texts and value lists.

use std::sync::Arc;

use super::{
    Reading,
    model::{Annotation, Model, expression, is_false, items, member, property},
    read_tables,
    xml::{self, Element},
};
use crate::{
    annotations::{Arrangement, Parameter, Role, ValueList},
    error::Result,
    model::schema::{Choices, EntitySchema, Field, FieldKind},
};

/// The most parameters of a value list.
const PARAMETERS: usize = 64;
/// The most documents that are searched for one.
const REFERENCES: usize = 8;

pub(super) fn dotted(path: &str) -> String {
    path.replace('/', ".")
}

/// A string for users. A reference into an app's own bundle, such as `{@i18n>Name}`, is none.
pub(super) fn wording(holder: &Element) -> Option<&str> {
    expression(holder, "String").filter(|text| !(text.starts_with('{') && text.contains("i18n>")))
}

fn last_name(name: &str) -> &str {
    name.rsplit(['.', '/']).next().unwrap_or(name)
}

pub(super) fn apply(field: &mut Field, term: &str, annotation: &Element) {
    let path = expression(annotation, "Path").map(dotted);
    match term {
        "Common.FieldControl" if path.is_some() => field.hint(|it| it.control = path),
        "UI.Hidden" if path.is_some() => field.hint(|it| it.hidden = path),
        _ if field.kind.is_navigation() || field.kind == FieldKind::Password => return,
        "Common.Text" if path.is_some() => {
            let mut inner = annotation.children("Annotation");
            let own = inner.find(|it| last_name(it.get("Term")) == "TextArrangement");
            field.hint(|it| {
                (it.text, it.arrangement) = (path, own.and_then(arrangement).or(it.arrangement))
            });
        }
        "UI.TextArrangement" => field.hint(|it| it.arrangement = arrangement(annotation)),
        "Common.ValueList" => field.hint(|it| it.list = value_list(annotation)),
        "Common.ValueListReferences" => {
            let links = items(Some(annotation)).iter().map(|it| it.text.trim_ascii().into());
            field.hint(|it| it.references = links.take(REFERENCES).collect());
        }
        "Common.ValueListWithFixedValues" => {
            field.hint(|it| it.is_fixed = !is_false(annotation) && path.is_none())
        }
        _ => return,
    }
    if let Some(hints) = field.hints().filter(|hints| hints.has_list()) {
        field.choices = if hints.is_fixed { Choices::Limited } else { Choices::Suggested };
        field.hint(|it| it.documents = Some(read_value_lists));
    }
}

fn arrangement(annotation: &Element) -> Option<Arrangement> {
    Some(match last_name(expression(annotation, "EnumMember")?) {
        "TextFirst" => Arrangement::First,
        "TextLast" => Arrangement::Last,
        "TextSeparate" => Arrangement::Separate,
        "TextOnly" => Arrangement::Only,
        _ => return None,
    })
}

/// Gives a table's fields what its type says for all of them.
pub(super) fn apply_type(schema: &mut EntitySchema, name: &str, annotations: &[Annotation<'_>]) {
    let common = annotations.iter().rfind(|(term, _)| term == "UI.TextArrangement");
    let common = common.and_then(|(_, annotation)| arrangement(annotation));
    for field in schema.fields.iter_mut().filter(|field| field.is_annotated()) {
        // A key's text is the record's title, which shows by itself.
        let unsaid = schema.key.contains(&field.name).then_some(Arrangement::Separate);
        Arc::make_mut(field).hint(|it| {
            (it.arrangement, it.owner) =
                (it.arrangement.or(common).or(unsaid), last_name(name).into())
        });
    }
}

/// What hides or locks a complex value does so to each field in it.
pub(super) fn inherit(field: &mut Field, whole: &Field) {
    let Some(outer) = whole.hints() else { return };
    field.hint(|it| {
        it.control = it.control.take().or(outer.control.clone());
        it.hidden = it.hidden.take().or(outer.hidden.clone());
    });
}

fn value_list(annotation: &Element) -> Option<Arc<ValueList>> {
    let text = |name| expression(member(annotation, name)?, "String").map(String::from);
    let parameters = items(member(annotation, "Parameters")).iter().take(PARAMETERS);
    Some(Arc::new(ValueList {
        set: text("CollectionPath")?,
        root: text("CollectionRoot").filter(|root| !root.is_empty()),
        is_searchable: !member(annotation, "SearchSupported").is_some_and(is_false),
        parameters: parameters.filter_map(parameter).collect(),
    }))
}

fn parameter(record: &Element) -> Option<Parameter> {
    let value = |name, kinds: &[&'static str]| {
        let holder = property(record, name)?;
        kinds.iter().find_map(|kind| expression(holder, kind))
    };
    let local = |is_in, is_out| {
        let path = dotted(value("LocalDataProperty", &["PropertyPath", "Path", "String"])?);
        let filters_when_empty = value("InitialValueIsSignificant", &["Bool"]) == Some("true");
        Some(Role::Local { path, is_in, is_out, filters_when_empty })
    };
    let role = match last_name(record.get("Type")).strip_prefix("ValueListParameter")? {
        "In" => local(true, false)?,
        "Out" => local(false, true)?,
        "InOut" => local(true, true)?,
        "Constant" => {
            let kinds = ["String", "Bool", "Int", "Decimal", "Float", "Date", "Guid"];
            Role::Constant(value("Constant", &kinds)?.into())
        }
        "DisplayOnly" => Role::Shown,
        _ => return None,
    };
    Some(Parameter { column: dotted(value("ValueListProperty", &["String"])?), role })
}

/// The tables of a value list's own service, and last one with no name. That has a field for each
/// mapping in the document, those with no qualifier first.
pub(crate) fn read_value_lists(document: &str) -> Result<Vec<EntitySchema>> {
    let (mut tables, root) = (read_tables(document, Reading::STANDARD)?, xml::parse(document)?);
    let (model, mut mappings) = (Model::new(&root), [Vec::new(), Vec::new()]);
    let schemas = root.children("DataServices").flat_map(|it| it.children("Schema"));
    for block in schemas.flat_map(|schema| schema.children("Annotations")) {
        let Some((owner, name)) = block.get("Target").rsplit_once('/') else { continue };
        for annotation in block.children("Annotation") {
            let term = model.term(annotation.get("Term"));
            if matches!(&*term, "Common.ValueListMapping" | "Common.ValueList") {
                let mut field = Field::new(name, FieldKind::Text);
                let owner = last_name(owner.split('(').next().unwrap_or(owner));
                field.hint(|it| (it.list, it.owner) = (value_list(annotation), owner.into()));
                let is_qualified =
                    [annotation, block].iter().any(|it| !it.get("Qualifier").is_empty());
                mappings[usize::from(is_qualified)].push(Arc::new(field));
            }
        }
    }
    tables.push(EntitySchema { fields: mappings.concat(), ..EntitySchema::default() });
    Ok(tables)
}
