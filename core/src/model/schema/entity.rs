//! One entity set: its fields, its key and how it relates to its owner.

use std::sync::Arc;

use super::{
    action::ActionSchema,
    drafting::{DraftActions, Drafting, Twinning},
    effects::SideEffect,
    field::{Field, label_from},
    kind::FieldKind,
    lock::LockRule,
    restrictions::{Deed, Permit, Restrictions, Search, TypeTag},
};
use crate::annotations::{Guided, SetGuide};

/// The companion that holds a record's own type, where its set has several.
pub(crate) const TYPE: &str = "@odata.type";
/// The companion `Address.@` holds the JSON of the complex value `Address`.
pub(crate) const WHOLE: &str = "@";

/// Where a service reads a set otherwise than the standard has it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Habits {
    /// An expanded navigation has to be in `$select` too.
    pub selects_expanded: bool,
    /// `$expand` takes no `$orderby`.
    pub sorts_locally: bool,
    /// Any field may be calculated, since the metadata does not say which are.
    pub hides_calculated: bool,
    /// A write that carries the `Repeatability` headers runs once, however often it is sent.
    pub repeatable: bool,
    /// The service says that it has no `$batch`.
    pub no_batch: bool,
    /// `$batch` takes JSON, and not multipart.
    pub json_batch: bool,
}

/// The fields of one entity set.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct EntitySchema {
    pub(crate) set: String,
    pub(crate) label: String,
    pub(crate) key: Vec<String>,
    pub(crate) title: Option<String>,
    /// A field that changes whenever the saved record does.
    pub(crate) version: Option<String>,
    pub(crate) fields: Vec<Arc<Field>>,
    /// The field that orders child rows, unless the graph names another.
    pub(crate) position: Option<String>,
    /// The set that also holds these records, and that inherited children refer to.
    pub(crate) base: Option<String>,
    pub(crate) lock: LockRule,
    pub(crate) actions: Vec<Arc<ActionSchema>>,
    pub(crate) effects: Vec<SideEffect>,
    pub(crate) drafting: Option<Drafting>,
    /// The property that `Common.Messages` names.
    pub(crate) messages: Option<String>,
    /// What every read selects, and what one of these rows alone expands, though no shape has it.
    pub(crate) extras: (Vec<String>, Option<String>),
    /// The parameters that may take a record, as `Operation/parameter` and the record's set.
    pub(crate) record_parameters: Vec<(String, String)>,
    pub(crate) guide: Guided<dyn SetGuide>,
    pub(crate) habits: Habits,
    pub(crate) restrictions: Restrictions,
    /// How many records contain its rows. Their keys come first in a row's own, each before a slash.
    pub(crate) depth: u8,
    /// What is read with a record that may be edited, though no page shows it.
    pub(crate) companions: Vec<Arc<Field>>,
    pub(crate) type_tags: Vec<TypeTag>,
    /// It has only what is compiled into the page.
    pub(crate) is_partial: bool,
}

impl EntitySchema {
    /// A schema with no fields yet, for a service that publishes none.
    pub fn new(set: &str) -> Self {
        Self { set: set.into(), label: label_from(set), ..Self::default() }
    }

    /// Adds a field, or replaces the one with its name.
    #[must_use]
    pub fn with_field(mut self, field: Field) -> Self {
        self.fields.retain(|known| known.name != field.name);
        self.fields.push(Arc::new(field));
        self
    }

    /// The name of the entity set.
    pub fn set(&self) -> &str {
        &self.set
    }

    /// The label for users.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// Every field, in the service's order.
    pub fn fields(&self) -> impl Iterator<Item = &Field> {
        self.fields.iter().map(|field| &**field)
    }

    /// One field, by its name.
    pub fn field(&self, name: &str) -> Option<&Field> {
        self.fields().find(|field| field.name == name)
    }

    /// The field that holds a record's title, if there is one.
    pub fn title_field(&self) -> Option<&Field> {
        self.field(self.title.as_ref()?)
    }

    /// Whether the field is the key, or a part of it.
    pub fn is_key(&self, field: &Field) -> bool {
        self.key.contains(&field.name)
    }

    /// The actions that are bound to one record, less those that run a draft.
    pub fn actions(&self) -> impl Iterator<Item = &Arc<ActionSchema>> {
        self.actions.iter()
    }

    /// One action, by its name with or without its namespace.
    pub fn action(&self, name: &str) -> Option<&Arc<ActionSchema>> {
        self.actions().find(|action| action.name == name || action.path == name)
    }

    /// `None` unless the protocol works in this set's stored drafts.
    pub(crate) fn twinning(&self) -> Option<Twinning> {
        self.drafting.as_ref()?.twinning
    }

    pub(crate) fn draft_root(&self) -> Option<&DraftActions> {
        self.twinning().and(self.drafting.as_ref()?.root.as_deref())
    }

    /// Whether the service may take `$search`. If not, a search looks in the title alone.
    pub fn is_searchable(&self) -> bool {
        self.restrictions.search != Search::Nothing
    }

    /// Whether the model lets a record be made in the set itself.
    pub fn is_insertable(&self) -> bool {
        self.depth == 0
            && self.may(Deed::Insert)
            && (self.drafting.is_none() || self.draft_root().is_some())
    }

    /// Whether the model lets any saved record be changed. It may still forbid it for some.
    pub fn is_updatable(&self) -> bool {
        self.may(Deed::Update)
    }

    /// Whether the model lets any record be deleted. It may still forbid it for some.
    pub fn is_deletable(&self) -> bool {
        self.may(Deed::Delete)
    }

    fn may(&self, deed: Deed) -> bool {
        !matches!(self.restrictions.permit(deed, ""), Some(Permit::Never))
    }

    pub(crate) fn fields_mut(&mut self) -> impl Iterator<Item = &mut Field> {
        self.fields.iter_mut().map(Arc::make_mut)
    }

    pub(crate) fn field_mut(&mut self, name: &str) -> Option<&mut Field> {
        self.fields.iter_mut().find(|field| field.name == name).map(Arc::make_mut)
    }

    /// Whether a field only serves the wire: a GUID key, a version, or a reference's foreign key.
    pub fn is_technical(&self, field: &Field) -> bool {
        let holds_key =
            |other: &Field| other.foreign_key.iter().any(|(local, _)| *local == field.name);
        (field.kind == FieldKind::Guid && self.key.contains(&field.name))
            || self.version.as_ref() == Some(&field.name)
            || self.fields().any(holds_key)
    }

    /// The reference that leads back to `owner` from a row of its `collection`, which is this set.
    ///
    /// `None` if there is none, or the model does not tell which of several it is.
    pub fn parent_reference(&self, owner: &Self, collection: &Field) -> Option<&Field> {
        let base = owner.base.as_deref().unwrap_or(&owner.set);
        let tests: [&dyn Fn(&Field) -> bool; 6] = [
            &|field| collection.partner.as_ref() == Some(&field.name),
            &|field| field.partner.as_ref() == Some(&collection.name) && field.target == owner.set,
            &|field| field.is_parent && (field.target == owner.set || field.target == base),
            &|field| field.partner.is_none() && field.target == owner.set,
            &|field| field.partner.is_none() && field.target == base,
            &|field| field.is_parent,
        ];
        let references = || self.fields().filter(|field| field.kind == FieldKind::Reference);
        let test = tests.into_iter().find(|test| references().any(*test))?;
        let mut found = references().filter(|field| test(field));
        found.next().filter(|_| found.next().is_none())
    }

    /// Whether its rows are part of another record, whose version and lock they share.
    pub(crate) fn is_child(&self) -> bool {
        self.fields().any(|field| field.is_parent)
            || (self.twinning().is_some() && self.draft_root().is_none())
    }

    /// Adds a read-only field that the protocol promises, unless the schema has it.
    pub(crate) fn ensure(&mut self, name: &str, kind: FieldKind) {
        if self.field(name).is_none() {
            self.fields.push(Arc::new(Field::new(name, kind).read_only()));
        }
    }
}
