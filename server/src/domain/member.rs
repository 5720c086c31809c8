//! A name under which a field is published, and what a query may do with it.

use std::borrow::Cow;

use super::model::{Field, Kind, Style};

/// One field may have several members: a reference and its foreign key, say.
#[derive(Clone, Debug)]
pub struct Member {
    pub name: Cow<'static, str>,
    pub label: &'static str,
    pub role: Role,
    pub field: &'static Field,
    pub facts: Facts,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Key,
    Title,
    Value,
    ForeignKey,
    Navigation,
    /// The value as an ErpNet custom property.
    Custom,
    /// Whether the document's state locks it.
    Lock,
    /// The version of the aggregate's root.
    Version,
}

/// What ErpNet's model says of a member.
#[derive(Clone, Copy, Debug)]
pub struct Facts {
    pub orderable: bool,
    /// As in `SupportedFilters`: a comma list of [`Comparison`]s.
    pub filters: &'static str,
    pub shown_by_default: bool,
    pub obsolete: bool,
    pub calculated: bool,
}

/// A kind of filter, named as in `SupportedFilters`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Comparison {
    Equals,
    GreaterThanOrLessThan,
    Like,
    EqualsIn,
}

impl Facts {
    pub const UNLIMITED: Self = Self {
        orderable: true,
        filters: "Equals, GreaterThanOrLessThan, Like, EqualsIn",
        shown_by_default: true,
        obsolete: false,
        calculated: false,
    };

    /// The same member under a name that the vendor does not have, and so does not limit.
    pub const fn made_obsolete(self) -> Self {
        Self { orderable: true, filters: Self::UNLIMITED.filters, obsolete: true, ..self }
    }

    pub fn supports(self, comparison: Comparison) -> bool {
        let name = format!("{comparison:?}");
        self.filters.split(',').any(|filter| filter.trim() == name)
    }
}

impl Member {
    pub fn new(name: impl Into<Cow<'static, str>>, role: Role, field: &'static Field) -> Self {
        let label = match role {
            Role::Title => "Title",
            Role::Lock => "Read-only",
            _ => field.label,
        };
        Self { name: name.into(), label, role, field, facts: Facts::UNLIMITED }
    }

    /// A title or a custom property is text, whatever it is taken from.
    pub fn kind(&self) -> Kind {
        match self.role {
            Role::Title | Role::Custom => Kind::Text(254, Style::OneLine),
            Role::Lock => Kind::Boolean,
            _ => self.field.kind,
        }
    }

    pub fn read_only(&self) -> bool {
        self.role == Role::Title || self.field.read_only
    }
}
