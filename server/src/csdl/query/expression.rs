//! A `$filter` or an item of `$orderby`, and its value for a row.

use std::{cell::Cell, cmp::Ordering};

use super::path::{Item, Path};
use crate::csdl::{store::Store, value::Value};

pub enum Expression<'m> {
    Literal(Value),
    /// From the row if the number is 0, or else from that lambda's variable.
    Path(usize, Path<'m>),
    /// An operator or a function, by its name in the URL.
    Call(&'static str, Vec<Self>),
    /// `any` or `all` over a path, with its condition.
    Lambda(&'static str, usize, Path<'m>, Box<Self>),
}

impl<'m> Expression<'m> {
    /// This expression and all within it.
    pub fn parts(&self) -> Vec<&Self> {
        let inner = match self {
            Self::Call(_, arguments) => arguments.iter().flat_map(Self::parts).collect(),
            Self::Lambda(.., condition) => condition.parts(),
            Self::Literal(_) | Self::Path(..) => Vec::new(),
        };
        [vec![self], inner].concat()
    }

    pub fn operator(&self) -> Option<&'static str> {
        match self {
            Self::Call(name, _) | Self::Lambda(name, ..) => Some(name),
            Self::Literal(_) | Self::Path(..) => None,
        }
    }

    /// The paths that it reads from the row, once for each use.
    pub fn fields(&self) -> Vec<String> {
        let paths = self.parts().into_iter().filter_map(|part| match part {
            Self::Path(0, path) | Self::Lambda(_, 0, path, _) => Some(path.name()),
            _ => None,
        });
        paths.collect()
    }
}

/// How a product's database reads an expression.
#[derive(Clone, Copy, PartialEq)]
pub enum Reading {
    Standard,
    IgnoringCase,
    /// `any` and `all` hold for every row.
    IgnoringLambdas,
}

/// Evaluates for one request. Lambdas and expands multiply the work, so it keeps count.
pub struct Evaluator<'a> {
    store: &'a Store,
    reading: Reading,
    steps_left: Cell<usize>,
}

impl<'a> Evaluator<'a> {
    pub fn new(store: &'a Store, reading: Reading) -> Self {
        Self { store, reading, steps_left: Cell::new(200_000) }
    }

    /// False once the request has had its share.
    pub fn spend(&self) -> bool {
        self.steps_left.replace(self.steps_left.get().saturating_sub(1)) > 0
    }

    /// The scope holds the row, and then each lambda's variable.
    pub fn value(&self, expression: &Expression, scope: &[Item]) -> Value {
        let value = match expression {
            Expression::Literal(value) => value.clone(),
            Expression::Path(from, path) => {
                scope.get(*from).map_or(Value::Null, |from| path.value(self.store, from))
            }
            Expression::Call(name, arguments) => {
                let values: Vec<_> = arguments.iter().map(|it| self.value(it, scope)).collect();
                call(name, &values).unwrap_or(Value::Null)
            }
            Expression::Lambda(..) if self.reading == Reading::IgnoringLambdas => {
                Value::Boolean(true)
            }
            Expression::Lambda(name, from, path, condition) => {
                let items = scope.get(*from).into_iter().flat_map(|it| path.items(self.store, it));
                let mut verdicts = items.take_while(|_| self.spend()).map(|item| {
                    self.value(condition, &[scope, &[item]].concat()) == Value::Boolean(true)
                });
                Value::Boolean(if *name == "any" {
                    verdicts.any(|it| it)
                } else {
                    verdicts.all(|it| it)
                })
            }
        };
        match value {
            Value::Text(text) if self.reading == Reading::IgnoringCase => {
                Value::Text(text.to_lowercase())
            }
            value => value,
        }
    }
}

/// None is OData's null: neither true nor false.
fn call(name: &str, values: &[Value]) -> Option<Value> {
    let truth = |value: &Value| if let Value::Boolean(it) = value { Some(*it) } else { None };
    Some(Value::Boolean(match (name, values) {
        ("and" | "or", _) => {
            let deciding = name == "or";
            let is_decided = values.contains(&Value::Boolean(deciding));
            if is_decided {
                deciding
            } else {
                values.iter().try_fold(!deciding, |_, it| truth(it))?
            }
        }
        ("not", [value]) => !truth(value)?,
        ("in", [value, list @ ..]) => list.contains(value),
        ("eq", [left, right]) => left == right,
        ("ne", [left, right]) => left != right,
        ("gt" | "ge" | "lt" | "le", [left, right]) => {
            (*left == Value::Null) == (*right == Value::Null)
                && match left.cmp(right) {
                    Ordering::Less => name.starts_with('l'),
                    Ordering::Equal => name.ends_with('e'),
                    Ordering::Greater => name.starts_with('g'),
                }
        }
        ("has", [Value::Member(bits, _), Value::Member(wanted, _)]) => bits & wanted == *wanted,
        ("contains", [Value::Text(text), Value::Text(part)]) => text.contains(part),
        ("startswith", [Value::Text(text), Value::Text(part)]) => text.starts_with(part),
        ("endswith", [Value::Text(text), Value::Text(part)]) => text.ends_with(part),
        ("tolower", [Value::Text(text)]) => return Some(Value::Text(text.to_lowercase())),
        ("toupper", [Value::Text(text)]) => return Some(Value::Text(text.to_uppercase())),
        ("trim", [Value::Text(text)]) => return Some(Value::Text(text.trim().into())),
        _ => return None,
    }))
}
