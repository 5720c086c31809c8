//! The tables whose schemas have been read, and the shapes that graphs take on them.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
    sync::Arc,
};

use rustc_hash::FxHashMap;

use super::{
    compiled::not_compiled,
    member::{Member, Shape},
    path::{below, no_such_field, suggestion},
    table::Table,
};
use crate::{
    error::{Error, ErrorKind, Result},
    model::{
        graph::{Graph, names_paged},
        schema::{EntitySchema, Field, FieldKind, UnitSource, WHOLE},
    },
};

/// Gives a set's key and title with no request, where every set has the same.
pub(crate) type Outliner = fn(&str) -> EntitySchema;

/// The fields to load, each with the graph behind it.
pub(crate) type Wanted = Vec<(Arc<Field>, Graph)>;

type Tables = RefCell<FxHashMap<String, Rc<Table>>>;

/// What is known of a service's sets.
#[derive(Default)]
pub struct Catalog {
    tables: Tables,
    /// The names of `tables`, in the order in which they were read.
    sets: RefCell<Vec<String>>,
    /// Tables with only a key and a title, which is all that a reference needs.
    outlines: Tables,
    outliner: Option<Outliner>,
    /// Sets that the service would not describe.
    absent: RefCell<Vec<String>>,
    /// Each write is checked by itself, so each row needs its version.
    versions_rows: bool,
    last_id: Cell<u16>,
    /// The page has a compiled model, and no way to read the service's.
    pub(super) is_closed: bool,
}

/// Why a graph has no shape yet.
pub(crate) enum Unresolved {
    /// The schemas of these sets have to be read first, each with whether the graph can do without.
    Needs(Vec<(String, bool)>),
    Invalid(Error),
}

impl Catalog {
    pub(crate) fn new(outliner: Option<Outliner>, versions_rows: bool) -> Self {
        Self { outliner, versions_rows, ..Self::default() }
    }

    pub(crate) fn table(&self, set: &str) -> Option<Rc<Table>> {
        self.tables.borrow().get(set).cloned()
    }

    /// The table that a reference or collection points into, or its outline.
    pub(crate) fn target(&self, field: &Field) -> Option<Rc<Table>> {
        let set = field.target()?;
        self.table(set)
            .or_else(|| self.outlines.borrow().get(set).cloned())
            .or_else(|| Some(self.enter(&self.outlines, Arc::new(self.outliner?(set)))))
    }

    pub(super) fn schemas(&self) -> Vec<Arc<EntitySchema>> {
        self.tables.borrow().values().map(|table| table.schema.clone()).collect()
    }

    /// In the order in which they were read.
    pub(crate) fn sets(&self) -> Vec<String> {
        self.sets.borrow().clone()
    }

    pub(crate) fn add(&self, schema: Arc<EntitySchema>) {
        match self.table(&schema.set) {
            None => {
                // A table at a path is no entity set.
                if !schema.set.contains('/') {
                    self.sets.borrow_mut().push(schema.set.clone());
                }
                self.enter(&self.tables, schema);
            }
            Some(known) if known.schema.is_partial => {
                self.tables
                    .borrow_mut()
                    .insert(schema.set.clone(), Rc::new(known.with_schema(schema)));
            }
            Some(_) => {}
        }
    }

    fn enter(&self, tables: &Tables, schema: Arc<EntitySchema>) -> Rc<Table> {
        let id = self.last_id.replace(self.last_id.get().wrapping_add(1));
        let table = Rc::new(Table::new(id, schema));
        tables.borrow_mut().insert(table.schema.set.clone(), table.clone());
        table
    }

    /// Lets pruned graphs go on without the set.
    pub(crate) fn do_without(&self, set: &str) {
        self.absent.borrow_mut().push(set.into());
    }

    pub(crate) fn no_such_set(&self, set: &str) -> Error {
        let hint = suggestion(set, self.sets());
        Error::new(ErrorKind::NotFound, format!("the service has no entity set `{set}`{hint}"))
    }

    pub(crate) fn resolve(&self, graph: &Graph) -> Result<Rc<Shape>, Unresolved> {
        let Some(table) = self.table(&graph.set) else {
            return Err(Unresolved::Needs(vec![(graph.set.clone(), false)]));
        };
        let mut missing = Vec::new();
        match self.build(table, graph, None, &mut missing) {
            Err(error) => Err(Unresolved::Invalid(error)),
            Ok(shape) if missing.is_empty() => Ok(shape),
            Ok(_) => Err(Unresolved::Needs(missing)),
        }
    }

    /// Deals with a path that the schema lacks.
    fn miss(
        &self,
        schema: &EntitySchema,
        path: &str,
        is_pruned: bool,
        missing: &mut Vec<(String, bool)>,
    ) -> Result<()> {
        match schema.is_partial {
            true if self.is_closed => {
                return Err(not_compiled(&format!("`{path}` of {}", schema.set)));
            }
            true => missing.push((schema.set.clone(), false)),
            false if !is_pruned => return Err(no_such_field(schema, path)),
            false => {}
        }
        Ok(())
    }

    fn build(
        &self,
        table: Rc<Table>,
        graph: &Graph,
        list: Option<&Field>,
        missing: &mut Vec<(String, bool)>,
    ) -> Result<Rc<Shape>> {
        let (schema, is_list) = (&table.schema, list.is_some());
        let mut wanted = Vec::new();
        for (path, nested) in &graph.members {
            if !want(schema, path, nested, &mut wanted)? {
                self.miss(schema, path, graph.is_pruned, missing)?;
            }
        }
        let declared = wanted.len();
        if let Some(guide) = schema.guide.get() {
            guide.imply(self, schema, (graph, list), &mut wanted);
        }
        let mut order_by = graph.order_by.clone();
        for unknown in order_by.extract_if(.., |name| schema.field(name).is_none()) {
            self.miss(schema, &unknown, graph.is_pruned, missing)?;
        }
        let units = wanted.iter().filter_map(|(field, _)| match &field.unit {
            Some(UnitSource::Field(name)) => Some(name.clone()),
            _ => None,
        });
        let mut implied: Vec<_> =
            units.chain(schema.key.clone()).chain(schema.title.clone()).collect();
        if is_list && schema.habits.sorts_locally {
            order_by.extend(schema.position.clone().filter(|_| order_by.is_empty()));
            implied.extend(order_by.clone());
        }
        let is_top = !graph.set.is_empty();
        let is_editable = !graph.is_listed && (is_top || is_list || declared > 0);
        if is_editable {
            // A version is costly for the server to look up, and a child has its owner's.
            let is_versioned = is_top || self.versions_rows || !schema.is_child();
            implied.extend(schema.version.clone().filter(|_| is_versioned));
            implied.extend(schema.lock.fields.clone());
        }
        for name in implied.iter().filter(|name| schema.field(name).is_some()) {
            want(schema, name, &None, &mut wanted)?;
        }
        for companion in schema.companions.iter().filter(|_| is_editable) {
            // A complex value's JSON is only needed to write a field inside it.
            let is_inside = |outer| {
                wanted[..declared].iter().any(|(it, _)| !it.read_only && it.name.starts_with(outer))
            };
            if companion.name.strip_suffix(WHOLE).is_none_or(is_inside)
                && wanted.iter().all(|(known, _)| known.name != companion.name)
            {
                wanted.push((companion.clone(), Graph::default()));
            }
        }

        let (mut members, mut absent) = (Vec::new(), Vec::new());
        for (at, (mut field, mut nested)) in wanted.into_iter().enumerate() {
            nested.is_pruned |= graph.is_pruned;
            nested.is_listed = graph.is_listed;
            let is_list = field.kind == FieldKind::Collection;
            if names_paged() && nested.is_paged && !(is_list && is_top) {
                let (name, set) = (&field.name, &schema.set);
                let message = format!(
                    "`{name}` of {set} can't be paged: only a collection of the graph's own record can"
                );
                return Err(Error::new(ErrorKind::Path, message));
            }
            let rows = match is_list || !nested.members.is_empty() {
                true => field.target().and_then(|set| self.table(set)),
                false => self.target(&field),
            };
            let via = is_list.then_some(&*field);
            let target = rows.map(|rows| self.build(rows, &nested, via, missing)).transpose()?;
            if let (None, Some(set)) = (&target, field.target()) {
                if graph.is_pruned && self.absent.borrow().iter().any(|known| known == set) {
                    absent.push(field.name.clone());
                } else {
                    missing.push((set.into(), graph.is_pruned));
                }
                continue;
            }
            let col = table.column(&field);
            if list.is_some_and(|list| list.inherited.contains(&field.name)) {
                Arc::make_mut(&mut field).leave_to_server();
            }
            members.push(Member { col, field, target, declared: at < declared });
        }
        let pruned = graph.is_pruned.then_some(absent);
        let (is_owned, is_followed) = (graph.is_owned, !graph.implied.is_empty());
        let is_paged = names_paged()
            && graph.is_paged
            && is_list
            && !(schema.restrictions.no_skip || schema.restrictions.no_top)
            && order_by.iter().all(|name| schema.field(name).is_some_and(Field::is_sortable));
        Ok(Rc::new(Shape { table, members, order_by, pruned, is_owned, is_paged, is_followed }))
    }
}

/// Adds the fields that `path` stands for, merging with what is already wanted. Returns
/// whether there are any.
pub(crate) fn want(
    schema: &EntitySchema,
    path: &str,
    nested: &Option<Graph>,
    wanted: &mut Wanted,
) -> Result<bool> {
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
                known.is_pruned |= nested.is_pruned;
                known.is_owned |= nested.is_owned;
                known.is_paged |= nested.is_paged;
            }
            None => wanted.push((field.clone(), nested)),
        }
    }
    Ok(found)
}
