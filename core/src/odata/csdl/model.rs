//! Finds a CSDL document's types and annotations by name, whatever alias it uses.

use rustc_hash::FxHashMap;

use super::xml::Element;
use crate::{error::Result, limits};

#[derive(Default)]
pub(super) struct Model<'a> {
    aliases: Vec<(&'a str, &'a str)>,
    /// Types and containers, by qualified name.
    types: FxHashMap<String, &'a Element>,
    /// `Annotations` blocks, by qualified target.
    blocks: FxHashMap<String, Vec<&'a Element>>,
    /// The types that are derived directly from each type.
    derived: FxHashMap<String, Vec<String>>,
    pub containers: Vec<(String, &'a Element)>,
    /// The bound actions, by the qualified type of their first parameter.
    actions: FxHashMap<String, Vec<Named<'a>>>,
}

/// A type with its qualified name.
pub(super) type Named<'a> = (String, &'a Element);

/// An annotation with its term, shortened to vocabulary and name, such as `Core.Computed`.
pub(super) type Annotation<'a> = (String, &'a Element);

impl<'a> Model<'a> {
    pub fn new(root: &'a Element) -> Self {
        let schemas =
            || root.children("DataServices").flat_map(|services| services.children("Schema"));
        let includes =
            root.children("Reference").flat_map(|reference| reference.children("Include"));
        let alias =
            |element: &'a Element| Some((element.attribute("Alias")?, element.get("Namespace")));
        let mut model = Self {
            aliases: includes.chain(schemas()).filter_map(alias).collect(),
            ..Self::default()
        };
        for schema in schemas() {
            for child in schema.all() {
                let name = format!("{}.{}", schema.get("Namespace"), child.get("Name"));
                match child.name.as_str() {
                    "Annotations" if child.attribute("Qualifier").is_none() => {
                        let target = model.qualify(child.get("Target"));
                        model.blocks.entry(target).or_default().push(child);
                    }
                    "Action" if child.get("IsBound") == "true" => {
                        let first = child.children("Parameter").next();
                        let bound = model.qualify_type(first.map_or("", |it| it.get("Type")));
                        model.actions.entry(bound).or_default().push((name, child));
                    }
                    "EntityContainer" => model.containers.push((name, child)),
                    "EntityType" | "ComplexType" | "EnumType" | "TypeDefinition" => {
                        if let Some(base) = child.attribute("BaseType") {
                            let base = model.qualify(base);
                            model.derived.entry(base).or_default().push(name.clone());
                        }
                        model.types.insert(name, child);
                    }
                    _ => {}
                }
            }
        }
        model
    }

    /// The actions that are bound to a qualified type, or to `Collection(<type>)`.
    pub fn actions(&self, bound: &str) -> &[Named<'a>] {
        self.actions.get(bound).map_or(&[], |actions| actions)
    }

    fn qualify_type(&self, name: &str) -> String {
        match name.strip_prefix("Collection(").and_then(|rest| rest.strip_suffix(')')) {
            Some(item) => format!("Collection({})", self.qualify(item)),
            None => self.qualify(name),
        }
    }

    /// Replaces a leading alias with its namespace, and that of the type in an action's brackets.
    pub fn qualify(&self, name: &str) -> String {
        if let Some((action, (bound, rest))) =
            name.split_once('(').and_then(|it| Some((it.0, it.1.rsplit_once(')')?)))
            && action != "Collection"
            && !bound.trim_start_matches("Collection(").contains('(')
        {
            return format!("{}({}){rest}", self.qualify(action), self.qualify_type(bound));
        }
        let head = name.split('/').next().unwrap_or(name);
        let alias = head.rsplit_once('.').map_or("", |(prefix, _)| prefix);
        match self.aliases.iter().find(|(known, _)| *known == alias) {
            Some((_, namespace)) => format!("{namespace}{}", &name[alias.len()..]),
            None => name.into(),
        }
    }

    pub fn find(&self, name: &str) -> Option<Named<'a>> {
        let name = self.qualify(name);
        let element = *self.types.get(&name)?;
        Some((name, element))
    }

    /// A type and its base types, the most basic first.
    pub fn lineage(&self, name: &str) -> Result<Vec<Named<'a>>> {
        let mut lineage = Vec::new();
        let mut next = self.find(name);
        while let Some(named) = next {
            if lineage.len() == limits::NESTING {
                return Err(limits::exceeded("type inheritance", limits::NESTING, "levels"));
            }
            next = self.find(named.1.get("BaseType"));
            lineage.insert(0, named);
        }
        Ok(lineage)
    }

    /// Up to `most` of the types that are derived from a type, the nearest first.
    pub fn descendants(&self, name: &str, most: usize) -> Vec<&str> {
        let (mut found, mut base, mut next) = (Vec::new(), Some(name), 0);
        while let Some(name) = base {
            let derived = self.derived.get(name).into_iter().flatten();
            found.extend(derived.take(most - found.len()).map(String::as_str));
            (base, next) = (found.get(next).copied(), next + 1);
        }
        found
    }

    /// The annotations on `element` and on each target. Later ones win.
    pub fn annotations(&self, element: &'a Element, targets: &[String]) -> Vec<Annotation<'a>> {
        let mut all = self.held_by([element]);
        all.extend(self.blocks(targets));
        all
    }

    /// The annotations that `Annotations` blocks put on each target.
    pub fn blocks(&self, targets: &[String]) -> Vec<Annotation<'a>> {
        self.held_by(targets.iter().filter_map(|target| self.blocks.get(target)).flatten().copied())
    }

    /// The annotations of one term on a type, whatever their qualifiers.
    pub fn all_of(&self, kind: &'a Element, name: &str, term: &str) -> Vec<&'a Element> {
        let holders = self.blocks.get(name).into_iter().flatten().copied().chain([kind]);
        let all = holders.flat_map(|holder| holder.children("Annotation"));
        all.filter(|annotation| self.term(annotation.get("Term")) == term).collect()
    }

    fn held_by(&self, holders: impl IntoIterator<Item = &'a Element>) -> Vec<Annotation<'a>> {
        let all = holders.into_iter().flat_map(|holder| holder.children("Annotation"));
        all.filter(|annotation| annotation.attribute("Qualifier").is_none())
            .map(|a| (self.term(a.get("Term")), a))
            .collect()
    }

    /// A term's name, shortened as in an [`Annotation`].
    pub fn term(&self, name: &str) -> String {
        let term = self.qualify(name).replace(".V1.", ".").replace(".v1.", ".");
        term.trim_start_matches("Org.OData.").trim_start_matches("com.sap.vocabularies.").to_owned()
    }

    /// The `Annotations` blocks of a target.
    pub fn holders(&self, target: &str) -> impl Iterator<Item = &'a Element> {
        self.blocks.get(target).into_iter().flatten().copied()
    }
}

/// An annotation's expression of one kind, given as an attribute or as a child element.
pub(super) fn expression<'a>(annotation: &'a Element, kind: &'static str) -> Option<&'a str> {
    annotation
        .attribute(kind)
        .or_else(|| annotation.children(kind).next().map(|child| child.text.trim_ascii()))
}

pub(super) fn is_false(annotation: &Element) -> bool {
    expression(annotation, "Bool") == Some("false")
}

/// One property of the record that an annotation holds.
pub(super) fn member<'a>(annotation: &'a Element, name: &str) -> Option<&'a Element> {
    annotation.children("Record").find_map(|record| property(record, name))
}

pub(super) fn property<'a>(record: &'a Element, name: &str) -> Option<&'a Element> {
    record.children("PropertyValue").find(|value| value.get("Property") == name)
}

/// The items of the collection that an annotation, or a property of one, holds.
pub(super) fn items(holder: Option<&Element>) -> &[Element] {
    holder.and_then(|holder| holder.children("Collection").next()).map_or(&[], Element::all)
}
