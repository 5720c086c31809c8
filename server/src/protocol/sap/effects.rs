//! `Common.SideEffects`: all that the domain's rules change, and nothing else.

use super::{
    names::{FIELD_CONTROL, MESSAGES, OPERATION_CONTROL},
    signatures::Operation,
};
use crate::domain::model::Set;

type Paths = &'static [&'static str];

/// The qualifier, then the sources and the targets, each as properties and as entities.
type Effect = (&'static str, [Paths; 4]);

const MEMBERS: [(&str, &str); 4] = [
    ("SourceProperties", "PropertyPath"),
    ("SourceEntities", "NavigationPropertyPath"),
    ("TargetProperties", "String"),
    ("TargetEntities", "NavigationPropertyPath"),
];
const TOTALS: Paths = &["TotalAmount", "ShippingCost", MESSAGES];
const DATES: Paths =
    &["PaymentDueDate", "RequiredDeliveryDate", "Lines/RequiredDeliveryDate", MESSAGES];
const AMOUNTS: Paths = &["QuantityBase", "LineAmount", "Availability"];
const PRICED: Paths =
    &["UnitPrice", "Unit", "BaseUnit", "QuantityBase", "LineAmount", "Availability"];

const ORDER: &[Effect] = &[
    ("DocumentDate", [&["DocumentDate"], &[], DATES, &[]]),
    ("Customer", [&["CustomerId"], &[], &["PaymentDueDate", MESSAGES], &["Customer"]]),
    ("Checked", [&["PaymentDueDate", "Notes"], &[], &[MESSAGES], &[]]),
    ("Lines", [&[], &["Lines"], TOTALS, &[]]),
    ("Contact", [&[], &["Contact"], &[MESSAGES], &[]]),
];

const LINE: &[Effect] = &[
    ("Product", [&["ProductId"], &[], PRICED, &["Product"]]),
    ("Amount", [&["Quantity", "UnitPrice"], &[], AMOUNTS, &[]]),
];

pub fn of_type(set: Set) -> String {
    let effects = match set {
        Set::Order => ORDER,
        Set::Line => LINE,
        _ => &[],
    };
    let one = |(name, paths): &Effect| annotation(&format!(r#" Qualifier="{name}""#), "", *paths);
    effects.iter().map(one).collect()
}

/// `it` is the binding parameter.
pub fn of_action(operation: Operation, it: &str) -> String {
    let (properties, entities): (Paths, Paths) = match operation {
        Operation::ApplyDiscount => (&["TotalAmount", MESSAGES], &["Lines"]),
        Operation::Release => (&[OPERATION_CONTROL, FIELD_CONTROL], &[]),
        Operation::Duplicate => (
            &["SalesOrder/TotalAmount", "SalesOrder/ShippingCost", "SalesOrder/SAP__Messages"],
            &["SalesOrder/Lines"],
        ),
        _ => return String::new(),
    };
    annotation("", &format!("{it}/"), [&[], &[], properties, entities])
}

fn annotation(qualifier: &str, prefix: &str, paths: [Paths; 4]) -> String {
    let mut values = String::new();
    for ((member, tag), paths) in MEMBERS.iter().zip(paths).filter(|(_, it)| !it.is_empty()) {
        let items: Vec<_> = paths.iter().map(|it| format!("<{tag}>{prefix}{it}</{tag}>")).collect();
        values += &format!(
            "\n    <PropertyValue Property=\"{member}\"><Collection>{}</Collection></PropertyValue>",
            items.concat()
        );
    }
    format!(
        "\n  <Annotation Term=\"Common.SideEffects\"{qualifier}>\
         <Record Type=\"Common.SideEffectsType\">{values}\n  </Record></Annotation>"
    )
}
