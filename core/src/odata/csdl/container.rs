//! A document's entity sets, and the plans of the tables to read from them.

use rustc_hash::FxHashMap;

use super::{
    capabilities,
    model::{Annotation, Model},
    xml::Element,
};
use crate::{error::Result, limits, model::schema::EntitySchema};

pub(super) struct Set<'a> {
    element: &'a Element,
    /// How an `Annotations` block names the container.
    container: &'a str,
    entity_type: String,
    /// The set that a navigation leads to, by its path without casts.
    bindings: FxHashMap<String, &'a str>,
    /// What the container says of all its sets.
    defaults: usize,
}

/// A table that is still to be read.
#[derive(Clone)]
pub(super) struct Plan {
    pub name: String,
    pub entity_type: String,
    /// The position of the entity set that it starts at.
    pub set: usize,
    /// How many steps its name has after that set's.
    pub level: u8,
    /// How many of those are containments.
    pub depth: u8,
    /// One record, which has no key in a URL.
    pub is_single: bool,
    /// How `Annotations` blocks name the navigation that contains it.
    pub navigation: Option<String>,
}

pub(super) struct Container<'m, 'a> {
    pub model: &'m Model<'a>,
    sets: Vec<Set<'m>>,
    defaults: Vec<EntitySchema>,
    by_name: FxHashMap<&'m str, usize>,
    /// The first set of each type.
    by_type: FxHashMap<String, usize>,
}

fn without_casts(path: &str) -> String {
    path.split('/').filter(|step| !step.contains('.')).collect::<Vec<_>>().join("/")
}

impl<'m, 'a> Container<'m, 'a> {
    pub fn new(model: &'m Model<'a>) -> Result<Self> {
        let (sets, defaults, by_name, by_type) = Default::default();
        let mut all = Self { model, sets, defaults, by_name, by_type };
        for (container, element) in &model.containers {
            let annotations = model.annotations(element, std::slice::from_ref(container));
            all.defaults.push(capabilities::of_service(&annotations));
            for element in element.children("EntitySet") {
                all.add(container, element)?;
            }
        }
        Ok(all)
    }

    fn add(&mut self, container: &'m str, element: &'m Element) -> Result<()> {
        if self.sets.len() == limits::SETS {
            return Err(limits::exceeded("schema", limits::SETS, "entity sets"));
        }
        let entity_type = self.model.qualify(element.get("EntityType"));
        self.by_name.entry(element.get("Name")).or_insert(self.sets.len());
        self.by_type.entry(entity_type.clone()).or_insert(self.sets.len());
        let binding = |binding: &'m Element| {
            // A target in another container starts with that container's qualified name.
            let target = binding.get("Target");
            let local = target.split_once('/').filter(|(head, _)| head.contains('.'));
            (without_casts(binding.get("Path")), local.map_or(target, |(_, set)| set))
        };
        let bindings = element.children("NavigationPropertyBinding").map(binding).collect();
        let defaults = self.defaults.len() - 1;
        self.sets.push(Set { element, container, entity_type, bindings, defaults });
        Ok(())
    }

    pub fn plans(&self) -> impl Iterator<Item = Plan> {
        self.sets.iter().enumerate().map(|(at, set)| Plan {
            name: set.element.get("Name").into(),
            entity_type: set.entity_type.clone(),
            set: at,
            level: 0,
            depth: 0,
            is_single: false,
            navigation: None,
        })
    }

    /// An entity set's tables of derived types. A type with a set of its own needs none.
    pub fn casts(&self, plan: &Plan, most: usize) -> Vec<Plan> {
        let types =
            self.model.descendants(&plan.entity_type, if plan.level == 0 { most } else { 0 });
        let cast = |name: &str| Plan {
            name: format!("{}/{name}", plan.name),
            entity_type: name.into(),
            level: 1,
            ..plan.clone()
        };
        types.into_iter().filter(|name| !self.by_type.contains_key(*name)).map(cast).collect()
    }

    /// A schema with no fields yet, and with what holds for the whole service.
    pub fn blank(&self, plan: &Plan) -> EntitySchema {
        let defaults = &self.defaults[self.sets[plan.set].defaults];
        let last = plan.name.rsplit(['/', '.']).next().unwrap_or("");
        EntitySchema {
            set: plan.name.clone(),
            depth: plan.depth,
            habits: defaults.habits,
            restrictions: defaults.restrictions.clone(),
            ..EntitySchema::new(last)
        }
    }

    /// The name and type of the entity set that a table starts at.
    pub fn start(&self, plan: &Plan) -> (&str, &str) {
        let set = &self.sets[plan.set];
        (set.element.get("Name"), &set.entity_type)
    }

    /// How an `Annotations` block names a table.
    pub fn target(&self, plan: &Plan) -> String {
        let name = if plan.depth == 0 { self.start(plan).0 } else { &plan.name };
        format!("{}/{name}", self.sets[plan.set].container)
    }

    /// A table's annotations. Those of its type come first, so that its own win.
    pub fn annotations(&self, plan: &Plan) -> Vec<Annotation<'m>> {
        let (model, mut all): (&'m Model<'m>, _) = (self.model, Vec::new());
        if let Some((name, element)) = model.find(&plan.entity_type) {
            all = model.annotations(element, &[name]);
            all.retain(|(term, _)| term != "Common.Label");
        }
        all.extend(match &plan.navigation {
            Some(navigation) => model.blocks(&[navigation.clone(), self.target(plan)]),
            None => model.annotations(self.sets[plan.set].element, &[self.target(plan)]),
        });
        all
    }

    /// The table that a table's navigation leads to, if its records are in an entity set.
    pub fn lead(&self, plan: &Plan, navigation: &str, target_type: &str) -> Option<String> {
        let path = without_casts(&format!("{}/{navigation}", plan.name));
        let bound =
            path.split_once('/').and_then(|(_, path)| self.sets[plan.set].bindings.get(path));
        let bound = bound.and_then(|name| self.by_name.get(name));
        let set = &self.sets[*bound.or_else(|| self.holder(target_type))?];
        let name = set.element.get("Name");
        Some(if set.entity_type == target_type {
            name.into()
        } else {
            format!("{name}/{target_type}")
        })
    }

    /// The first set of a type, or else of its nearest base type that has a key.
    fn holder(&self, entity_type: &str) -> Option<&usize> {
        self.by_type.get(entity_type).or_else(|| {
            let lineage = self.model.lineage(entity_type).ok()?;
            let keyed = lineage.iter().position(|(_, it)| it.children("Key").next().is_some())?;
            lineage[keyed..].iter().rev().find_map(|(name, _)| self.by_type.get(name))
        })
    }
}
