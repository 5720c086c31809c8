//! Annotations, and the aliases by which a document names things.

use std::collections::{BTreeMap, HashMap};

use super::xml::Element;

/// An annotation's value.
#[derive(Clone)]
pub enum Note {
    Flag(bool),
    /// Any other constant, such as a number, an enum member or the name of a property.
    Text(String),
    /// The property that holds the value for each row.
    Path(String),
    List(Vec<Note>),
    Record(Terms),
}

impl Note {
    /// The value of an `<Annotation>` or a `<PropertyValue>`.
    fn held_by(element: &Element) -> Self {
        let mut inline =
            element.attributes().filter(|(name, _)| !["Term", "Property"].contains(name));
        let nested = element.children().iter().find(|child| child.name() != "Annotation");
        match (inline.find(|(name, _)| !name.starts_with("xmlns")), nested) {
            (Some((name, text)), _) => Self::constant(name, text),
            (None, Some(child)) => Self::expression(child),
            (None, None) => Self::Flag(true),
        }
    }

    fn expression(element: &Element) -> Self {
        match element.name() {
            "Collection" => Self::List(element.children().iter().map(Self::expression).collect()),
            "Record" => {
                let field = |it: &Element| Some((it.get("Property")?.into(), Self::held_by(it)));
                Self::Record(Terms(element.all("PropertyValue").filter_map(field).collect()))
            }
            name => Self::constant(name, element.text()),
        }
    }

    fn constant(kind: &str, text: &str) -> Self {
        match kind {
            "Bool" => Self::Flag(text == "true"),
            "Path" => Self::Path(text.into()),
            _ => Self::Text(text.into()),
        }
    }

    pub fn text(&self) -> &str {
        if let Self::Text(text) = self { text } else { "" }
    }

    pub fn items(&self) -> &[Self] {
        if let Self::List(items) = self { items } else { &[] }
    }

    pub fn record(&self) -> Option<&Terms> {
        if let Self::Record(terms) = self { Some(terms) } else { None }
    }
}

/// Values by name. A Capabilities term goes by its bare name, as it does inside
/// `NavigationRestrictions`; others are `Core.Computed` or `NAV.AllowEdit`.
#[derive(Clone, Default)]
pub struct Terms(BTreeMap<String, Note>);

impl Terms {
    /// Reaches into records: `InsertRestrictions/Insertable`.
    pub fn get(&self, path: &str) -> Option<&Note> {
        match path.split_once('/') {
            Some((term, rest)) => self.0.get(term)?.record()?.get(rest),
            None => self.0.get(path),
        }
    }

    pub fn flag(&self, path: &str) -> Option<bool> {
        if let Note::Flag(flag) = self.get(path)? { Some(*flag) } else { None }
    }
}

/// Each namespace by its alias.
#[derive(Default)]
pub struct Aliases(HashMap<String, String>);

impl Aliases {
    pub fn of<'a>(declarations: impl Iterator<Item = &'a Element>) -> Self {
        let pair = |it: &Element| Some((it.get("Alias")?.into(), it.get("Namespace")?.into()));
        Self(declarations.filter_map(pair).collect())
    }

    pub fn resolve(&self, name: &str) -> String {
        let aliased = name.rsplit_once('.').and_then(|(it, name)| Some((self.0.get(it)?, name)));
        aliased.map_or_else(|| name.into(), |(namespace, name)| format!("{namespace}.{name}"))
    }
}

/// The annotations that stand apart from what they describe, by target.
pub struct Annotations<'a> {
    aliases: &'a Aliases,
    apart: BTreeMap<String, Vec<&'a Element>>,
}

impl<'a> Annotations<'a> {
    pub fn of(schemas: &[&'a Element], aliases: &'a Aliases) -> Self {
        let mut apart = BTreeMap::<_, Vec<_>>::new();
        let groups = schemas.iter().flat_map(|schema| schema.all("Annotations"));
        for group in groups.filter(|group| group.get("Qualifier").is_none()) {
            let steps = group.get("Target").unwrap_or_default().split('/');
            let target: Vec<_> = steps.map(|step| aliases.resolve(step)).collect();
            apart.entry(target.join("/")).or_default().push(group);
        }
        Self { aliases, apart }
    }

    pub fn on(&self, element: &Element, target: &str) -> Terms {
        let apart = self.apart.get(target).into_iter().flatten().copied();
        self.terms([element].into_iter().chain(apart))
    }

    /// Those on paths that begin at the target, by the rest of the path.
    pub fn beneath(&self, target: &str) -> BTreeMap<String, Terms> {
        let prefix = format!("{target}/");
        let inside = self.apart.range(prefix.clone()..).map_while(|(path, groups)| {
            Some((path.strip_prefix(&prefix)?.into(), self.terms(groups.iter().copied())))
        });
        inside.collect()
    }

    fn terms<'b>(&self, holders: impl Iterator<Item = &'b Element>) -> Terms {
        let annotations = holders.flat_map(|holder| holder.all("Annotation"));
        let named = annotations.filter(|it| it.get("Qualifier").is_none()).filter_map(|it| {
            let term = self.aliases.resolve(it.get("Term")?);
            let name = match term.rsplit_once('.')? {
                ("Org.OData.Capabilities.V1", name) => name.into(),
                ("Org.OData.Core.V1", name) => format!("Core.{name}"),
                _ => term,
            };
            Some((name, Note::held_by(it)))
        });
        Terms(named.collect())
    }
}
