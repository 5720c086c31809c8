//! What a structured type is made of: properties, navigations and key parts.

use std::sync::Arc;

use super::{
    NavigationId, TypeId,
    kind::Kind,
    terms::{Note, Terms},
    xml::Element,
};
use crate::csdl::value::Value;

pub struct Property {
    name: Arc<str>,
    kind: Kind,
    is_list: bool,
    nullable: bool,
    max_length: Option<usize>,
    scale: Option<u32>,
    default: Option<Value>,
    terms: Terms,
}

impl Property {
    /// A type definition lends its facets.
    pub(super) fn read(
        element: &Element,
        kind: Kind,
        definition: Option<&Element>,
        terms: Terms,
    ) -> Result<Self, String> {
        let facet = |name| element.get(name).or_else(|| definition?.get(name));
        Ok(Self {
            name: element.need("Name")?.into(),
            is_list: element.need("Type")?.starts_with("Collection("),
            nullable: element.get("Nullable") != Some("false"),
            max_length: facet("MaxLength").and_then(|length| length.parse().ok()),
            scale: facet("Scale").and_then(|scale| scale.parse().ok()),
            default: element.get("DefaultValue").and_then(|text| kind.parse(text)),
            kind,
            terms,
        })
    }

    /// For a key that names a property which its type does not declare.
    pub(super) fn implied(name: &str) -> Self {
        Self {
            name: name.into(),
            kind: Kind::Text,
            is_list: false,
            nullable: false,
            max_length: None,
            scale: None,
            default: None,
            terms: Terms::default(),
        }
    }

    pub fn name(&self) -> &Arc<str> {
        &self.name
    }

    /// For a collection, that of its items.
    pub fn kind(&self) -> &Kind {
        &self.kind
    }

    pub fn is_list(&self) -> bool {
        self.is_list
    }

    pub fn is_nullable(&self) -> bool {
        self.nullable
    }

    pub fn max_length(&self) -> Option<usize> {
        self.max_length
    }

    pub fn scale(&self) -> Option<u32> {
        self.scale
    }

    pub fn default(&self) -> Option<&Value> {
        self.default.as_ref()
    }

    pub fn flag(&self, term: &str) -> Option<bool> {
        self.terms.flag(term)
    }

    pub fn is_computed(&self) -> bool {
        let permissions = self.terms.get("Core.Permissions").map(Note::text);
        self.flag("Core.Computed") == Some(true)
            || permissions.is_some_and(|granted| !granted.contains("Write"))
    }
}

/// How the rows at the two ends of a navigation belong together.
#[derive(Clone, Copy, PartialEq)]
pub enum Tie {
    Contains,
    /// The way back from a contained row.
    Container,
    /// This row holds the foreign key.
    Refers,
    /// The other rows hold it.
    ReferredBy,
    /// There is no foreign key, so the store keeps the link.
    Linked,
}

pub struct Navigation {
    id: NavigationId,
    name: String,
    target: TypeId,
    is_list: bool,
    nullable: bool,
    cascades: bool,
    tie: Tie,
    /// Paths here and there whose values are equal.
    pairs: Vec<(String, String)>,
    partner: Option<NavigationId>,
    terms: Terms,
}

impl Navigation {
    pub(super) fn read(
        element: &Element,
        id: NavigationId,
        target: TypeId,
        terms: Terms,
    ) -> Result<Self, String> {
        let pair =
            |it: &Element| Ok((it.need("Property")?.into(), it.need("ReferencedProperty")?.into()));
        let pairs = element.all("ReferentialConstraint").map(pair);
        let pairs: Vec<_> = pairs.collect::<Result<_, String>>()?;
        let is_list = element.need("Type")?.starts_with("Collection(");
        let tie = match (element.is("ContainsTarget"), pairs.is_empty(), is_list) {
            (true, ..) => Tie::Contains,
            (_, true, _) => Tie::Linked,
            (.., true) => Tie::ReferredBy,
            _ => Tie::Refers,
        };
        Ok(Self {
            name: element.need("Name")?.into(),
            nullable: is_list || element.get("Nullable") != Some("false"),
            cascades: element.all("OnDelete").any(|it| it.get("Action") == Some("Cascade")),
            partner: None,
            id,
            target,
            is_list,
            tie,
            pairs,
            terms,
        })
    }

    /// Either side may be the only one that names the other, or that has the constraints.
    pub(super) fn pair_up(&mut self, other: &mut Self) {
        self.learn_from(other);
        other.learn_from(self);
    }

    /// Ties the two ends by properties that have the same names at both.
    pub(super) fn tie_by(&mut self, names: &[String], tie: Tie) {
        self.pairs = names.iter().map(|name| (name.clone(), name.clone())).collect();
        self.tie = tie;
    }

    fn learn_from(&mut self, partner: &Self) {
        self.partner = Some(partner.id);
        if self.pairs.is_empty() {
            self.pairs = partner.pairs.iter().map(|(a, b)| (b.clone(), a.clone())).collect();
        }
        self.tie = match (self.tie, partner.tie) {
            (Tie::Contains, _) => Tie::Contains,
            (_, Tie::Contains) => Tie::Container,
            (Tie::Linked, Tie::Refers) => Tie::ReferredBy,
            (Tie::Linked, Tie::ReferredBy) if !self.is_list => Tie::Refers,
            (tie, _) => tie,
        };
    }

    pub fn id(&self) -> NavigationId {
        self.id
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn target(&self) -> TypeId {
        self.target
    }

    pub fn is_list(&self) -> bool {
        self.is_list
    }

    pub fn is_nullable(&self) -> bool {
        self.nullable
    }

    pub fn cascades(&self) -> bool {
        self.cascades
    }

    pub fn tie(&self) -> Tie {
        self.tie
    }

    pub fn pairs(&self) -> impl Iterator<Item = (&str, &str)> {
        self.pairs.iter().map(|(here, there)| (here.as_str(), there.as_str()))
    }

    pub fn partner(&self) -> Option<NavigationId> {
        self.partner
    }

    pub(super) fn terms(&self) -> &Terms {
        &self.terms
    }
}

pub struct KeyPart {
    path: String,
    alias: Option<String>,
}

impl KeyPart {
    pub(super) fn read(element: &Element) -> Result<Self, String> {
        Ok(Self { path: element.need("Name")?.into(), alias: element.get("Alias").map(Into::into) })
    }

    pub fn path(&self) -> &str {
        &self.path
    }

    /// What a key predicate calls it.
    pub fn name(&self) -> &str {
        self.alias.as_ref().unwrap_or(&self.path)
    }
}
