//! Reads a copy of a service's metadata, and finds the sets in it that go with some named ones.

use rustc_hash::FxHashMap;

use crate::{
    ErpNet, Plain, Protocol, SapDraft, Workflow,
    error::{Error, ErrorKind, Result},
    model::{
        schema::{EntitySchema, Field, FieldKind},
        shape::suggestion,
    },
    protocol::{Reader, SchemaSource, Wire},
};

/// One way to read metadata: a protocol's, or a product's.
#[derive(Clone)]
pub struct Source {
    protocol: Protocol,
    reader: Reader,
}

/// Some sets of a service.
pub struct Model {
    pub(super) source: Source,
    pub(super) tables: Vec<EntitySchema>,
    /// How many tables, from the first, are wanted whole. The others are only referred to.
    pub(super) whole: usize,
}

impl Source {
    /// The names that [`named`](Self::named) takes.
    pub const NAMES: [&str; 8] =
        ["erpnet", "workflow", "sap", "plain", "batch", "business-central", "dataverse", "asp-net"];

    /// The source of this name.
    pub fn named(name: &str) -> Option<Self> {
        let protocol: Protocol = match name {
            "erpnet" => ErpNet::new("").into(),
            "workflow" => Workflow::new("").into(),
            "sap" => SapDraft::new("").into(),
            "plain" | "batch" => Plain::new("").into(),
            "business-central" => Plain::business_central("").into(),
            "dataverse" => Plain::dataverse("").into(),
            "asp-net" => Plain::asp_net("").into(),
            _ => return None,
        };
        Some(Self { reader: protocol.wire().reader()?, protocol })
    }

    pub(super) fn wire(&self) -> &dyn Wire {
        self.protocol.wire()
    }

    /// Whether each set has a document of its own.
    pub fn is_per_set(&self) -> bool {
        self.reader.spare.is_some()
    }

    /// Where a set is described, from the service root.
    pub fn address(&self, set: &str) -> String {
        (self.reader.source)(set).request.url
    }

    /// Reads a CSDL document. With no `names`, every set is wanted.
    pub fn read_csdl(&self, document: &str, names: &[String]) -> Result<Model> {
        let SchemaSource { read, .. } =
            self.reader.spare.map_or_else(|| (self.reader.source)(""), |spare| spare());
        let tables = read("", document)?;
        let all: Vec<_> = tables.iter().map(|table| table.set.clone()).collect();
        let is_wanted = |table: &&EntitySchema| {
            let set = table.set.split('/').next().unwrap_or("");
            table.depth == 0 && (names.is_empty() || names.iter().any(|name| name == set))
        };
        let mut wanted = names.to_vec();
        wanted.extend(tables.iter().filter(is_wanted).map(|table| table.set.clone()));
        let mut tables: FxHashMap<_, _> = all.iter().cloned().zip(tables).collect();
        self.gather(&wanted, &all, &mut |set| Ok(tables.remove(set)))
    }

    /// Reads each set from its own document, which `load` gives if there is one. `known` serves for a hint.
    pub fn read_sets(
        &self,
        names: &[String],
        known: &[String],
        load: &mut dyn FnMut(&str) -> Result<Option<String>>,
    ) -> Result<Model> {
        self.gather(names, known, &mut |set| {
            let read = load(set)?.map(|document| ((self.reader.source)(set).read)(set, &document));
            Ok(read
                .transpose()
                .map_err(|error| error.context(set))?
                .and_then(|mut tables| tables.pop()))
        })
    }

    /// The named sets, the rows of their collections and the parts of those are wanted whole.
    fn gather(
        &self,
        names: &[String],
        known: &[String],
        find: &mut dyn FnMut(&str) -> Result<Option<EntitySchema>>,
    ) -> Result<Model> {
        let (mut tables, mut asked) = (Vec::<EntitySchema>::new(), Vec::<String>::new());
        let mut is_new = |set: &str| {
            !asked.iter().any(|it| it == set) && {
                asked.push(set.into());
                true
            }
        };
        for name in names.iter().filter(|name| is_new(name)) {
            let missing = || {
                format!(
                    "the metadata has no entity set `{name}`{}",
                    suggestion(name, known.to_vec())
                )
            };
            tables.push(find(name)?.ok_or_else(|| Error::new(ErrorKind::NotFound, missing()))?);
        }
        let (named, mut next) = (tables.len(), 0);
        while let Some(table) = tables.get(next) {
            let is_part = |field: &&Field| {
                field.is_owned
                    || field
                        .target
                        .strip_prefix(&table.set)
                        .is_some_and(|rest| rest.starts_with('/'))
                    || (field.kind == FieldKind::Collection && next < named)
            };
            let parts: Vec<_> = table
                .fields()
                .filter(is_part)
                .filter_map(Field::target)
                .map(String::from)
                .collect();
            for set in parts.iter().filter(|set| is_new(set)) {
                tables.extend(find(set)?);
            }
            next += 1;
        }
        let others: Vec<_> = tables.iter().flat_map(referred_sets).map(String::from).collect();
        for set in others.iter().filter(|set| is_new(set)) {
            tables.extend(find(set)?.or_else(|| Some(self.wire().outliner()?(set))));
        }
        Ok(Model { source: self.clone(), tables, whole: next })
    }
}

/// The sets that a table's references, actions and value lists lead to.
fn referred_sets(table: &EntitySchema) -> impl Iterator<Item = &str> {
    let parameters = table.actions().flat_map(|action| action.parameters());
    table.fields().chain(parameters).flat_map(|field| {
        let list =
            field.hints().and_then(|hints| hints.list.as_ref()).filter(|list| list.root.is_none());
        field.target().into_iter().chain(list.map(|list| &*list.set))
    })
}

impl Model {
    /// The entity sets that its tables are in.
    pub fn sets(&self) -> Vec<&str> {
        let mut sets: Vec<_> =
            self.tables.iter().filter_map(|table| table.set.split('/').next()).collect();
        sets.sort_unstable();
        sets.dedup();
        sets
    }

    pub(super) fn find(&self, set: &str) -> Option<usize> {
        self.tables.iter().position(|table| table.set == set)
    }
}
