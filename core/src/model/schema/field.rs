//! One field of an entity set: its kind, its limits and what may be done with it.

use rust_decimal::Decimal;

use super::kind::{FieldKind, FieldVisibility, FilterKind};
use crate::{
    annotations::{FieldGuide, Guided},
    model::value::Value,
};

/// Turns the JSON of a collection of values into text. Only the readers that set one link it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lister(pub fn(&str) -> Option<String>);

impl PartialEq for Lister {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// Where a bare decimal gets its currency or unit.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum UnitSource {
    Fixed(String),
    Field(String),
}

/// Whether the server lists values for a field, row by row.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Choices {
    #[default]
    None,
    Suggested,
    Limited,
}

/// One field of an entity set.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Field {
    pub(crate) name: String,
    pub(crate) kind: FieldKind,
    pub(crate) label: String,
    pub(crate) description: String,
    /// The qualified type, where a literal needs it: enums, durations and binaries.
    pub(crate) type_name: String,
    pub(crate) read_only: bool,
    /// Writable only until the record is first saved.
    pub(crate) immutable: bool,
    /// Writable only once the record is saved.
    pub(crate) not_on_create: bool,
    /// Inside a complex value that may be null as a whole.
    pub(crate) is_in_optional: bool,
    /// Inside a complex value that is too large or too secret to select for one field.
    pub(crate) is_selected_alone: bool,
    /// What a key's URL calls a field inside a complex value.
    pub(crate) alias: Option<String>,
    pub(crate) lister: Option<Lister>,
    pub(crate) required: bool,
    /// A string that can't be null, so that its empty value is `""`.
    pub(crate) never_null: bool,
    pub(crate) has_default: bool,
    pub(crate) max_length: Option<u32>,
    pub(crate) precision: Option<u32>,
    pub(crate) scale: Option<u32>,
    pub(crate) minimum: Option<Decimal>,
    pub(crate) maximum: Option<Decimal>,
    pub(crate) pattern: Option<String>,
    pub(crate) unit: Option<UnitSource>,
    /// An amount or quantity whose declared type is a decimal, not an object that holds its unit.
    pub(crate) is_bare_number: bool,
    pub(crate) members: Vec<(String, String)>,
    pub(crate) target: String,
    /// For a reference: the fields here that hold the target's key, each with its field there.
    pub(crate) foreign_key: Vec<(String, String)>,
    /// The navigation that leads back from the target.
    pub(crate) partner: Option<String>,
    /// A reference to the record whose collection this row is in.
    pub(crate) is_parent: bool,
    pub(crate) is_owned: bool,
    /// For a collection: the fields that a new row gets from this record.
    pub(crate) inherited: Vec<String>,
    /// A reference whose change needs a request of its own.
    pub(crate) is_written_alone: bool,
    /// A navigation that can't be expanded, because its target has no entity set.
    pub(crate) unreachable: bool,
    pub(crate) unsortable: bool,
    /// The conditions that the model allows, if it says.
    pub(crate) filters: Option<Vec<FilterKind>>,
    pub(crate) visibility: FieldVisibility,
    pub(crate) obsolete: bool,
    pub(crate) calculated: bool,
    pub(crate) wall_clock: bool,
    pub(crate) choices: Choices,
    pub(crate) unit_reference: Option<String>,
    pub(crate) guide: Guided<dyn FieldGuide>,
}

impl Field {
    /// A writable, optional field, labelled after its name.
    pub fn new(name: &str, kind: FieldKind) -> Self {
        let read_only = kind == FieldKind::Unsupported;
        Self { name: name.into(), kind, label: label_from(name), read_only, ..Self::default() }
    }

    /// A reference to one record of `set`.
    pub fn reference(name: &str, set: &str) -> Self {
        Self { target: set.into(), ..Self::new(name, FieldKind::Reference) }
    }

    /// The records of `set` whose reference `parent` leads back to this record.
    pub fn collection(name: &str, set: &str, parent: &str) -> Self {
        Self {
            target: set.into(),
            partner: Some(parent.into()),
            is_owned: true,
            ..Self::new(name, FieldKind::Collection)
        }
    }

    /// Sets the label.
    #[must_use]
    pub fn with_label(mut self, label: &str) -> Self {
        self.label = label.into();
        self
    }

    /// Makes the field read-only.
    #[must_use]
    pub fn read_only(mut self) -> Self {
        self.read_only = true;
        self
    }

    /// Makes the field required.
    #[must_use]
    pub fn required(mut self) -> Self {
        self.required = true;
        self
    }

    /// Limits the number of characters.
    #[must_use]
    pub fn with_max_length(mut self, characters: u32) -> Self {
        self.max_length = Some(characters);
        self
    }

    /// Limits the number of decimal places.
    #[must_use]
    pub fn with_scale(mut self, places: u32) -> Self {
        self.scale = Some(places);
        self
    }

    /// Limits a number, bounds included.
    #[must_use]
    pub fn with_range(mut self, minimum: Option<Decimal>, maximum: Option<Decimal>) -> Self {
        (self.minimum, self.maximum) = (minimum, maximum);
        self
    }

    /// Gives an amount its currency, or a quantity its unit, where the server sends a bare number.
    #[must_use]
    pub fn with_unit(mut self, unit: &str) -> Self {
        self.unit = Some(UnitSource::Fixed(unit.into()));
        self
    }

    /// Adds a member to an enum.
    #[must_use]
    pub fn with_member(mut self, name: &str, label: &str) -> Self {
        self.members.push((name.into(), label.into()));
        self
    }

    /// A field of this kind that takes any value, to compare this one with.
    #[doc(hidden)]
    #[must_use]
    pub fn operand(&self, name: &str, kind: FieldKind) -> Self {
        Self { members: self.members.clone(), target: self.target.clone(), ..Self::new(name, kind) }
    }

    /// Lets the server give a new record this field, so that the user is not asked for it.
    pub(crate) fn leave_to_server(&mut self) {
        (self.not_on_create, self.has_default) = (true, true);
    }

    /// Whether it can be written on a record that is saved, or on one that is not.
    pub(crate) fn is_writable(&self, is_saved: bool) -> bool {
        !(self.read_only || if is_saved { self.immutable } else { self.not_on_create })
    }

    /// The items of a property that holds a collection, as one line. `None` for any other field.
    ///
    /// Such a field is read-only, and its value is the server's JSON.
    pub fn list_text(&self, value: &Value) -> Option<String> {
        let Value::Unsupported(json) = value else { return None };
        self.lister?.0(json)
    }

    /// The name. A field of a complex type is dotted: `Address.City`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What it holds.
    pub fn kind(&self) -> FieldKind {
        self.kind
    }

    /// The label for users.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// A hint for users, or empty.
    pub fn description(&self) -> &str {
        &self.description
    }

    /// Whether only the server writes it.
    pub fn is_read_only(&self) -> bool {
        self.read_only
    }

    /// Whether it must have a value.
    pub fn is_required(&self) -> bool {
        self.required
    }

    /// The most decimal places allowed.
    pub fn scale(&self) -> Option<u32> {
        self.scale
    }

    /// The ECMAScript regular expression that text must match. [`check`](Self::check) leaves it out.
    pub fn pattern(&self) -> Option<&str> {
        self.pattern.as_deref()
    }

    /// An enum's members, as name and label.
    pub fn members(&self) -> impl Iterator<Item = (&str, &str)> {
        self.members.iter().map(|(name, label)| (name.as_str(), label.as_str()))
    }

    /// The entity set that a reference or collection leads to.
    pub fn target(&self) -> Option<&str> {
        self.kind.is_navigation().then_some(&self.target)
    }

    /// Whether it is the reference to the record that owns this one.
    pub fn is_parent(&self) -> bool {
        self.is_parent
    }

    /// Whether it is a collection whose rows live and die with this record.
    ///
    /// Where the model does not say so, a page can: see [`Graph::owned`](crate::Graph::owned).
    pub fn is_owned(&self) -> bool {
        self.is_owned
    }

    /// Whether a query may sort by it.
    pub fn is_sortable(&self) -> bool {
        !self.unsortable
    }

    /// Whether the model allows this kind of condition on it.
    pub fn can_filter(&self, kind: FilterKind) -> bool {
        self.filters.as_ref().is_none_or(|allowed| allowed.contains(&kind))
    }

    /// Whether a generated layout should show it. A field that a page names always shows.
    pub fn visibility(&self) -> FieldVisibility {
        self.visibility
    }

    /// Whether the service keeps it only for older clients.
    pub fn is_obsolete(&self) -> bool {
        self.obsolete
    }

    /// Whether the server works it out on each read. It is read again after edits.
    pub fn is_calculated(&self) -> bool {
        self.calculated
    }

    /// Whether it is a date-time that means what its clock reads, in whichever zone the user is.
    pub fn is_wall_clock(&self) -> bool {
        self.wall_clock
    }

    /// Whether the server lists values for it, row by row.
    pub fn has_allowed_values(&self) -> bool {
        self.choices != Choices::None
    }

    /// Whether it takes only the values that the server lists.
    pub fn is_limited_to_allowed_values(&self) -> bool {
        self.choices == Choices::Limited
    }

    /// The reference of the same row that a written unit or currency changes, if there is one.
    pub fn unit_reference(&self) -> Option<&str> {
        self.unit_reference.as_deref()
    }
}

/// `PaymentDueDate` becomes `Payment due date`.
pub(crate) fn label_from(name: &str) -> String {
    let mut label = String::new();
    let mut letters = name.trim_start_matches('_').chars().peekable();
    let mut after_lower = false;
    while let Some(letter) = letters.next() {
        let letter = if matches!(letter, '_' | '.') { ' ' } else { letter };
        if after_lower && letter.is_ascii_uppercase() {
            label.push(' ');
        }
        let starts_word =
            label.ends_with(' ') && letters.peek().is_some_and(char::is_ascii_lowercase);
        label.push(if starts_word { letter.to_ascii_lowercase() } else { letter });
        after_lower = letter.is_ascii_lowercase();
    }
    label
}
