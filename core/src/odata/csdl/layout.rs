//! Reads `UI.LineItem`, `UI.Facets` and their kin into a layout.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{
    hints::{dotted, wording},
    model::{Model, expression, is_false, items, member, property},
    xml::Element,
};
use crate::{
    annotations::{Guided, resolves},
    model::schema::{
        EntitySchema, Field, FieldKind, FieldVisibility, Layout, LayoutItem, LayoutKind, label_from,
    },
};

/// How many annotations and records one table's layout may look at. Facets can multiply them.
const EFFORT: usize = 20_000;

struct Reader<'r, 'a> {
    model: &'r Model<'a>,
    effort: usize,
}

/// An entity type, and the path that leads to it: empty, or with a dot at its end.
#[derive(Clone, Copy)]
struct At<'t>(&'t str, &'t str);

/// Returns the effort that it took.
pub(super) fn read(model: &Model<'_>, entity_type: &str, schema: &mut EntitySchema) -> usize {
    let (mut reader, at) = (Reader { model, effort: 0 }, At(entity_type, ""));
    let terms = reader.terms(entity_type);
    let find = |name: &str| terms.iter().rfind(|(term, _)| term == name).map(|(_, it)| *it);
    let header = |name| member(find("UI.HeaderInfo")?, name);
    let path = |name| expression(member(header(name)?, "Value")?, "Path").map(dotted);
    let mut sections = reader.facets(find("UI.Facets"), at);
    if find("UI.Facets").is_none() {
        for (term, group) in terms.iter().filter(|(term, _)| term.starts_with("UI.FieldGroup")) {
            let label = member(group, "Label").and_then(wording).map(Into::into);
            let name = term.rsplit('#').next().unwrap_or("").into();
            let items = reader.fields(member(group, "Data"), "");
            sections.push(LayoutItem { label, items, ..item(LayoutKind::Group, name) });
        }
    }
    schema.guide = Guided::by(Arc::new(Layout {
        singular: header("TypeName").and_then(wording).map(Into::into),
        plural: header("TypeNamePlural").and_then(wording).map(Into::into),
        title: path("Title"),
        description: path("Description"),
        columns: reader.fields(find("UI.LineItem"), ""),
        identification: reader.fields(find("UI.Identification"), ""),
        sections,
    }));
    reader.effort
}

fn item(kind: LayoutKind, name: String) -> LayoutItem {
    LayoutItem { kind, name, label: None, hidden_by: None, items: Vec::new() }
}

impl<'a> Reader<'_, 'a> {
    fn afford(&mut self, effort: usize) -> bool {
        self.effort += effort;
        self.effort <= EFFORT
    }

    /// The `UI` annotations of a type and its base types, each named as in `UI.FieldGroup#Main`.
    fn terms(&mut self, entity_type: &str) -> Vec<(String, &'a Element)> {
        let mut found = Vec::new();
        for (name, element) in self.model.lineage(entity_type).unwrap_or_default() {
            for holder in [element].into_iter().chain(self.model.holders(&name)) {
                for annotation in holder.children("Annotation") {
                    if !self.afford(1) {
                        return found;
                    }
                    let term = self.model.term(annotation.get("Term"));
                    if term.starts_with("UI.") {
                        let qualifier = annotation.attribute("Qualifier");
                        found.push((
                            qualifier.map_or(term.clone(), |it| format!("{term}#{it}")),
                            annotation,
                        ));
                    }
                }
            }
        }
        found
    }

    /// Gives an item its record's label and `UI.Hidden`. `None` if it is always hidden.
    fn dressed(&self, mut item: LayoutItem, record: &Element, prefix: &str) -> Option<LayoutItem> {
        let mut inner = record.children("Annotation");
        if let Some(hidden) = inner.find(|it| self.model.term(it.get("Term")) == "UI.Hidden") {
            item.hidden_by = expression(hidden, "Path").map(|it| format!("{prefix}{}", dotted(it)));
            // Any other expression is not worked out, and hides nothing.
            let is_constant = hidden.all().is_empty() || expression(hidden, "Bool").is_some();
            if item.hidden_by.is_none() && is_constant && !is_false(hidden) {
                return None;
            }
        }
        let label = property(record, "Label").and_then(wording).filter(|it| !it.is_empty());
        Some(LayoutItem { label: label.map(Into::into).or(item.label), ..item })
    }

    fn fields(&mut self, holder: Option<&Element>, prefix: &str) -> Vec<LayoutItem> {
        let records = items(holder);
        let records = if self.afford(records.len()) { records } else { &[] };
        let field = |record: &Element| {
            let text = |name, kind| expression(property(record, name)?, kind);
            let found = match record.get("Type").rsplit('.').next()? {
                // One behind a reference is bound to another record.
                "DataFieldForAction" if prefix.is_empty() => {
                    let name = text("Action", "String")?.split('(').next()?;
                    let label = name.rsplit(['.', '/']).next().map(label_from);
                    LayoutItem { label, ..item(LayoutKind::Action, self.model.qualify(name)) }
                }
                _ => item(LayoutKind::Field, format!("{prefix}{}", dotted(text("Value", "Path")?))),
            };
            self.dressed(found, record, prefix)
        };
        records.iter().filter_map(field).collect()
    }

    fn facets(&mut self, holder: Option<&Element>, at: At<'_>) -> Vec<LayoutItem> {
        items(holder).iter().filter_map(|record| self.facet(record, at)).collect()
    }

    fn facet(&mut self, record: &Element, at: At<'_>) -> Option<LayoutItem> {
        self.afford(1).then_some(())?;
        let id = property(record, "ID").and_then(|it| expression(it, "String")).unwrap_or("");
        let mut found = match property(record, "Target") {
            Some(target) => self.target(expression(target, "AnnotationPath")?, at)?,
            None => {
                let items = self.facets(property(record, "Facets"), at);
                LayoutItem { items, ..item(LayoutKind::Group, String::new()) }
            }
        };
        if found.kind == LayoutKind::Group {
            let is_labelled = property(record, "Label").is_some() && !id.is_empty();
            found.label = found.label.or(is_labelled.then(|| label_from(id)));
            found.name = id.into();
        }
        self.dressed(found, record, at.1)
    }

    /// What a facet's target, such as `_Item/@UI.LineItem#Short`, shows.
    fn target(&mut self, path: &str, At(start, _): At<'_>) -> Option<LayoutItem> {
        let (steps, term) = path.split_once('@')?;
        let (mut entity_type, mut is_list) = (start.to_owned(), false);
        for step in steps.split_terminator('/') {
            (entity_type, is_list) = self.follow(&entity_type, step).filter(|_| !is_list)?;
        }
        let (prefix, terms) = (dotted(steps), self.terms(&entity_type));
        let find = |name: &str| {
            let (term, qualifier) = name.split_at(name.find('#').unwrap_or(name.len()));
            let name = self.model.term(term) + qualifier;
            terms.iter().rfind(|(known, _)| *known == name).map(|(_, it)| (name, *it))
        };
        let (mut name, mut annotation) = find(term)?;
        if name.contains("PresentationVariant") {
            let variant = member(annotation, "PresentationVariant");
            let named = variant.and_then(|it| find(expression(it, "Path")?.strip_prefix('@')?));
            let views =
                member(named.map(|it| it.1).or(variant).unwrap_or(annotation), "Visualizations");
            let mut views = items(views).iter().map(|it| it.text.trim_ascii());
            let table = views.find(|it| it.contains(".LineItem"))?;
            (name, annotation) = find(table.strip_prefix('@')?)?;
        }
        let group = item(LayoutKind::Group, String::new());
        Some(match (name.split('#').next()?, is_list) {
            ("UI.LineItem", true) => {
                let rows = item(LayoutKind::Collection, prefix.trim_end_matches('.').into());
                LayoutItem { items: self.fields(Some(annotation), ""), ..rows }
            }
            ("UI.FieldGroup", false) => LayoutItem {
                label: member(annotation, "Label").and_then(wording).map(Into::into),
                items: self.fields(member(annotation, "Data"), &prefix),
                ..group
            },
            ("UI.Identification", false) => {
                LayoutItem { items: self.fields(Some(annotation), &prefix), ..group }
            }
            _ => return None,
        })
    }

    /// The type of a property, and whether it is a collection.
    fn follow(&mut self, entity_type: &str, name: &str) -> Option<(String, bool)> {
        let lineage = self.model.lineage(entity_type).ok()?;
        self.afford(lineage.iter().map(|(_, kind)| kind.all().len()).sum::<usize>() / 16 + 1)
            .then_some(())?;
        let mut members = lineage.iter().flat_map(|(_, kind)| kind.all());
        let declared = members.find(|it| it.get("Name") == name)?.get("Type");
        let inner = declared.strip_prefix("Collection(").and_then(|it| it.strip_suffix(')'));
        Some((self.model.qualify(inner.unwrap_or(declared)), inner.is_some()))
    }
}

/// Takes out of each layout what its table can't load, and puts the control fields out of sight.
pub(super) fn complete(tables: &mut [EntitySchema]) {
    for table in tables.iter_mut() {
        let controls = table.fields().filter_map(|field| field.hints()?.control.clone());
        let controls: rustc_hash::FxHashSet<_> = controls.collect();
        let is_control = |field: &&mut Arc<Field>| {
            let outer = field.name.split('.').next().unwrap_or("");
            (outer.starts_with("__") && outer.ends_with("Control"))
                || controls.contains(&field.name)
        };
        for field in table.fields.iter_mut().filter(is_control) {
            Arc::make_mut(field).visibility = FieldVisibility::Never;
        }
    }
    if tables.iter().all(|table| table.layout().is_none()) {
        return;
    }
    let all: FxHashMap<_, _> =
        tables.iter().map(|it| (it.set.clone(), Arc::new(it.clone()))).collect();
    let find = |set: &str| all.get(set).cloned();
    for table in tables {
        let Some(mut layout) = table.layout().cloned() else { continue };
        for path in [&mut layout.title, &mut layout.description] {
            path.take_if(|path| !resolves(&find, table, path, is_shown));
        }
        for items in [&mut layout.columns, &mut layout.identification, &mut layout.sections] {
            prune(items, table, &find);
        }
        table.guide = Guided::by(Arc::new(layout));
    }
}

fn is_shown(field: &Field) -> bool {
    !field.unreachable
        && field.kind != FieldKind::Collection
        && field.visibility == FieldVisibility::Shown
}

type Find<'a> = &'a dyn Fn(&str) -> Option<Arc<EntitySchema>>;

fn prune(items: &mut Vec<LayoutItem>, table: &EntitySchema, find: Find<'_>) {
    items.retain_mut(|item| {
        item.hidden_by
            .take_if(|path| !resolves(find, table, path, |it| it.kind == FieldKind::Boolean));
        match item.kind {
            LayoutKind::Field => resolves(find, table, &item.name, is_shown),
            LayoutKind::Action => true,
            LayoutKind::Group => {
                prune(&mut item.items, table, find);
                !item.items.is_empty()
            }
            LayoutKind::Collection => {
                let rows = table.field(&item.name).and_then(|field| find(field.target()?));
                rows.map(|rows| prune(&mut item.items, &rows, find)).is_some()
            }
        }
    });
}
