//! Sets and their fields: the one description behind storage, rules and all three protocols.

use super::{
    sales,
    table::{Layout, Table},
};

pub const CURRENCY: &str = "EUR";
pub const DEFAULT_UNIT: &str = "pcs";
pub const PRECISION: u32 = 28;
/// The length of a text that has no limit.
pub const ANY_LENGTH: usize = usize::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Set {
    Order,
    Line,
    Contact,
    Customer,
    Product,
    Party,
    Unit,
    UserStatus,
    /// A set from a folder of schemas.
    Listed(&'static Table),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Key,
    /// With its greatest length.
    Text(usize, Style),
    /// Text in several languages, with its greatest length.
    Languages(usize),
    Choice(&'static Choices),
    Boolean,
    Integer,
    /// With its scale.
    Decimal(u32),
    /// With its scale.
    Amount(u32),
    /// With its scale, and the text field that holds its unit, if there is one.
    Quantity(u32, Option<&'static str>),
    Date,
    /// A date with a time of day.
    Time,
    Guid,
    Reference(Set),
    /// The row that owns this one.
    Parent(Set),
    /// With the children's reference back.
    Children(Set, &'static str),
    /// A row that shares its owner's key, and comes and goes with it.
    Part(Set),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Style {
    OneLine,
    MultiLine,
    Email,
    Phone,
    /// The text form of a type that the server does not look into, with that type's name.
    Opaque(&'static str),
}

#[derive(Debug, PartialEq)]
pub struct Choices {
    /// The type's name, without a namespace.
    pub name: &'static str,
    pub members: &'static [&'static str],
}

/// The values that are offered for a text, each with its description.
#[derive(Clone, Copy, Debug)]
pub struct Allowed {
    pub values: &'static [(&'static str, &'static str)],
    /// No other value is taken.
    pub limited: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Field {
    pub name: &'static str,
    pub label: &'static str,
    pub kind: Kind,
    pub optional: bool,
    pub read_only: bool,
    /// A rule fills it in when a new row leaves it out.
    pub defaulted: bool,
    /// Workflow and Plain don't have it. ErpNet has a list of its own.
    pub hidden: bool,
    /// The reference in the same row that gives an amount its currency, or a quantity its unit.
    pub measured_by: Option<&'static str>,
    pub allowed: Option<Allowed>,
}

pub const fn field(name: &'static str, label: &'static str, kind: Kind) -> Field {
    Field {
        name,
        label,
        kind,
        optional: false,
        read_only: false,
        defaulted: false,
        hidden: false,
        measured_by: None,
        allowed: None,
    }
}

impl Field {
    pub const fn optional(self) -> Self {
        Self { optional: true, ..self }
    }

    pub const fn read_only(self) -> Self {
        Self { read_only: true, ..self }
    }

    pub const fn defaulted(self) -> Self {
        Self { defaulted: true, ..self }
    }

    pub const fn hidden(self) -> Self {
        Self { hidden: true, ..self }
    }

    pub const fn measured_by(self, reference: &'static str) -> Self {
        Self { measured_by: Some(reference), ..self }
    }

    pub const fn allowing(self, allowed: Allowed) -> Self {
        Self { allowed: Some(allowed), ..self }
    }
}

impl Set {
    /// The sets that every protocol has.
    pub const SHARED: [Self; 5] =
        [Self::Order, Self::Line, Self::Contact, Self::Customer, Self::Product];

    pub fn fields(self) -> &'static [Field] {
        match self {
            Self::Order => sales::ORDER,
            Self::Line => sales::LINE,
            Self::Contact => sales::CONTACT,
            Self::Customer => sales::CUSTOMER,
            Self::Product => sales::PRODUCT,
            Self::Party => sales::PARTY,
            Self::Unit => sales::UNIT,
            Self::UserStatus => sales::USER_STATUS,
            Self::Listed(table) => table.layout().fields,
        }
    }

    pub fn field(self, name: &str) -> Option<&'static Field> {
        self.fields().iter().find(|field| field.name == name)
    }

    /// The reference to the row that owns each of this set's rows.
    pub fn parent(self) -> Option<&'static Field> {
        self.fields().iter().find(|field| matches!(field.kind, Kind::Parent(_)))
    }

    /// Whether a reference is a second name for the parent, as a line's `Document` is.
    pub fn repeats_parent(self, field: &Field) -> bool {
        let parent = self.parent().and_then(|parent| parent.kind.target());
        field.name == "Document" && parent.is_some_and(|set| field.kind == Kind::Reference(set))
    }

    pub fn layout(self) -> Option<&'static Layout> {
        if let Self::Listed(table) = self { Some(table.layout()) } else { None }
    }

    pub fn has_rules(self) -> bool {
        !matches!(self, Self::Listed(_))
    }

    /// False for a set that a folder's schemas name, but that has none itself.
    pub fn is_served(self) -> bool {
        !matches!(self, Self::Listed(Table { schema: None, .. }))
    }

    /// This set, and those whose rows can be read as its own.
    pub fn family(self) -> impl Iterator<Item = Self> {
        [self]
            .into_iter()
            .chain(self.layout().into_iter().flat_map(|of| of.derived.iter().copied()))
    }

    pub fn is_a(self, other: Self) -> bool {
        other.family().any(|set| set == self)
    }

    /// A document's state changes only through an action, and can lock it.
    pub fn is_document(self) -> bool {
        self.field("State").is_some_and(|state| {
            state.read_only && matches!(state.kind, Kind::Choice(c) if c.name == sales::STATES.name)
        })
    }

    /// The name of the field that gives a row its title.
    pub fn title(self) -> &'static str {
        match self {
            Self::Order => "DocumentNo",
            Self::Line => "LineNo",
            Self::Contact | Self::Customer | Self::Product => "Name",
            Self::Party => "PartyName",
            Self::Unit => "Code",
            Self::UserStatus => "UserStatusName",
            Self::Listed(table) => table.layout().title,
        }
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Order => "Order",
            Self::Line => "Order line",
            Self::Contact => "Contact",
            Self::Customer => "Customer",
            Self::Product => "Product",
            Self::Party => "Party",
            Self::Unit => "Unit",
            Self::UserStatus => "User status",
            Self::Listed(table) => table.label,
        }
    }

    /// The label as it reads inside a sentence.
    pub fn noun(self) -> String {
        self.label().to_lowercase()
    }

    /// The set whose rows this set's rows are copied and saved with.
    pub fn root(self) -> Self {
        match self {
            Self::Line | Self::Contact => Self::Order,
            Self::Party => Self::Customer,
            root => root,
        }
    }
}

impl Kind {
    /// Where a navigation leads.
    pub fn target(self) -> Option<Set> {
        match self {
            Self::Reference(set) | Self::Parent(set) | Self::Children(set, _) | Self::Part(set) => {
                Some(set)
            }
            _ => None,
        }
    }

    /// Whether the row holds another row's key.
    pub fn is_reference(self) -> bool {
        matches!(self, Self::Reference(_) | Self::Parent(_))
    }

    pub fn is_collection(self) -> bool {
        matches!(self, Self::Children(..))
    }

    /// Whether it is a collection whose rows have its row as their parent.
    pub fn is_owned(self) -> bool {
        matches!(self, Self::Children(set, back) if set.parent().is_some_and(|it| it.name == back))
    }

    /// Whether it has a currency or a unit.
    pub fn is_measured(self) -> bool {
        matches!(self, Self::Amount(_) | Self::Quantity(..))
    }

    pub fn scale(self) -> Option<u32> {
        match self {
            Self::Decimal(scale) | Self::Amount(scale) | Self::Quantity(scale, _) => Some(scale),
            _ => None,
        }
    }

    pub fn max_length(self) -> Option<usize> {
        match self {
            Self::Text(length, _) | Self::Languages(length) if length != ANY_LENGTH => Some(length),
            _ => None,
        }
    }
}
