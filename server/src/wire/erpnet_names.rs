//! The sales domain under ErpNet's names, each with what the vendor's model says of it.
//!
//! A name that the vendor does not have is a custom property, or else it is obsolete.

use crate::domain::{
    member::{Facts, Member, Role},
    model::{Kind, Set},
    sales::VERSION,
};

/// An obsolete second name of the customers' set.
pub const OLD_CUSTOMERS: &str = "Crm_Customers";
pub const CUSTOM_PREFIX: &str = "CustomProperty_";

#[derive(Clone, Copy)]
struct Name {
    name: &'static str,
    field: &'static str,
    label: Option<&'static str>,
    facts: Facts,
}

const NONE: &str = "NotFilterable";
const EQUALS: &str = "Equals";
const RANGE: &str = "GreaterThanOrLessThan";
const TEXT: &str = "Equals, Like";
const REFERENCE: &str = "Equals, EqualsIn";
const ANY_VALUE: &str = "Equals, GreaterThanOrLessThan, EqualsIn";

const fn real(name: &'static str, filters: &'static str) -> Name {
    let facts = Facts { orderable: false, filters, ..Facts::UNLIMITED };
    Name { name, field: name, label: None, facts }
}

const fn old(name: &'static str) -> Name {
    Name { facts: Facts::UNLIMITED.made_obsolete(), ..real(name, NONE) }
}

impl Name {
    const fn of(self, field: &'static str) -> Self {
        Self { field, ..self }
    }

    const fn labelled(self, label: &'static str) -> Self {
        Self { label: Some(label), ..self }
    }

    const fn orderable(self) -> Self {
        Self { facts: Facts { orderable: true, ..self.facts }, ..self }
    }

    const fn hidden(self) -> Self {
        Self { facts: Facts { shown_by_default: false, ..self.facts }, ..self }
    }

    const fn calculated(self) -> Self {
        Self { facts: Facts { calculated: true, ..self.facts }, ..self }
    }
}

const ID: Name = real("Id", ANY_VALUE).hidden();
const TITLE: Name = real("DisplayText", NONE).hidden().calculated();
const OBJECT_VERSION: Name = real("ObjectVersion", NONE).hidden();

const ORDER: &[Name] = &[
    ID,
    real("DocumentNo", TEXT).orderable(),
    TITLE,
    real("Customer", REFERENCE),
    real("DocumentDate", "Equals, GreaterThanOrLessThan").orderable(),
    real("PaymentDueDate", RANGE),
    real("RequiredDeliveryDate", RANGE),
    real("DocumentNotes", NONE).of("Notes").hidden(),
    real("CustomerPurchaseOrderNo", TEXT).of("PurchaseOrderNo").orderable().hidden(),
    real("TotalLineAmount", NONE).of("TotalAmount").hidden().calculated(),
    real("AmountToPay", NONE).of("TotalAmount").labelled("Amount to pay").hidden().calculated(),
    real("CustomProperty_ShippingCost", EQUALS).of("ShippingCost"),
    real("CustomProperty_Priority", EQUALS).of("Priority"),
    real("State", ANY_VALUE).hidden(),
    real("ReadOnly", NONE).of("State").hidden(),
    real("UserStatus", REFERENCE).hidden(),
    OBJECT_VERSION,
    real("Lines", NONE),
    old("Notes"),
    old("TotalAmount"),
    old("ShippingCost").calculated(),
    old("Contact"),
];

const LINE: &[Name] = &[
    ID,
    real("SalesOrder", REFERENCE),
    real("LineNo", EQUALS).orderable(),
    TITLE,
    real("Product", REFERENCE),
    real("Quantity", RANGE),
    real("QuantityUnit", REFERENCE),
    real("QuantityBase", NONE).hidden(),
    real("UnitPrice", NONE),
    real("LineAmount", NONE),
    real("RequiredDeliveryDate", RANGE).hidden(),
    real("Notes", NONE).hidden(),
    OBJECT_VERSION,
    old("Availability").calculated(),
];

const CONTACT: &[Name] = &[
    old("Id").hidden(),
    old("Name"),
    old("DisplayText").hidden().calculated(),
    old("Email"),
    old("Phone"),
];

const CUSTOMER: &[Name] = &[
    ID,
    real("Number", TEXT).orderable(),
    TITLE,
    real("Party", REFERENCE),
    real("CreditLimit", NONE),
    real("DefaultPaymentTermDays", NONE).of("PaymentDays"),
    OBJECT_VERSION,
    old("Name"),
    old("Email"),
    old("PaymentDays"),
];

const PARTY: &[Name] = &[ID, real("PartyName", TEXT), TITLE, OBJECT_VERSION];

const PRODUCT: &[Name] = &[
    ID,
    real("PartNumber", "Equals, Like, EqualsIn").of("Code").labelled("Part number").orderable(),
    real("Name", TEXT),
    TITLE,
    real("StandardPricePerLot", NONE).of("Price"),
    real("Active", EQUALS),
    OBJECT_VERSION,
    old("Code"),
    old("Price"),
    old("Stock"),
    old("Category"),
];

const UNIT: &[Name] =
    &[ID, real("Code", TEXT).orderable(), real("Name", TEXT), TITLE, real("Multiplier", NONE)];

const USER_STATUS: &[Name] = &[ID, real("UserStatusName", TEXT), TITLE];

pub const SETS: [Set; 8] = [
    Set::Order,
    Set::Line,
    Set::Contact,
    Set::Customer,
    Set::Product,
    Set::Party,
    Set::Unit,
    Set::UserStatus,
];

pub fn set_name(set: Set) -> &'static str {
    match set {
        Set::Order => "Crm_Sales_SalesOrders",
        Set::Line => "Crm_Sales_SalesOrderLines",
        Set::Contact => "Crm_Sales_OrderContacts",
        Set::Customer => "Crm_Sales_Customers",
        Set::Product => "General_Products_Products",
        Set::Party => "General_Contacts_Parties",
        Set::Unit => "General_Products_MeasurementUnits",
        Set::UserStatus => "Systems_Documents_DocumentTypeUserStatuses",
        Set::Listed(table) => table.name,
    }
}

pub fn members(set: Set) -> Vec<Member> {
    let names = match set {
        Set::Order => ORDER,
        Set::Line => LINE,
        Set::Contact => CONTACT,
        Set::Customer => CUSTOMER,
        Set::Product => PRODUCT,
        Set::Party => PARTY,
        Set::Unit => UNIT,
        Set::UserStatus => USER_STATUS,
        Set::Listed(table) => return table.layout().members.clone(),
    };
    names.iter().filter_map(|name| member(set, name)).collect()
}

fn member(set: Set, name: &Name) -> Option<Member> {
    let (role, field) = match name.name {
        "DisplayText" => (Role::Title, set.field(set.title())?),
        "ObjectVersion" => (Role::Version, &VERSION),
        "ReadOnly" => (Role::Lock, set.field(name.field)?),
        custom if custom.starts_with(CUSTOM_PREFIX) => (Role::Custom, set.field(name.field)?),
        _ => match set.field(name.field)? {
            field if field.kind == Kind::Key => (Role::Key, field),
            field if field.kind.target().is_some() => (Role::Navigation, field),
            field => (Role::Value, field),
        },
    };
    let member = Member::new(name.name, role, field);
    Some(Member { label: name.label.unwrap_or(member.label), facts: name.facts, ..member })
}
