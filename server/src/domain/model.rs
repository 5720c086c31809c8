//! The one table of field descriptions behind storage, rules and all three protocols.

use Kind::{Amount, Boolean, Choice, Date, Integer, Quantity, Reference, Text};
use Style::{Email, MultiLine, OneLine, Phone};

pub const CURRENCY: &str = "EUR";
pub const PRECISION: u32 = 28;
pub const CATEGORIES: &[&str] = &["Plumbing", "Fasteners", "Electrical", "Tools", "Supplies"];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Set {
    Order,
    Line,
    Contact,
    Customer,
    Product,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Key,
    /// With its greatest length.
    Text(usize, Style),
    /// Text in several languages, with its greatest length.
    Languages(usize),
    Choice(&'static [&'static str]),
    Boolean,
    Integer,
    Decimal,
    /// With its scale.
    Amount(u32),
    /// With the field that holds its unit.
    Quantity(&'static str),
    Date,
    Reference(Set),
    /// A line's order.
    Parent,
    Lines,
    Contact,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Style {
    OneLine,
    MultiLine,
    Email,
    Phone,
}

/// Which protocols have a field.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shown {
    Everywhere,
    OnErpNet,
    ExceptErpNet,
    Nowhere,
}

#[derive(Debug)]
pub struct Field {
    pub name: &'static str,
    pub label: &'static str,
    pub kind: Kind,
    pub optional: bool,
    pub read_only: bool,
    /// ErpNet sends a calculated field only when it is selected.
    pub calculated: bool,
    /// A rule fills it in when a new row leaves it out.
    pub defaulted: bool,
    pub shown: Shown,
}

const fn field(name: &'static str, label: &'static str, kind: Kind) -> Field {
    let (optional, read_only, calculated, defaulted) = (false, false, false, false);
    Field {
        name,
        label,
        kind,
        optional,
        read_only,
        calculated,
        defaulted,
        shown: Shown::Everywhere,
    }
}

impl Field {
    const fn optional(self) -> Self {
        Self { optional: true, ..self }
    }

    const fn read_only(self) -> Self {
        Self { read_only: true, ..self }
    }

    const fn calculated(self) -> Self {
        Self { calculated: true, ..self.read_only() }
    }

    const fn defaulted(self) -> Self {
        Self { defaulted: true, ..self }
    }

    const fn shown(self, shown: Shown) -> Self {
        Self { shown, ..self }
    }
}

const KEY: Field = field("Id", "Id", Kind::Key);
const VERSION: Field = field("ObjectVersion", "Version", Integer).calculated();
const UNIT: Field = field("Unit", "Unit", Text(16, OneLine)).read_only();
const BASE_UNIT: Field = field("BaseUnit", "Base unit", Text(16, OneLine)).read_only();
const EMAIL: Field = field("Email", "Email", Text(254, Email)).optional();
const DELIVERY: Field = field("RequiredDeliveryDate", "Delivery date", Date).optional();

static ORDER: &[Field] = &[
    KEY,
    field("DocumentNo", "Order no.", Text(20, OneLine)).read_only(),
    field("Customer", "Customer", Reference(Set::Customer)),
    field("DocumentDate", "Document date", Date),
    field("PaymentDueDate", "Payment due", Date).defaulted(),
    DELIVERY,
    field("Notes", "Notes", Text(2000, MultiLine)).optional(),
    field("TotalAmount", "Total", Amount(2)).read_only(),
    field("ShippingCost", "Shipping", Amount(2)).calculated(),
    VERSION.shown(Shown::OnErpNet),
    field("Lines", "Lines", Kind::Lines),
    field("Contact", "Contact", Kind::Contact).read_only(),
];

static LINE: &[Field] = &[
    KEY,
    field("SalesOrder", "Order", Kind::Parent),
    field("LineNo", "No.", Integer).read_only(),
    field("Product", "Product", Reference(Set::Product)).optional(),
    field("Quantity", "Quantity", Quantity("Unit")),
    field("QuantityBase", "Base quantity", Quantity("BaseUnit")).read_only(),
    field("UnitPrice", "Unit price", Amount(5)).defaulted(),
    field("LineAmount", "Amount", Amount(2)).read_only(),
    DELIVERY,
    field("Notes", "Notes", Text(200, OneLine)).optional(),
    field("Availability", "Availability", Text(100, OneLine)).optional().calculated(),
    UNIT.shown(Shown::ExceptErpNet),
    BASE_UNIT.shown(Shown::ExceptErpNet),
];

static CONTACT: &[Field] = &[
    KEY,
    field("Name", "Name", Text(100, OneLine)).optional(),
    EMAIL,
    field("Phone", "Phone", Text(40, Phone)).optional(),
];

static CUSTOMER: &[Field] = &[
    KEY,
    field("Name", "Name", Text(100, OneLine)),
    EMAIL,
    field("CreditLimit", "Credit limit", Amount(2)),
    field("PaymentDays", "Payment days", Integer),
    VERSION.shown(Shown::Nowhere),
];

static PRODUCT: &[Field] = &[
    KEY,
    field("Code", "Code", Text(32, OneLine)),
    field("Name", "Name", Kind::Languages(100)),
    field("Price", "Price", Amount(5)),
    field("Stock", "Stock", Kind::Decimal),
    field("Active", "Active", Boolean),
    field("Category", "Category", Choice(CATEGORIES)),
    UNIT.shown(Shown::Nowhere),
    BASE_UNIT.shown(Shown::Nowhere),
    field("BaseFactor", "Base factor", Kind::Decimal).shown(Shown::Nowhere),
    VERSION.shown(Shown::Nowhere),
];

impl Set {
    pub const ALL: [Self; 5] =
        [Self::Order, Self::Line, Self::Contact, Self::Customer, Self::Product];

    pub fn fields(self) -> &'static [Field] {
        match self {
            Self::Order => ORDER,
            Self::Line => LINE,
            Self::Contact => CONTACT,
            Self::Customer => CUSTOMER,
            Self::Product => PRODUCT,
        }
    }

    /// The name of the field that gives a row its title.
    pub fn title(self) -> &'static str {
        match self {
            Self::Order => "DocumentNo",
            Self::Line => "LineNo",
            Self::Contact | Self::Customer | Self::Product => "Name",
        }
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Order => "Order",
            Self::Line => "Order line",
            Self::Contact => "Contact",
            Self::Customer => "Customer",
            Self::Product => "Product",
        }
    }

    /// The label as it reads inside a sentence.
    pub fn noun(self) -> String {
        self.label().to_lowercase()
    }

    /// The set whose rows are the roots of this set's aggregates.
    pub fn root(self) -> Self {
        match self {
            Self::Line | Self::Contact => Self::Order,
            root => root,
        }
    }
}

impl Kind {
    /// Where a navigation leads.
    pub fn target(self) -> Option<Set> {
        match self {
            Reference(set) => Some(set),
            Self::Parent => Some(Set::Order),
            Self::Lines => Some(Set::Line),
            Self::Contact => Some(Set::Contact),
            _ => None,
        }
    }

    /// Whether the row holds another row's key.
    pub fn is_reference(self) -> bool {
        matches!(self, Reference(_) | Self::Parent)
    }

    pub fn scale(self) -> Option<u32> {
        match self {
            Amount(scale) => Some(scale),
            Quantity(_) | Self::Decimal => Some(3),
            _ => None,
        }
    }

    pub fn max_length(self) -> Option<usize> {
        match self {
            Text(length, _) | Self::Languages(length) => Some(length),
            _ => None,
        }
    }
}
