//! How a service would have a set's records shown.

use super::entity::EntitySchema;

/// The lists and forms that a model describes for a set, in SAP's `UI` vocabulary.
///
/// Every path in it can go into a [`Graph`](crate::Graph) of that set.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Layout {
    pub(crate) singular: Option<String>,
    pub(crate) plural: Option<String>,
    pub(crate) title: Option<String>,
    pub(crate) description: Option<String>,
    pub(crate) columns: Vec<LayoutItem>,
    pub(crate) identification: Vec<LayoutItem>,
    pub(crate) sections: Vec<LayoutItem>,
}

/// What a [`LayoutItem`] stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LayoutKind {
    /// A field, by its path.
    Field,
    /// An action, by its qualified name.
    Action,
    /// The items beneath it.
    Group,
    /// Child rows, by their path. The items beneath it are those of a row.
    Collection,
}

/// One part of a [`Layout`].
#[derive(Clone, Debug, PartialEq)]
pub struct LayoutItem {
    pub(crate) kind: LayoutKind,
    pub(crate) name: String,
    pub(crate) label: Option<String>,
    pub(crate) hidden_by: Option<String>,
    pub(crate) items: Vec<LayoutItem>,
}

impl EntitySchema {
    /// The layout, if the model has one.
    pub fn layout(&self) -> Option<&Layout> {
        Some(self.guide.get()?.layout()).filter(|layout| **layout != Layout::default())
    }
}

impl Layout {
    /// What one record is called.
    pub fn singular(&self) -> Option<&str> {
        self.singular.as_deref()
    }

    /// What several are called.
    pub fn plural(&self) -> Option<&str> {
        self.plural.as_deref()
    }

    /// The path of the field that heads a record's page.
    pub fn title(&self) -> Option<&str> {
        self.title.as_deref()
    }

    /// The path of the field that goes under the title.
    pub fn description(&self) -> Option<&str> {
        self.description.as_deref()
    }

    /// The fields and actions of a list: `UI.LineItem`.
    pub fn columns(&self) -> &[LayoutItem] {
        &self.columns
    }

    /// The main fields and the actions of a record: `UI.Identification`.
    pub fn identification(&self) -> &[LayoutItem] {
        &self.identification
    }

    /// The groups and collections of a record's page: `UI.Facets`, or else every `UI.FieldGroup`.
    pub fn sections(&self) -> &[LayoutItem] {
        &self.sections
    }
}

impl LayoutItem {
    /// What it stands for.
    pub fn kind(&self) -> LayoutKind {
        self.kind
    }

    /// The path of a field or collection, the qualified name of an action, or a group's id.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its label, if it has one of its own. An action always has.
    pub fn label(&self) -> Option<&str> {
        self.label.as_deref()
    }

    /// The path of a Boolean that hides it while true.
    pub fn hidden_by(&self) -> Option<&str> {
        self.hidden_by.as_deref()
    }

    /// The items of a group, or of each row of a collection.
    pub fn items(&self) -> &[LayoutItem] {
        &self.items
    }
}
