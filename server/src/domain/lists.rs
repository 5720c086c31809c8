//! The lists that never change, and so are not stored: units, user statuses and allowed values.

use uuid::Uuid;

use super::{
    model::{Allowed, Set},
    row::{Row, numbered_key},
    value::Value,
};

/// Code, name and pieces.
const UNITS: [(&str, &str, i32); 5] = [
    ("pcs", "Pieces", 1),
    ("box", "Box", 100),
    ("pack", "Pack", 10),
    ("pair", "Pair", 2),
    ("dozen", "Dozen", 12),
];
const USER_STATUSES: [&str; 3] = ["Awaiting approval", "Approved", "Sent to the warehouse"];

pub const PRIORITIES: Allowed = Allowed {
    values: &[
        ("High", "Ships the next day"),
        ("Low", "Ships with the next full load"),
        ("Normal", "Ships within a week"),
        ("Urgent", "Ships today"),
    ],
    limited: true,
};

pub const PURCHASE_ORDERS: Allowed = Allowed {
    values: &[
        ("PO-2026-01", "January call-off"),
        ("PO-2026-02", "February call-off"),
        ("PO-2026-03", "March call-off"),
        ("PO-2026-04", "April call-off"),
        ("PO-2026-05", "May call-off"),
        ("PO-2026-06", "June call-off"),
        ("PO-2026-07", "July call-off"),
        ("PO-2026-08", "August call-off"),
        ("PO-2026-09", "September call-off"),
        ("PO-2026-10", "October call-off"),
        ("PO-2026-11", "November call-off"),
        ("PO-2026-12", "December call-off"),
    ],
    limited: false,
};

pub fn rows() -> impl Iterator<Item = Row> {
    let units = (501..).zip(UNITS).map(|(number, (code, name, pieces))| {
        Row::new((Set::Unit, numbered_key(number)))
            .with("Code", code)
            .with("Name", Value::english(name))
            .with("Multiplier", pieces)
    });
    units.chain((601..).zip(USER_STATUSES).map(|(number, name)| {
        Row::new((Set::UserStatus, numbered_key(number)))
            .with("UserStatusName", Value::english(name))
    }))
}

/// The reference to the unit with this code.
pub fn unit(code: &Value) -> Value {
    let code = code.to_string();
    let found = (501..).zip(UNITS).find(|(_, unit)| unit.0 == code);
    found.map_or(Value::Null, |(number, _)| Value::Guid(numbered_key(number)))
}

/// The pieces in the unit with this code, for a product that is not packed in it.
pub fn pieces(code: &Value) -> i32 {
    let code = code.to_string();
    UNITS.iter().find(|unit| unit.0 == code).map_or(1, |unit| unit.2)
}

impl Allowed {
    /// Each value with its id and its description.
    pub fn entries(self) -> impl Iterator<Item = (&'static str, Uuid, &'static str)> {
        (701..).zip(self.values).map(|(number, &(value, text))| (value, numbered_key(number), text))
    }
}
