//! The rules that judge values and answer with prompts.

use rust_decimal::Decimal;

use super::{
    aggregate::{Aggregate, Difference},
    model::{CURRENCY, Field, Kind, Set},
    row::{Row, RowId},
    value::Value,
    view::View,
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Level {
    Error,
    Warning,
    Info,
}

/// The rule behind a prompt. Its number is the prompt's code on the wire.
#[derive(Clone, Copy, Debug)]
pub enum Rule {
    Value = 1,
    Stock = 2,
    Priority = 3,
    CreditLimit = 4,
    Reference = 5,
    Conflict = 6,
}

#[derive(Clone, Debug)]
pub struct Prompt {
    pub rule: Rule,
    pub text: String,
    /// The row and field; none for the whole draft.
    pub cell: Option<(RowId, &'static str)>,
}

impl Prompt {
    pub fn at(row: RowId, field: &'static str, rule: Rule, text: impl Into<String>) -> Self {
        Self { rule, text: text.into(), cell: Some((row, field)) }
    }

    pub fn general(rule: Rule, text: String) -> Self {
        Self { rule, text, cell: None }
    }

    pub fn level(&self) -> Level {
        match self.rule {
            Rule::Stock => Level::Warning,
            Rule::Priority => Level::Info,
            _ => Level::Error,
        }
    }

    pub fn is_error(&self) -> bool {
        self.level() == Level::Error
    }
}

/// What is wrong with one value, whatever the rest of its row holds.
pub fn value(row: RowId, field: &'static Field, value: &Value) -> Option<Prompt> {
    if field.read_only || field.kind.target().is_some() {
        return None;
    }
    let most = field.kind.max_length().unwrap_or(usize::MAX);
    let (empty, length) = match value {
        Value::Text(text) => (text.is_empty(), text.chars().count()),
        Value::Languages(texts) => {
            let longest = texts.values().map(|text| text.chars().count()).max().unwrap_or(0);
            (longest == 0, longest)
        }
        other => (*other == Value::Null, 0),
    };
    let ruled = row.0.has_rules();
    let problem =
        if ruled && matches!(field.kind, Kind::Quantity(..)) && value.number() <= Decimal::ZERO {
            "must be greater than zero".into()
        } else if !field.optional && (*value == Value::Null || (ruled && empty)) {
            "is required".into()
        } else if length > most {
            format!("must be at most {most} characters long")
        } else if let Some(allowed) = field.allowed.filter(|allowed| allowed.limited && !empty) {
            let values: Vec<_> = allowed.values.iter().map(|(value, _)| *value).collect();
            if values.contains(&value.to_string().as_str()) {
                return None;
            }
            format!("must be one of {}", values.join(", "))
        } else {
            return None;
        };
    Some(Prompt::at(row, field.name, Rule::Value, format!("{} {problem}.", field.label)))
}

/// The prompts that stand while an aggregate is being edited.
pub fn standing(base: &Aggregate, now: &Aggregate) -> Vec<Prompt> {
    let mut prompts = Vec::new();
    for difference in now.since(base) {
        // A party's name is judged as its customer's.
        if let Difference::Inserted(row) | Difference::Updated { new: row, .. } = difference
            && row.set != Set::Party
        {
            prompts.extend(row.cells().filter_map(|(field, cell)| value(row.id(), field, cell)));
        }
    }
    for line in now.rows(Set::Line) {
        if let Value::Text(warning) = line.get("Availability") {
            prompts.push(Prompt::at(line.id(), "Quantity", Rule::Stock, warning));
        }
    }
    for order in now.rows(Set::Order) {
        if order.get("TotalAmount").number() >= Decimal::ONE_THOUSAND {
            let text = format!("Orders of 1,000 {CURRENCY} or more ship with priority.");
            prompts.push(Prompt::at(order.id(), "TotalAmount", Rule::Priority, text));
        }
    }
    prompts
}

/// The errors that only a commit raises.
pub fn at_commit(base: &Aggregate, now: &Aggregate, view: View) -> Vec<Prompt> {
    let mut prompts = Vec::new();
    for difference in now.since(base) {
        match difference {
            Difference::Deleted(row) => prompts.extend(still_in_use(row, view)),
            kept if !kept.row().set.has_rules() => {}
            kept => prompts.extend(missing_references(kept.row(), view)),
        }
    }
    prompts.extend(now.rows(Set::Order).filter_map(|order| over_credit_limit(order, view)));
    prompts
}

pub fn conflict(root: Set) -> Prompt {
    Prompt::general(Rule::Conflict, format!("The {} was changed by someone else.", root.noun()))
}

fn missing_references(row: &Row, view: View) -> impl Iterator<Item = Prompt> {
    row.cells().filter_map(move |(field, value)| {
        let Kind::Reference(set) = field.kind else { return None };
        let wanted = !field.optional || *value != Value::Null;
        (wanted && view.follow(row, field).is_none()).then(|| {
            Prompt::at(row.id(), field.name, Rule::Reference, format!("Choose a {}.", set.noun()))
        })
    })
}

fn still_in_use(deleted: &Row, view: View) -> Option<Prompt> {
    let (users, field) = match deleted.set {
        Set::Customer => (Set::Order, "Customer"),
        Set::Product => (Set::Line, "Product"),
        _ => return None,
    };
    let used = view.rows(users).iter().any(|row| row.get(field).guid() == Some(deleted.key));
    let text = format!("The {} is used by an order and can't be deleted.", deleted.set.noun());
    used.then(|| Prompt::general(Rule::Reference, text))
}

fn over_credit_limit(order: &Row, view: View) -> Option<Prompt> {
    let customer = view.row((Set::Customer, order.get("Customer").guid()?))?;
    let limit = customer.get("CreditLimit").number().normalize();
    let text = format!("The total exceeds the customer's credit limit of {limit} {CURRENCY}.");
    (order.get("TotalAmount").number() > limit).then(|| Prompt::general(Rule::CreditLimit, text))
}
