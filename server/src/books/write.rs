//! One POST, PATCH or DELETE, and what it does to an aggregate.

use axum::http::StatusCode;
use uuid::Uuid;

use crate::{
    domain::{
        aggregate::Aggregate,
        checks::{self, Prompt, Rule},
        defaults,
        model::{Field, Kind, Set},
        row::RowId,
        rules,
        value::{Value, fit},
        view::View,
    },
    refusal::Refusal,
};

#[derive(Clone)]
pub struct Write {
    pub row: RowId,
    pub action: Action,
    /// In the order of the request's body.
    pub cells: Vec<Cell>,
    /// The version of the aggregate that the writer saw, if the body says.
    pub version: Option<Value>,
}

#[derive(Clone)]
pub struct Cell {
    pub field: &'static Field,
    /// An error says why the input is not a value.
    pub input: Result<Value, String>,
    /// The unit or currency that came with it.
    pub measure: Option<String>,
}

impl Cell {
    pub fn new(field: &'static Field, input: Result<Value, String>) -> Self {
        Self { field, input, measure: None }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Action {
    Create { parent: Option<Uuid> },
    Update,
    Delete,
}

/// What becomes of a value that breaks a rule.
#[derive(Clone, Copy, PartialEq)]
pub enum Policy {
    /// The whole write is refused.
    Refuse,
    /// It is staged, and its prompt stands until it is corrected.
    Stage,
    /// The cell keeps its last valid value, and the rest of the write is staged.
    KeepValid,
    /// No rule runs until the commit.
    Defer,
}

impl Write {
    /// Sets one field.
    pub fn of(row: RowId, field: &str, value: Value) -> Self {
        let cells =
            row.0.field(field).map(|field| Cell::new(field, Ok(value))).into_iter().collect();
        Self { row, action: Action::Update, cells, version: None }
    }

    /// The root of the aggregate that this write belongs to.
    pub fn root(&self, view: View) -> Result<RowId, Refusal> {
        let (set, key) = self.row;
        let order = match (self.action, view.row(self.row)) {
            (Action::Create { .. }, Some(_)) => {
                let message = format!("The key {key} is taken by another {}.", set.noun());
                return Err(Refusal::new(StatusCode::CONFLICT, "DuplicateKey", message));
            }
            (Action::Create { .. }, None) | (_, Some(_)) if !set.has_rules() => None,
            (Action::Create { parent: Some(order) }, None) => {
                let order = (Set::Order, order);
                Some(view.row(order).ok_or_else(|| Refusal::no_row(order))?.key)
            }
            (Action::Create { parent: None }, None) => None,
            (_, Some(row)) => row.get("SalesOrder").guid(),
            (_, None) => return Err(Refusal::no_row(self.row)),
        };
        Ok((set.root(), order.unwrap_or(key)))
    }

    /// Returns the prompts of the cells that were left out.
    pub fn apply(
        &self,
        aggregate: &mut Aggregate,
        policy: Policy,
        view: View,
    ) -> Result<Vec<Prompt>, Refusal> {
        match (self.action, view.row(self.row)) {
            (Action::Create { parent }, _) if !self.row.0.has_rules() => {
                aggregate.put(defaults::row(self.row, parent, view));
            }
            (Action::Create { .. }, _) => rules::create(aggregate, self.row),
            (Action::Delete, Some(row)) if policy == Policy::Defer && row.set == Set::Line => {
                aggregate.remove(self.row);
            }
            (Action::Delete, Some(row)) => rules::delete(aggregate, row)?,
            _ => {}
        }
        let mut left_out = Vec::new();
        for cell in &self.cells {
            let measured = self.apply_measure(aggregate, cell, policy, view);
            match measured.and_then(|()| self.apply_cell(aggregate, cell, policy, view)) {
                Ok(()) => {}
                Err(prompt) if matches!(policy, Policy::Refuse | Policy::Defer) => Err(prompt)?,
                Err(prompt) => left_out.push(prompt),
            }
        }
        Ok(left_out)
    }

    /// A written unit or currency reassigns its reference if the row holds it, and else must match.
    fn apply_measure(
        &self,
        aggregate: &mut Aggregate,
        Cell { field, measure, .. }: &Cell,
        policy: Policy,
        view: View,
    ) -> Result<(), Prompt> {
        let (Some(code), Some(row)) = (measure, aggregate.row(self.row)) else { return Ok(()) };
        let current = view.measure(row, field);
        if *code == current {
            return Ok(());
        }
        let refuse = |text| Prompt::at(self.row, field.name, Rule::Value, text);
        let Some(reference) = field.measured_by.and_then(|name| row.set.field(name)) else {
            return Err(refuse(format!("{} must be in {current}, not {code}.", field.label)));
        };
        let known = reference.kind.target().map(|set| view.rows(set)).unwrap_or_default();
        let found = known.into_iter().find(|measure| view.code(measure) == *code);
        let found =
            found.ok_or_else(|| refuse(format!("{} {code} does not exist.", reference.label)))?;
        self.apply_cell(aggregate, &Cell::new(reference, Ok(Value::Guid(found.key))), policy, view)
    }

    fn apply_cell(
        &self,
        aggregate: &mut Aggregate,
        Cell { field, input, .. }: &Cell,
        policy: Policy,
        view: View,
    ) -> Result<(), Prompt> {
        let Some(row) = aggregate.row(self.row) else { return Ok(()) };
        let old = row.get(field.name);
        let value = input.clone().and_then(|value| storable(field, old, value, view)).map_err(
            |problem| {
                Prompt::at(self.row, field.name, Rule::Value, format!("{} {problem}.", field.label))
            },
        )?;
        if matches!(policy, Policy::Refuse | Policy::KeepValid) {
            checks::value(self.row, field, &value).map_or(Ok(()), Err)?;
        }
        if *old == value {
            return Ok(());
        }
        let row = row.clone().with(field.name, value);
        if policy == Policy::Defer {
            aggregate.put(row);
            return Ok(());
        }
        rules::changed(aggregate, row, field.name, view)
    }
}

/// The value as its column would hold it, or why no draft can hold it.
fn storable(field: &Field, old: &Value, value: Value, view: View) -> Result<Value, String> {
    match (field.kind, value) {
        (Kind::Key | Kind::Parent(_), value) if value != *old && *old != Value::Null => {
            Err("can't be changed".into())
        }
        (Kind::Reference(set) | Kind::Parent(set), Value::Guid(key))
            if view.row((set, key)).is_none() =>
        {
            Err(format!("{key} does not exist"))
        }
        (Kind::Languages(_), Value::Text(english)) => Ok(old.with_english(english)),
        (kind, Value::Number(number)) => {
            fit(number, kind.scale().unwrap_or(0)).map(Value::Number).ok_or("is too large".into())
        }
        (_, value) => Ok(value),
    }
}
