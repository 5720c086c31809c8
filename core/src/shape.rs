//! A graph checked against the schema, with every field given a column number.

use std::{cell::RefCell, rc::Rc, sync::Arc};

use rustc_hash::FxHashMap;

use crate::{
    error::{Error, ErrorKind, Result},
    graph::Graph,
    schema::{EntitySchema, Field, FieldKind, UnitSource},
};

/// A field's place in its table's rows.
pub type Col = u16;

/// An entity set. It has columns only for the fields that some graph uses.
pub struct Table {
    pub(crate) id: u16,
    pub(crate) schema: Arc<EntitySchema>,
    columns: RefCell<Vec<Arc<Field>>>,
}

impl Table {
    pub(crate) fn find(&self, name: &str) -> Option<(Col, Arc<Field>)> {
        let columns = self.columns.borrow();
        let at = columns.iter().position(|field| field.name == name)?;
        Some((at as Col, columns[at].clone()))
    }

    pub(crate) fn field(&self, col: Col) -> Arc<Field> {
        self.columns.borrow().get(usize::from(col)).cloned().unwrap_or_default()
    }

    pub(crate) fn width(&self) -> usize {
        self.columns.borrow().len()
    }

    fn column(&self, field: &Arc<Field>) -> Col {
        self.find(&field.name).map(|(col, _)| col).unwrap_or_else(|| {
            self.columns.borrow_mut().push(field.clone());
            (self.width() - 1) as Col
        })
    }
}

/// The tables whose schemas have been read.
#[derive(Default)]
pub struct Catalog {
    tables: RefCell<FxHashMap<String, Rc<Table>>>,
}

/// Why a graph has no shape yet.
pub(crate) enum Unresolved {
    /// The schemas of these sets have to be read first.
    Needs(Vec<String>),
    Invalid(Error),
}

impl Catalog {
    pub(crate) fn table(&self, set: &str) -> Option<Rc<Table>> {
        self.tables.borrow().get(set).cloned()
    }

    pub(crate) fn len(&self) -> u16 {
        self.tables.borrow().len() as u16
    }

    /// In the order in which they were read.
    pub(crate) fn sets(&self) -> Vec<String> {
        let mut sets = vec![String::new(); usize::from(self.len())];
        for (name, table) in self.tables.borrow().iter() {
            sets.get_mut(usize::from(table.id)).into_iter().for_each(|set| set.clone_from(name));
        }
        sets
    }

    pub(crate) fn add(&self, schema: EntitySchema) {
        let mut tables = self.tables.borrow_mut();
        let id = tables.len() as u16;
        let table = tables.entry(schema.set.clone());
        table.or_insert_with(|| {
            Rc::new(Table { id, schema: Arc::new(schema), columns: RefCell::default() })
        });
    }

    pub(crate) fn no_such_set(&self, set: &str) -> Error {
        let hint = suggestion(set, self.tables.borrow().keys().cloned().collect());
        Error::new(ErrorKind::NotFound, format!("the service has no entity set `{set}`{hint}"))
    }

    pub(crate) fn resolve(&self, graph: &Graph) -> Result<Rc<Shape>, Unresolved> {
        let mut missing = Vec::new();
        match self.build(&graph.set, graph, &mut missing) {
            Err(error) => Err(Unresolved::Invalid(error)),
            Ok(Some(shape)) if missing.is_empty() => Ok(shape),
            Ok(_) => Err(Unresolved::Needs(missing)),
        }
    }

    fn build(
        &self,
        set: &str,
        graph: &Graph,
        missing: &mut Vec<String>,
    ) -> Result<Option<Rc<Shape>>> {
        let Some(table) = self.table(set) else {
            missing.retain(|known| known != set);
            missing.push(set.into());
            return Ok(None);
        };
        let schema = &table.schema;
        let mut wanted = Vec::new();
        for (path, nested) in &graph.members {
            want(schema, path, nested.clone(), &mut wanted)?;
        }
        let declared = wanted.len();
        let units = wanted.iter().filter_map(|(field, _)| match &field.unit {
            Some(UnitSource::Field(name)) => Some(name.clone()),
            _ => None,
        });
        let implied: Vec<_> = units.chain(schema.key.clone()).chain(schema.title.clone()).collect();
        for name in implied.iter().chain(schema.version.iter().filter(|_| !graph.set.is_empty())) {
            if schema.field(name).is_some() {
                want(schema, name, None, &mut wanted)?;
            }
        }
        if let Some(unknown) = graph.order_by.iter().find(|name| schema.field(name).is_none()) {
            return Err(no_such_field(schema, unknown));
        }
        let mut members = Vec::new();
        for (at, (field, nested)) in wanted.into_iter().enumerate() {
            let target =
                field.target().map(|set| self.build(set, &nested, missing)).transpose()?.flatten();
            members.push(Member {
                col: table.column(&field),
                field,
                target,
                declared: at < declared,
            });
        }
        Ok(Some(Rc::new(Shape { table, members, order_by: graph.order_by.clone() })))
    }
}

/// Adds the fields that `path` stands for, merging with what is already wanted.
fn want(
    schema: &EntitySchema,
    path: &str,
    nested: Option<Graph>,
    wanted: &mut Vec<(Arc<Field>, Graph)>,
) -> Result<()> {
    let mut found = false;
    for field in &schema.fields {
        let nested = match below(path, &field.name) {
            Some(rest) if field.kind == FieldKind::Reference => {
                Graph { members: vec![(rest.into(), nested.clone())], ..Graph::default() }
            }
            _ if field.name == path
                && nested.is_some()
                && !field.kind.is_navigation()
                && !field.unreachable =>
            {
                let message = format!(
                    "`{path}` of {} is not a reference or collection: use `property`",
                    schema.set
                );
                return Err(Error::new(ErrorKind::Path, message));
            }
            _ if field.name == path || below(&field.name, path).is_some() => {
                nested.clone().unwrap_or_default()
            }
            _ => continue,
        };
        found = true;
        match wanted.iter_mut().find(|(known, _)| known.name == field.name) {
            Some((_, known)) => {
                known.members.extend(nested.members);
                known.order_by.extend(nested.order_by);
            }
            None => wanted.push((field.clone(), nested)),
        }
    }
    if found { Ok(()) } else { Err(no_such_field(schema, path)) }
}

/// The rest of `path` after `parent` and a dot.
pub(crate) fn below<'a>(path: &'a str, parent: &str) -> Option<&'a str> {
    path.strip_prefix(parent)?.strip_prefix('.')
}

fn no_such_field(schema: &EntitySchema, path: &str) -> Error {
    let hint = suggestion(path, schema.fields().map(|field| field.name.clone()).collect());
    Error::new(ErrorKind::Path, format!("{} has no field `{path}`{hint}", schema.set))
}

/// Names the candidate that takes the fewest edits to reach.
fn suggestion(wrong: &str, candidates: Vec<String>) -> String {
    let distance = |candidate: &String| {
        let mut costs: Vec<usize> = (0..=wrong.len()).collect();
        for letter in candidate.bytes() {
            let mut diagonal = costs[0];
            costs[0] += 1;
            for (at, other) in wrong.bytes().enumerate() {
                let replaced = diagonal + usize::from(!letter.eq_ignore_ascii_case(&other));
                diagonal = costs[at + 1];
                costs[at + 1] = replaced.min(diagonal + 1).min(costs[at] + 1);
            }
        }
        costs[wrong.len()]
    };
    let nearest = candidates.into_iter().min_by_key(distance);
    nearest.map(|nearest| format!("; the nearest is `{nearest}`")).unwrap_or_default()
}

/// What to load of one table.
pub struct Shape {
    pub(crate) table: Rc<Table>,
    pub(crate) members: Vec<Member>,
    pub(crate) order_by: Vec<String>,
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
    /// The shape of the record behind a reference, if the graph asks for fields of it.
    pub(crate) fn navigation(&self) -> Option<&Rc<Shape>> {
        let is_reference = self.field.kind == FieldKind::Reference;
        self.target
            .as_ref()
            .filter(|shape| is_reference && shape.members.iter().any(|member| member.declared))
    }
}

impl Shape {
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

    /// The key and one collection of this shape's table.
    pub(crate) fn only(&self, col: Col, rows: &Rc<Shape>) -> Rc<Shape> {
        let keys =
            self.members.iter().filter(|member| self.table.schema.key.contains(&member.field.name));
        let list = Member {
            col,
            field: self.table.field(col),
            target: Some(rows.clone()),
            declared: true,
        };
        Rc::new(Self {
            table: self.table.clone(),
            members: keys.cloned().chain([list]).collect(),
            order_by: Vec::new(),
        })
    }

    pub(crate) fn columns(&self) -> Vec<(String, Arc<Field>)> {
        let with_field = |path: String| {
            self.route(&path)
                .ok()
                .map(|(_, member)| member.field.clone())
                .map(|field| (path, field))
        };
        self.paths(false).into_iter().filter_map(with_field).collect()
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
            if all || member.navigation().is_none() || !member.field.read_only {
                paths.push(name.clone());
            }
            for path in member.navigation().map(|shape| shape.paths(all)).unwrap_or_default() {
                paths.push(format!("{name}.{path}"));
            }
        }
        paths
    }
}
