//! Values that look plausible, chosen by the type and the name of their field.

use rust_decimal::Decimal;
use time::{Date, Duration, Month};

use crate::domain::{
    member::Member,
    model::{Field, Kind, Set, Style},
    row::numbered_key,
    table::Table,
    value::{Value, fit},
};

/// Where a row stands, counting from 0.
#[derive(Clone, Copy)]
pub struct Place {
    /// In its set.
    pub number: u32,
    /// Among its owner's children.
    pub position: u32,
}

/// More than a function lists at once.
pub const ALLOWED_VALUES: &[(&str, &str)] = &[
    ("A1", "Class A, grade 1"),
    ("A2", "Class A, grade 2"),
    ("A3", "Class A, grade 3"),
    ("B1", "Class B, grade 1"),
    ("B2", "Class B, grade 2"),
    ("B3", "Class B, grade 3"),
    ("C1", "Class C, grade 1"),
    ("C2", "Class C, grade 2"),
    ("C3", "Class C, grade 3"),
    ("D1", "Class D, grade 1"),
    ("D2", "Class D, grade 2"),
    ("D3", "Class D, grade 3"),
];

const RELEASED_DOCUMENT: u32 = 2;
const COMPANIES: &str =
    "Harbour Supplies,Acme Trading,Birch Hardware,Summit Roofing,Willow Hotels,Cedar Marine";
const PEOPLE: &str = "Sales Clerk,Store Keeper,Chief Buyer,Field Agent,Office Manager,Night Porter";
/// By the end of the set's name.
const NAMES: [(&str, &str); 13] = [
    ("_Products", "Copper pipe 15 mm,Ball valve,Wood screws,Junction box,Pipe wrench,LED panel"),
    ("_Parties", COMPANIES),
    ("Companies", COMPANIES),
    ("Dealers", COMPANIES),
    ("Suppliers", COMPANIES),
    ("Persons", PEOPLE),
    ("Employees", PEOPLE),
    ("_Users", PEOPLE),
    ("_Currencies", "Euro,US dollar,Pound sterling,Swiss franc,Bulgarian lev,Swedish krona"),
    ("_MeasurementUnits", "Pieces,Box,Pack,Kilogram,Metre,Litre"),
    ("_Countries", "Germany,Bulgaria,France,Italy,Spain,Austria"),
    ("Colors", "White,Black,Red,Blue,Green,Grey"),
    ("Sizes", "XS,S,M,L,XL,XXL"),
];
const CODES: [(&str, &str); 3] = [
    ("_Currencies", "EUR,USD,GBP,CHF,BGN,SEK"),
    ("_MeasurementUnits", "pcs,box,pack,kg,m,l"),
    ("_Countries", "DE,BG,FR,IT,ES,AT"),
];
const KINDS: &str = "Standard,Wholesale,Retail,Export,Seasonal,Special";
const REMARKS: &str = "Deliver to the rear gate.,Confirmed by phone.,Call before delivery.,\
    Agreed at the spring review.,Label each carton.,Checked by accounts.";
/// Three lines' quantities and prices in cents, and their total.
const LINES: [(i64, i64); 3] = [(2, 1250), (5, 800), (4, 425)];
const TOTAL: i64 = 8200;

pub fn value(table: &'static Table, member: &Member, place: Place) -> Value {
    let Field { name, kind, optional, allowed, .. } = *member.field;
    let is_remark = ["Notes", "Comment", "Description"].iter().any(|word| name.ends_with(word));
    let in_use = !member.facts.obsolete && (member.facts.shown_by_default || is_remark);
    if optional && !in_use && !member.facts.calculated {
        return Value::Null;
    }
    if let Some(allowed) = allowed {
        let mut values = allowed.values.iter().cycle();
        return values.nth(place.number as usize).map_or(Value::Null, |&(value, _)| value.into());
    }
    let text = |most| match is_remark {
        true => pick(REMARKS, place).chars().take(most).collect::<String>(),
        false => text(table, name, place).chars().take(most).collect(),
    };
    match kind {
        Kind::Text(_, Style::Opaque(_)) if optional => Value::Null,
        Kind::Text(_, Style::Opaque(_)) => "".into(),
        Kind::Text(most, _) => Value::Text(text(most)),
        Kind::Languages(most) => Value::english(&text(most)),
        Kind::Choice(choices) => {
            let released = choices.members.iter().find(|state| **state == "Released");
            let chosen = match name == "State" && Set::Listed(table).is_document() {
                true if place.number == RELEASED_DOCUMENT => released,
                true => choices.members.first(),
                false => choices.members.iter().cycle().nth(place.number as usize),
            };
            chosen.or(choices.members.first()).map_or(Value::Null, |&member| member.into())
        }
        Kind::Boolean => Value::Boolean(name.ends_with("Active") || name.starts_with("Allow")),
        Kind::Date => day(name, place).map_or(Value::Null, Value::Date),
        Kind::Time => {
            let minutes =
                if name.ends_with("Date") { 0 } else { 9 * 60 + 30 + place.number % 8 * 47 };
            let time = |day: Date| day.midnight().saturating_add(Duration::minutes(minutes.into()));
            day(name, place).map(time).map_or(Value::Null, Value::Time)
        }
        Kind::Guid => Value::Guid(numbered_key(place.number + 1)),
        _ => fit(number(name, kind, place), kind.scale().unwrap_or(0))
            .map_or(0.into(), Value::Number),
    }
}

pub fn name(table: &Table, place: Place) -> String {
    let known = NAMES.iter().find(|(ending, _)| table.name.ends_with(ending));
    known.map_or_else(
        || format!("{} {}", pick(KINDS, place), table.label.to_lowercase()),
        |(_, names)| pick(names, place).into(),
    )
}

fn text(table: &Table, field: &str, place: Place) -> String {
    let ends = |endings: &[&str]| endings.iter().any(|ending| field.ends_with(ending));
    let (first, last) = pick(PEOPLE, place).split_once(' ').unwrap_or_default();
    let codes = CODES.iter().find(|(ending, _)| table.name.ends_with(ending));
    let initials: String = table.label.chars().filter(|letter| letter.is_uppercase()).collect();
    match (field, codes) {
        ("Code" | "CurrencySign", Some((_, codes))) => pick(codes, place).into(),
        ("FirstName", _) => first.into(),
        ("LastName" | "MiddleName", _) => last.into(),
        ("FileName", _) => format!("scan-{:02}.pdf", place.number + 1),
        ("EntityName", _) => table.name.into(),
        _ if ends(&["User", "Login", "UserName"]) => first.to_lowercase(),
        _ if ends(&["Email"]) => format!("{}@company.example", first.to_lowercase()),
        _ if field.contains("Phone") => format!("+44 20 7946 {:04}", place.number + 1),
        _ if ends(&["Name", "Title"]) => name(table, place),
        _ if ends(&["No", "Number", "Code", "Field"]) => {
            format!("{initials}-{}", place.number + 1001)
        }
        _ => pick(KINDS, place).into(),
    }
}

fn number(name: &str, kind: Kind, Place { number, position }: Place) -> Decimal {
    let has = |words: &[&str]| words.iter().any(|word| name.contains(word));
    let (quantity, price) = LINES[number as usize % LINES.len()];
    let quantity = quantity * i64::from(number / 3 + 1);
    match kind {
        Kind::Integer if name == "LineNo" => ((position + 1) * 10).into(),
        Kind::Integer if has(&["Days"]) => 30.into(),
        Kind::Integer => (position + 1).into(),
        Kind::Amount(_) if has(&["Total", "ToPay"]) => {
            Decimal::new(TOTAL * i64::from(number + 1), 2)
        }
        Kind::Amount(_) if has(&["Limit"]) => Decimal::new(500_000 * i64::from(number + 1), 2),
        Kind::Amount(_) if has(&["Price", "Cost"]) => Decimal::new(price, 2),
        Kind::Amount(_) if has(&["Tax"]) => Decimal::new(quantity * price / 5, 2),
        Kind::Amount(_) if has(&["Discount", "Bonus", "Promotional"]) => Decimal::new(0, 2),
        Kind::Amount(_) => Decimal::new(quantity * price, 2),
        _ if has(&["Discount"]) => Decimal::ZERO,
        _ if has(&["Percent", "Rate", "Probability"]) => Decimal::new(5, 2),
        _ if has(&["Multiplier", "Divisor", "Factor"]) => Decimal::ONE,
        _ => quantity.into(),
    }
}

/// What lies ahead of a document is 30 days after its date.
fn day(name: &str, place: Place) -> Option<Date> {
    let ahead = ["Due", "Delivery", "To", "Thru", "End", "Expir"].iter().any(|w| name.contains(w));
    let days = place.number + if ahead { 30 } else { 0 };
    Date::from_calendar_date(2020, Month::April, 8).ok()?.checked_add(Duration::days(days.into()))
}

fn pick(list: &'static str, place: Place) -> &'static str {
    list.split(',').cycle().nth(place.number as usize).unwrap_or_default()
}
