//! The kinds of field, and of what may be done with one.

/// What a field holds, which decides its editor.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FieldKind {
    /// One line of text.
    Text,
    /// Text of several lines.
    MultilineText,
    /// An e-mail address.
    Email,
    /// A phone number.
    Phone,
    /// A web address.
    Url,
    /// A secret. It is masked, and never kept in browser storage.
    Password,
    /// A whole number.
    Integer,
    /// An exact decimal.
    Decimal,
    /// A floating-point number.
    Double,
    /// A fraction that shows as a percentage.
    Percent,
    /// Yes or no.
    Boolean,
    /// One of the [`Field::members`](crate::Field::members).
    Enum,
    /// A GUID.
    Guid,
    /// A calendar day.
    Date,
    /// A time of day.
    Time,
    /// An instant.
    DateTime,
    /// Money.
    Amount,
    /// A number with a unit.
    Quantity,
    /// Text in several languages.
    Multilingual,
    /// An ERP.net custom property.
    CustomProperty,
    /// One record of another set.
    Reference,
    /// Child records.
    Collection,
    /// Anything else. It shows read-only.
    #[default]
    Unsupported,
}

impl FieldKind {
    pub(crate) fn is_text(self) -> bool {
        matches!(
            self,
            Self::Text
                | Self::MultilineText
                | Self::Email
                | Self::Phone
                | Self::Url
                | Self::Password
        )
    }

    pub(crate) fn is_navigation(self) -> bool {
        matches!(self, Self::Reference | Self::Collection)
    }
}

/// Whether a layout that is made from the schema should show a field.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FieldVisibility {
    /// It shows.
    #[default]
    Shown,
    /// It shows when the user asks for more.
    Hidden,
    /// It is not meant for users.
    Never,
}

/// A kind of condition that a service may allow on a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FilterKind {
    /// Equal to a value.
    Equals,
    /// At least or at most a value.
    Range,
    /// Holds a text.
    Contains,
    /// Equal to one of several values.
    OneOf,
}
