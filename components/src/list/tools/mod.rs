//! What a list offers only where the page asks for it. As in a grid, each tool's own method links it.

mod address;
mod csv;
mod editors;
mod export;

use std::{fmt, sync::Arc};

use leptos::prelude::*;
use leptos_dataset::Field;

use super::source::List;

/// A column's filter, unless the text box is to serve.
type FilterEditor = fn(List, &str, &Arc<Field>) -> Option<AnyView>;

/// Ties a list to the address, under a prefix.
type Follow = fn(List, String);

/// The tools of an [`EntityList`](crate::EntityList). A page downloads only those that it names.
///
/// ```
/// # use leptos_dataset_ui::prelude::*;
/// let tools = ListTools::new().address().filter_editors().export();
/// # let _ = || view! { <EntityList graph=Graph::new("Orders") tools /> };
/// ```
#[derive(Clone, Default)]
pub struct ListTools {
    address: Option<(Follow, String)>,
    pub(super) editor: Option<FilterEditor>,
    pub(super) export: Option<fn(List) -> AnyView>,
}

impl ListTools {
    /// None yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Keeps the search, sort, filters and page in the page's address, so that Back, a reload and a
    /// link give the same list. It takes the parameters `q`, `sort`, `page` and `f.…`, and needs no router.
    #[must_use]
    pub fn address(self) -> Self {
        self.address_with_prefix("")
    }

    /// As [`address`](Self::address), with `prefix` before each parameter's name, for a page with several lists.
    #[must_use]
    pub fn address_with_prefix(self, prefix: impl Into<String>) -> Self {
        Self { address: Some((address::follow, prefix.into())), ..self }
    }

    /// Filters a choice by a list, a reference by its picker, and a date by two calendars.
    #[must_use]
    pub fn filter_editors(self) -> Self {
        Self { editor: Some(editors::draw), ..self }
    }

    /// Export: saves every record that meets the search and the filters as a CSV file for Excel.
    #[must_use]
    pub fn export(self) -> Self {
        Self { export: Some(export::button), ..self }
    }

    pub(super) fn start(&self, list: List) {
        self.address.iter().for_each(|(follow, prefix)| follow(list, prefix.clone()));
    }
}

impl fmt::Debug for ListTools {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ListTools").finish_non_exhaustive()
    }
}
