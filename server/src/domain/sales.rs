//! The fields of the sales domain.

use super::{
    lists::{PRIORITIES, PURCHASE_ORDERS},
    model::{
        Choices, Field,
        Kind::{
            Amount, Boolean, Children, Choice, Date, Decimal, Integer, Key, Languages, Parent,
            Part, Quantity, Reference, Text,
        },
        Set,
        Style::{Email, MultiLine, OneLine, Phone},
        field,
    },
};

pub const CATEGORIES: Choices = Choices {
    name: "Category",
    members: &["Plumbing", "Fasteners", "Electrical", "Tools", "Supplies"],
};
pub const STATES: Choices = Choices {
    name: "DocumentState",
    members: &["New", "Adjustment", "Planned", "FirmPlanned", "Released", "Completed", "Closed"],
};
pub const LOCKED_STATES: [&str; 3] = ["Released", "Completed", "Closed"];

pub const KEY: Field = field("Id", "Id", Key);
pub const VERSION: Field = field("ObjectVersion", "Version", Integer).read_only().hidden();
const UNIT_CODE: Field = field("Unit", "Unit", Text(16, OneLine)).read_only();
const BASE_UNIT: Field = field("BaseUnit", "Base unit", Text(16, OneLine)).read_only();
const EMAIL: Field = field("Email", "Email", Text(254, Email)).optional();
const DELIVERY: Field = field("RequiredDeliveryDate", "Delivery date", Date).optional();
const STATE: Field = field("State", "State", Choice(&STATES)).read_only().hidden();

pub static ORDER: &[Field] = &[
    KEY,
    field("DocumentNo", "Order no.", Text(20, OneLine)).read_only(),
    field("Customer", "Customer", Reference(Set::Customer)),
    field("DocumentDate", "Document date", Date),
    field("PaymentDueDate", "Payment due", Date).defaulted(),
    DELIVERY,
    field("Notes", "Notes", Text(2000, MultiLine)).optional(),
    field("TotalAmount", "Total", Amount(2)).read_only(),
    field("ShippingCost", "Shipping", Amount(2)).read_only(),
    VERSION,
    field("Lines", "Lines", Children(Set::Line, "SalesOrder")),
    field("Contact", "Contact", Part(Set::Contact)).read_only(),
    STATE,
    field("UserStatus", "Status", Reference(Set::UserStatus)).optional().read_only().hidden(),
    field("Priority", "Priority", Text(254, OneLine)).optional().hidden().allowing(PRIORITIES),
    field("PurchaseOrderNo", "Purchase order", Text(20, OneLine))
        .optional()
        .hidden()
        .allowing(PURCHASE_ORDERS),
];

pub static LINE: &[Field] = &[
    KEY,
    field("SalesOrder", "Order", Parent(Set::Order)),
    field("LineNo", "No.", Integer).defaulted(),
    field("Product", "Product", Reference(Set::Product)).optional(),
    field("Quantity", "Quantity", Quantity(3, Some("Unit"))).measured_by("QuantityUnit"),
    field("QuantityBase", "Base quantity", Quantity(3, Some("BaseUnit"))).read_only(),
    field("UnitPrice", "Unit price", Amount(5)).defaulted(),
    field("LineAmount", "Amount", Amount(2)).read_only(),
    DELIVERY,
    field("Notes", "Notes", Text(200, OneLine)).optional(),
    field("Availability", "Availability", Text(100, OneLine)).optional().read_only(),
    UNIT_CODE,
    BASE_UNIT,
    field("QuantityUnit", "Unit", Reference(Set::Unit)).defaulted().hidden(),
];

pub static CONTACT: &[Field] = &[
    KEY,
    field("Name", "Name", Text(100, OneLine)).optional(),
    EMAIL,
    field("Phone", "Phone", Text(40, Phone)).optional(),
];

pub static CUSTOMER: &[Field] = &[
    KEY,
    field("Name", "Name", Text(100, OneLine)),
    EMAIL,
    field("CreditLimit", "Credit limit", Amount(2)),
    field("PaymentDays", "Payment days", Integer),
    VERSION,
    field("Number", "Number", Text(16, OneLine)).optional().hidden(),
    field("Party", "Party", Part(Set::Party)).read_only().hidden(),
];

pub static PARTY: &[Field] = &[KEY, field("PartyName", "Name", Languages(100))];

pub static PRODUCT: &[Field] = &[
    KEY,
    field("Code", "Code", Text(32, OneLine)),
    field("Name", "Name", Languages(100)),
    field("Price", "Price", Amount(5)),
    field("Stock", "Stock", Decimal(3)),
    field("Active", "Active", Boolean),
    field("Category", "Category", Choice(&CATEGORIES)),
    UNIT_CODE.hidden(),
    BASE_UNIT.hidden(),
    field("BaseFactor", "Base factor", Decimal(3)).hidden(),
    VERSION,
    field("OrderLines", "Order lines", Children(Set::Line, "Product")),
];

pub static UNIT: &[Field] = &[
    KEY,
    field("Code", "Code", Text(16, OneLine)).read_only(),
    field("Name", "Name", Languages(64)).read_only(),
    field("Multiplier", "Pieces", Decimal(3)).read_only(),
];

pub static USER_STATUS: &[Field] =
    &[KEY, field("UserStatusName", "Name", Languages(128)).read_only()];
