//! A path from a row to a value or to other rows, as the query options write it.

use std::sync::Arc;

use crate::csdl::{
    fault::{Cause, Fault},
    model::{Kind, Model, Navigation, Property, TypeId},
    store::{Row, Store},
    value::{Record, Value},
};

const MAX_STEPS: usize = 16;

pub enum Step<'m> {
    Cast(TypeId),
    Property(&'m Property),
    /// An undeclared property of an open type.
    Dynamic(String),
    Navigation(&'m Navigation),
    Count,
}

/// What a path starts from, or comes to.
#[derive(Clone)]
pub enum Item {
    Row(Arc<Row>),
    Value(Value),
}

impl Item {
    fn record(&self) -> Option<&Record> {
        match self {
            Self::Row(row) => Some(row.record()),
            Self::Value(Value::Complex(record)) => Some(record),
            Self::Value(_) => None,
        }
    }
}

pub struct Path<'m> {
    steps: Vec<Step<'m>>,
    /// An entity type stands here as a complex one.
    kind: Kind,
    is_list: bool,
}

impl<'m> Path<'m> {
    pub fn parse(model: &'m Model, from: Kind, text: &str) -> Result<Self, Fault> {
        let mut path = Self { steps: Vec::new(), kind: from, is_list: false };
        for name in text.split('/').filter(|_| !text.is_empty()) {
            let (step, kind, is_list) = match path.kind {
                _ if path.steps.len() >= MAX_STEPS => Err(Fault::malformed("A path is too long."))?,
                _ if path.is_list && name == "$count" => (Step::Count, Kind::Decimal, false),
                Kind::Complex(kind) => path.step(model, kind, name)?,
                _ => Err(Fault::malformed(format!("'{text}' goes on past a plain value.")))?,
            };
            path.steps.push(step);
            (path.kind, path.is_list) = (kind, is_list);
        }
        Ok(path)
    }

    fn step(
        &self,
        model: &'m Model,
        kind: TypeId,
        name: &str,
    ) -> Result<(Step<'m>, Kind, bool), Fault> {
        if let Some(derived) = model.cast(kind, name) {
            return Ok((Step::Cast(derived), Kind::Complex(derived), self.is_list));
        }
        if let Some(property) = model.property(kind, name) {
            return Ok((Step::Property(property), property.kind().clone(), property.is_list()));
        }
        let is_in_value = self.steps.iter().any(|step| matches!(step, Step::Property(_)));
        match model.navigation_named(kind, name) {
            Some(_) if is_in_value => Err(Cause::NotImplemented.fault(format!(
                "{name} is a navigation inside a complex value; those aren't served."
            ))),
            Some(it) => Ok((Step::Navigation(it), Kind::Complex(it.target()), it.is_list())),
            None if model.is_open(kind) && is_identifier(name) => {
                Ok((Step::Dynamic(name.into()), Kind::Untyped, false))
            }
            None => Err(unknown(model, kind, name)),
        }
    }

    pub fn steps(&self) -> &[Step<'m>] {
        &self.steps
    }

    pub fn kind(&self) -> &Kind {
        &self.kind
    }

    pub fn is_list(&self) -> bool {
        self.is_list
    }

    /// Whether it names a member of each item of a collection, which only `$select` may.
    pub fn crosses_list(&self) -> bool {
        let mut steps = self.steps.iter().filter(|step| step.name().is_some()).rev().skip(1);
        steps.any(|step| match step {
            Step::Property(property) => property.is_list(),
            Step::Navigation(navigation) => navigation.is_list(),
            _ => false,
        })
    }

    /// Without casts, as annotations spell it.
    pub fn name(&self) -> String {
        self.steps.iter().filter_map(Step::name).collect::<Vec<_>>().join("/")
    }

    pub fn items(&self, store: &Store, from: &Item) -> Vec<Item> {
        self.steps.iter().fold(vec![from.clone()], |items, step| match step {
            Step::Count => vec![Item::Value(Value::Number(items.len().into()))],
            step => items.into_iter().flat_map(|item| step.take(store, item)).collect(),
        })
    }

    /// A row reads as a value that is not null.
    pub fn value(&self, store: &Store, from: &Item) -> Value {
        match self.items(store, from).pop() {
            Some(Item::Value(value)) => value,
            Some(Item::Row(_)) => Value::Boolean(true),
            None => Value::Null,
        }
    }
}

impl Step<'_> {
    pub fn name(&self) -> Option<&str> {
        match self {
            Self::Property(property) => Some(property.name()),
            Self::Dynamic(name) => Some(name),
            Self::Navigation(navigation) => Some(navigation.name()),
            Self::Cast(_) | Self::Count => None,
        }
    }

    fn take(&self, store: &Store, item: Item) -> Vec<Item> {
        match (self, &item, item.record()) {
            (Self::Navigation(navigation), Item::Row(row), _) => {
                store.follow(row, navigation).into_iter().map(Item::Row).collect()
            }
            (Self::Cast(kind), _, Some(record)) if store.model().is_a(record.kind(), *kind) => {
                vec![item]
            }
            (.., Some(record)) => match self.name().and_then(|name| record.find(name)) {
                Some(Value::List(items)) => items.iter().cloned().map(Item::Value).collect(),
                value => value.cloned().map(Item::Value).into_iter().collect(),
            },
            _ => Vec::new(),
        }
    }
}

pub fn is_identifier(name: &str) -> bool {
    name.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_alphanumeric() || c == '_')
}

pub fn unknown(model: &Model, kind: TypeId, name: &str) -> Fault {
    Fault::malformed(format!("The type {} has no property '{name}'.", model.name(kind)))
}
