//! An OData 4 model, read from CSDL XML.

pub mod drafts;
mod kind;
mod members;
mod read;
mod restrictions;
mod terms;
pub mod xml;

use std::collections::{BTreeMap, HashMap};

pub use kind::Kind;
pub use members::{KeyPart, Navigation, Property, Tie};
pub use restrictions::Restrictions;
use terms::{Aliases, Terms};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct TypeId(usize);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct NavigationId(usize);

/// An entity set or a singleton.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct SetId(usize);

/// An entity type or a complex type, with only the members that it adds to its base.
#[derive(Default)]
struct Structure {
    name: String,
    /// From its first base down to itself.
    lineage: Vec<TypeId>,
    is_abstract: bool,
    is_open: bool,
    key: Vec<KeyPart>,
    properties: Vec<Property>,
    navigations: Vec<NavigationId>,
}

pub struct EntitySet {
    name: String,
    kind: TypeId,
    is_singleton: bool,
    /// The name of the set that each path leads to. The paths have no casts.
    bindings: Vec<(String, String)>,
    terms: Terms,
    terms_beneath: BTreeMap<String, Terms>,
}

impl EntitySet {
    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn kind(&self) -> TypeId {
        self.kind
    }

    pub fn is_singleton(&self) -> bool {
        self.is_singleton
    }

    pub fn demands_etags(&self) -> bool {
        self.terms.get("Core.OptimisticConcurrency").is_some()
    }
}

#[derive(Default)]
pub struct Model {
    aliases: Aliases,
    structures: Vec<Structure>,
    types: HashMap<String, TypeId>,
    navigations: Vec<Navigation>,
    sets: Vec<EntitySet>,
    /// Each action and function by its qualified name, with the type that an action is bound to.
    operations: Vec<(String, Option<TypeId>)>,
    imports: Vec<String>,
    terms: Terms,
    /// If present, every other set exists once beneath each row of this one.
    companies: Option<SetId>,
    /// Present if a set is a `DraftRoot`.
    controls: Option<drafts::Controls>,
}

impl Model {
    pub fn split_by(self, companies: Option<SetId>) -> Self {
        Self { companies, ..self }
    }

    pub fn companies(&self) -> Option<SetId> {
        self.companies
    }

    pub fn sets(&self) -> impl Iterator<Item = SetId> + use<> {
        (0..self.sets.len()).map(SetId)
    }

    pub fn set(&self, id: SetId) -> &EntitySet {
        &self.sets[id.0]
    }

    pub fn set_named(&self, name: &str) -> Option<SetId> {
        self.sets.iter().position(|set| set.name == name).map(SetId)
    }

    pub fn name(&self, kind: TypeId) -> &str {
        &self.structures[kind.0].name
    }

    pub fn short_name(&self, kind: TypeId) -> &str {
        self.name(kind).rsplit('.').next().unwrap_or_default()
    }

    /// The type of this name, if it is the base or derives from it.
    pub fn cast(&self, base: TypeId, name: &str) -> Option<TypeId> {
        self.types.get(&self.aliases.resolve(name)).copied().filter(|kind| self.is_a(*kind, base))
    }

    pub fn is_a(&self, kind: TypeId, base: TypeId) -> bool {
        self.structures[kind.0].lineage.contains(&base)
    }

    pub fn is_abstract(&self, kind: TypeId) -> bool {
        self.structures[kind.0].is_abstract
    }

    pub fn is_open(&self, kind: TypeId) -> bool {
        self.lineage(kind).any(|structure| structure.is_open)
    }

    /// The types that a value declared as `base` can have.
    pub fn concrete(&self, base: TypeId) -> Vec<TypeId> {
        let all = (0..self.structures.len()).map(TypeId);
        all.filter(|kind| self.is_a(*kind, base) && !self.is_abstract(*kind)).collect()
    }

    pub fn key(&self, kind: TypeId) -> &[KeyPart] {
        self.lineage(kind).map(|it| it.key.as_slice()).find(|key| !key.is_empty()).unwrap_or(&[])
    }

    pub fn is_key(&self, kind: TypeId, path: &str) -> bool {
        self.key(kind).iter().any(|part| part.path() == path)
    }

    pub fn properties(&self, kind: TypeId) -> impl Iterator<Item = &Property> {
        self.lineage(kind).flat_map(|structure| &structure.properties)
    }

    /// The path may lead into complex values.
    pub fn property(&self, kind: TypeId, path: &str) -> Option<&Property> {
        let Some((name, rest)) = path.split_once('/') else {
            return self.properties(kind).find(|property| **property.name() == *path);
        };
        let Kind::Complex(inner) = self.property(kind, name)?.kind() else { return None };
        self.property(*inner, rest)
    }

    pub fn navigations(&self, kind: TypeId) -> impl Iterator<Item = &Navigation> {
        self.lineage(kind).flat_map(|it| &it.navigations).map(|id| self.navigation(*id))
    }

    pub fn navigation(&self, id: NavigationId) -> &Navigation {
        &self.navigations[id.0]
    }

    pub fn navigation_named(&self, kind: TypeId, name: &str) -> Option<&Navigation> {
        self.navigations(kind).find(|navigation| navigation.name() == name)
    }

    pub fn partner(&self, navigation: &Navigation) -> Option<&Navigation> {
        navigation.partner().map(|id| self.navigation(id))
    }

    /// The set that a navigation leads to, from a row at `prefix` (empty, or `Lines/`) in `from`.
    pub fn destination(&self, from: SetId, prefix: &str, navigation: &Navigation) -> Option<SetId> {
        let (name, target) = (navigation.name(), navigation.target());
        if navigation.tie() == Tie::Contains {
            return self
                .set_named(name)
                .filter(|_| self.companies == Some(from) && prefix.is_empty());
        }
        let bound = |path: &str| {
            let (_, set) = self.set(from).bindings.iter().find(|(known, _)| known == path)?;
            self.set_named(set)
        };
        let holding = |fits: &dyn Fn(TypeId) -> bool| {
            self.sets().find(|set| !self.set(*set).is_singleton && fits(self.set(*set).kind))
        };
        bound(&format!("{prefix}{name}"))
            .or_else(|| holding(&|kind| kind == target))
            .or_else(|| holding(&|kind| self.is_a(target, kind) || self.is_a(kind, target)))
    }

    /// Whether a path segment names an action or a function, or an import of one.
    pub fn is_operation(&self, name: &str) -> bool {
        let name = self.aliases.resolve(name);
        self.imports.contains(&name) || self.operations.iter().any(|(known, _)| *known == name)
    }

    pub fn has_action(&self, kind: TypeId, name: &str) -> bool {
        let name = self.aliases.resolve(name);
        let mut named = self.operations.iter().filter(|(known, _)| *known == name);
        named.any(|(_, bound)| bound.is_some_and(|bound| self.is_a(kind, bound)))
    }

    pub fn takes_batches(&self) -> bool {
        self.terms.flag("BatchSupport/Supported").or(self.terms.flag("BatchSupported"))
            != Some(false)
    }

    pub fn takes_batches_as(&self, media_type: &str) -> bool {
        let formats = self.terms.get("BatchSupport/SupportedFormats");
        formats
            .is_none_or(|it| it.items().iter().any(|format| format.text().starts_with(media_type)))
    }

    fn lineage(&self, kind: TypeId) -> impl Iterator<Item = &Structure> {
        self.structures[kind.0].lineage.iter().map(|id| &self.structures[id.0])
    }
}
