//! When a saved record can no longer be edited.

use std::fmt;

use super::field::Field;
use crate::model::value::Value;

/// Why a record, and the rows beneath it, can't be edited.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Lock {
    /// The document is in the state with this label, such as `Released`.
    State(String),
    /// The server marks the record as read-only.
    ReadOnly,
    /// The user of this name is editing it. The name is empty if the service does not tell.
    InUse(String),
    /// The user of this name left unsaved changes, which taking the record over destroys.
    Unsaved(String),
}

fn someone(name: &str) -> &str {
    if name.is_empty() { "someone else" } else { name }
}

impl fmt::Display for Lock {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::State(state) => write!(f, "the document is locked, since its state is {state}"),
            Self::ReadOnly => f.write_str("the record is read-only"),
            Self::InUse(name) => write!(f, "{} is editing the record", someone(name)),
            Self::Unsaved(name) => write!(f, "{} has unsaved changes to the record", someone(name)),
        }
    }
}

/// The fields that lock a record: an enum that has one of `states`, or a flag that is set.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct LockRule {
    pub fields: Vec<String>,
    pub states: &'static [&'static str],
}

impl LockRule {
    /// What the value of one of the rule's fields says.
    pub fn judge(&self, field: &Field, value: &Value) -> Option<Lock> {
        match value {
            Value::Boolean(true) => Some(Lock::ReadOnly),
            Value::Text(state) if self.states.contains(&state.as_str()) => {
                let member = field.members().find(|(name, _)| name == state);
                Some(Lock::State(member.map_or(state.as_str(), |(_, label)| label).into()))
            }
            _ => None,
        }
    }
}
