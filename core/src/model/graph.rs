//! The data that a page needs, declared once.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::part::{Part, Parts};

static PAGED: AtomicBool = AtomicBool::new(false);

/// Whether any graph has a paged collection. In an app that never calls [`Graph::paged`], link-time
/// optimisation finds it always false and drops the code behind it.
#[inline(always)]
pub fn names_paged() -> bool {
    PAGED.load(Relaxed)
}

/// The fields, references and collections to load for an entity set.
///
/// It gives `$select` and `$expand`, and it is the list of paths that a page may bind to.
///
/// ```
/// # use leptos_dataset_core::Graph;
/// let graph = Graph::new("Crm_Sales_SalesOrders")
///     .properties(["DocumentNo", "DocumentDate", "TotalLineAmount"])
///     .reference("Customer")
///     .collection("Lines", |line| line.reference("Product").properties(["Quantity", "LineAmount"]));
/// assert_eq!(graph.set(), "Crm_Sales_SalesOrders");
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Graph {
    pub(crate) set: String,
    pub(crate) members: Vec<(String, Option<Graph>)>,
    pub(crate) order_by: Vec<String>,
    pub(crate) is_pruned: bool,
    pub(crate) is_owned: bool,
    pub(crate) is_paged: bool,
    /// Its records are only listed, so their versions and locks are not needed.
    pub(crate) is_listed: bool,
    /// Behind a reference: the paths that are loaded for annotations, and that no page named.
    pub(crate) implied: Vec<String>,
    /// What it needs of a compiled model, at every level.
    pub(crate) parts: Parts,
}

impl Graph {
    /// An empty graph of an entity set. The key and the title are always loaded.
    pub fn new(set: impl Into<String>) -> Self {
        Self { set: set.into(), ..Self::default() }
    }

    /// The entity set. Empty in a nested graph, whose set comes from the schema.
    pub fn set(&self) -> &str {
        &self.set
    }

    /// Adds a field. A dotted path reaches into a complex type or through a reference.
    #[must_use]
    pub fn property(mut self, path: &str) -> Self {
        self.members.push((path.into(), None));
        self
    }

    /// Adds several fields.
    #[must_use]
    pub fn properties(self, paths: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        paths.into_iter().fold(self, |graph, path| graph.property(path.as_ref()))
    }

    /// Adds a reference, with the key and title of the record that it points to.
    #[must_use]
    pub fn reference(self, name: &str) -> Self {
        self.property(name)
    }

    /// Adds a reference along with fields of its record, which are then at `name.Field`.
    #[must_use]
    pub fn navigation(mut self, name: &str, target: impl FnOnce(Graph) -> Graph) -> Self {
        let mut nested = target(Self::default());
        self.parts.0.append(&mut nested.parts.0);
        self.members.push((name.into(), Some(nested)));
        self
    }

    /// Adds child rows, each with the given fields.
    #[must_use]
    pub fn collection(self, name: &str, row: impl FnOnce(Graph) -> Graph) -> Self {
        self.navigation(name, row)
    }

    /// Sorts a collection's rows as they are first loaded. Rows on screen never change places.
    #[must_use]
    pub fn order_by(mut self, field: &str) -> Self {
        self.order_by.push(field.into());
        self
    }

    /// Declares that a collection's rows live and die with their parent, where the model is silent.
    ///
    /// Call it on the rows' graph: `.collection("Items", |item| item.owned())`.
    #[must_use]
    pub fn owned(mut self) -> Self {
        self.is_owned = true;
        self
    }

    /// Reads a collection's rows in windows as the page asks for them, sorted and counted by the server.
    ///
    /// Call it on the rows' graph: `.collection("Lines", |line| line.order_by("LineNo").paged())`.
    /// It is for a collection of the record itself. Where the model rules out `$skip`, `$top` or
    /// the order, the rows are loaded whole.
    #[must_use]
    pub fn paged(mut self) -> Self {
        PAGED.store(true, Relaxed);
        self.is_paged = true;
        self
    }

    /// Leaves out the paths that the schema lacks, at every level, where they would be errors.
    ///
    /// Use it where the schema holds only what the user may see. A misspelt path then goes unnoticed.
    #[must_use]
    pub fn pruned(mut self) -> Self {
        self.is_pruned = true;
        self
    }

    /// Brings these parts of a compiled model along.
    #[doc(hidden)]
    #[must_use]
    pub fn needing(mut self, parts: &[&'static [Part]]) -> Self {
        self.parts.0.extend_from_slice(parts);
        self
    }

    /// Makes it the graph of a set.
    #[doc(hidden)]
    #[must_use]
    pub fn of_set(self, set: &str) -> Self {
        Self { set: set.into(), ..self }
    }

    pub(crate) fn listed(self) -> Self {
        Self { is_listed: true, ..self }
    }
}
