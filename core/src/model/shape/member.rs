//! What to load of one table, and the way along a path through it.

use std::{rc::Rc, sync::Arc};

use super::{
    path::{below, suggestion},
    table::{Col, Table},
};
use crate::{
    error::{Error, ErrorKind, Result},
    model::{
        graph::names_paged,
        schema::{Field, FieldKind, UnitSource},
    },
};

/// How much of a shape to read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Depth {
    /// The row and the records behind its references.
    Row,
    /// Its collections too.
    Whole,
}

/// What to load of one table.
pub struct Shape {
    pub(crate) table: Rc<Table>,
    pub(crate) members: Vec<Member>,
    pub(crate) order_by: Vec<String>,
    /// In a pruned graph, the navigations that were left out because their sets have no schema.
    pub(super) pruned: Option<Vec<String>>,
    /// The graph says that these rows live and die with their parent.
    pub(super) is_owned: bool,
    /// These rows are read in windows.
    pub(super) is_paged: bool,
    /// Annotations refer to fields of this record, through the reference that leads to it.
    pub(super) is_followed: bool,
}

/// One field of a shape.
#[derive(Clone)]
pub struct Member {
    pub(crate) col: Col,
    pub(crate) field: Arc<Field>,
    pub(crate) target: Option<Rc<Shape>>,
    /// Named by the graph, rather than implied like the key and title.
    pub(crate) declared: bool,
}

impl Member {
    /// Whether the model or the graph says that a collection's rows live and die with their parent.
    pub fn is_owned(&self) -> bool {
        self.field.is_owned || self.target.as_ref().is_some_and(|rows| rows.is_owned)
    }

    /// The shape of a collection's rows, if they are read in windows.
    #[inline(always)]
    pub(crate) fn paged(&self) -> Option<&Rc<Shape>> {
        self.target.as_ref().filter(|rows| names_paged() && rows.is_paged)
    }

    /// The shape of the record behind a reference, if the graph asks for fields of it.
    pub(crate) fn navigation(&self) -> Option<&Rc<Shape>> {
        let is_reference = self.field.kind == FieldKind::Reference;
        self.target
            .as_ref()
            .filter(|shape| is_reference && (shape.is_followed || shape.has_declared()))
    }
}

impl Shape {
    fn has_declared(&self) -> bool {
        self.members.iter().any(|member| member.declared)
    }

    /// Whether one of its collections is read in windows.
    #[inline(always)]
    pub(crate) fn has_paged(&self) -> bool {
        names_paged() && self.members.iter().any(|member| member.paged().is_some())
    }

    pub(crate) fn member(&self, name: &str) -> Option<&Member> {
        // Comparing lengths first saves a call for most members, where code is built for size.
        self.members
            .iter()
            .find(|member| member.field.name.len() == name.len() && member.field.name == name)
    }

    /// The shape behind a reference or collection.
    pub(crate) fn target(&self, col: Col) -> Option<&Rc<Shape>> {
        self.members.iter().find(|member| member.col == col)?.target.as_ref()
    }

    fn targets(&self) -> impl Iterator<Item = &Rc<Shape>> {
        self.members.iter().filter_map(|member| member.target.as_ref())
    }

    /// Whether `other` is somewhere beneath this shape.
    pub(crate) fn holds(&self, other: &Rc<Shape>) -> bool {
        self.targets().any(|target| Rc::ptr_eq(target, other) || target.holds(other))
    }

    pub(crate) fn find_table(&self, set: &str) -> Option<Rc<Table>> {
        let here = (self.table.schema.set == set).then(|| self.table.clone());
        here.or_else(|| self.targets().find_map(|target| target.find_table(set)))
    }

    /// Whether a row can't be read rightly without this member: a part of its key, or a number's unit.
    pub(crate) fn is_implied(&self, member: &Member) -> bool {
        let is_unit = |other: &Member| matches!(&other.field.unit, Some(UnitSource::Field(name)) if *name == member.field.name);
        self.table.schema.key.contains(&member.field.name) || self.members.iter().any(is_unit)
    }

    /// The key alone.
    pub(crate) fn keys(&self) -> Self {
        let is_key = |member: &&Member| self.table.schema.key.contains(&member.field.name);
        let members = self.members.iter().filter(is_key).cloned().collect();
        Self {
            table: self.table.clone(),
            members,
            order_by: Vec::new(),
            pruned: None,
            is_owned: false,
            is_paged: false,
            is_followed: false,
        }
    }

    /// The same table and order, with the members that `keep` gives.
    pub(crate) fn with(&self, keep: impl FnMut(&Member) -> Option<Member>) -> Self {
        let members = self.members.iter().filter_map(keep).collect();
        Self {
            members,
            order_by: self.order_by.clone(),
            is_followed: self.is_followed,
            is_paged: self.is_paged,
            ..self.keys()
        }
    }

    /// The key and one collection of this shape's table.
    pub(crate) fn only(&self, col: Col, rows: &Rc<Shape>) -> Rc<Shape> {
        let (mut shape, field) = (self.keys(), self.table.field(col));
        shape.members.push(Member { col, field, target: Some(rows.clone()), declared: true });
        Rc::new(shape)
    }

    /// Whether the graph is pruned and the service lacks this path.
    pub(crate) fn is_pruned(&self, path: &str) -> bool {
        let Some(absent) = &self.pruned else { return false };
        let covers = |name: &str| name == path || below(path, name).is_some();
        let beneath = |member: &Member| {
            Some(member.target.as_ref()?.is_pruned(below(path, &member.field.name)?))
        };
        let mut fields = self.table.schema.fields();
        self.members.iter().find_map(beneath).unwrap_or_else(|| {
            absent.iter().any(|name| covers(name))
                || !fields.any(|field| covers(&field.name) || below(&field.name, path).is_some())
        })
    }

    /// Whether the graph names a field, here or behind a reference, that is worked out on each read.
    pub(crate) fn has_calculated(&self) -> bool {
        let is_hidden = self.table.schema.habits.hides_calculated;
        self.members.iter().filter(|member| member.declared).any(|member| match &member.target {
            None => member.field.calculated || is_hidden,
            Some(_) => member.navigation().is_some_and(|shape| shape.has_calculated()),
        })
    }

    /// The same, for the rows of its collections.
    pub(crate) fn lists_calculated(&self) -> bool {
        self.members.iter().any(|member| {
            let is_list = member.field.kind == FieldKind::Collection;
            let has_any =
                |rows: &Rc<Shape>| (is_list && rows.has_calculated()) || rows.lists_calculated();
            member.target.as_ref().is_some_and(has_any)
        })
    }

    /// This shape and those beneath it, where the graph names fields of them.
    pub(crate) fn declared(self: &Rc<Self>) -> Vec<Rc<Self>> {
        let beneath = self.targets().filter(|shape| shape.has_declared()).flat_map(Self::declared);
        [self.clone()].into_iter().chain(beneath).collect()
    }

    /// The references to follow for `path`, and the member at its end.
    pub(crate) fn route(&self, path: &str) -> Result<(Vec<&Member>, &Member)> {
        let (mut shape, mut rest, mut hops) = (self, path, Vec::new());
        loop {
            if let Some(member) = shape.member(rest) {
                return Ok((hops, member));
            }
            let step = shape
                .members
                .iter()
                .find_map(|m| Some((m, below(rest, &m.field.name)?, m.navigation()?)));
            let Some((member, remainder, target)) = step else {
                let set = &self.table.schema.set;
                let hint = match shape.table.schema.field(rest) {
                    Some(_) => "; the field exists, so add it to the graph".into(),
                    None => suggestion(path, self.paths(true)),
                };
                return Err(Error::new(
                    ErrorKind::Path,
                    format!("`{path}` is not in the graph of {set}{hint}"),
                ));
            };
            hops.push(member);
            (shape, rest) = (target, remainder);
        }
    }

    /// The declared paths, in order. A navigation stands for its fields, and is listed too if `all`.
    pub fn paths(&self, all: bool) -> Vec<String> {
        let mut paths = Vec::new();
        for member in self.members.iter().filter(|member| member.declared) {
            let name = &member.field.name;
            let leads_on = member.navigation().is_some_and(|shape| shape.has_declared());
            if all || !leads_on || !member.field.read_only {
                paths.push(name.clone());
            }
            for path in member.navigation().map(|shape| shape.paths(all)).unwrap_or_default() {
                paths.push(format!("{name}.{path}"));
            }
        }
        paths
    }
}
