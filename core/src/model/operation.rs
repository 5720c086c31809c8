//! Calling the service's actions and functions.

use crate::{
    error::{Error, Result},
    model::value::{Key, Value},
};

/// A call to an action or a function. It runs on saved data, unless it is
/// [`in_draft`](Self::in_draft).
#[derive(Clone, Debug, PartialEq)]
pub struct Operation {
    pub(crate) name: String,
    pub(crate) is_action: bool,
    pub(crate) record: Option<(String, Key)>,
    pub(crate) parameters: Vec<(String, Value)>,
    /// The set of each parameter that is a record, where the caller named it.
    pub(crate) sets: Vec<(String, String)>,
    pub(crate) in_draft: bool,
    pub(crate) on_saved_data: bool,
    pub(crate) is_confirmed: bool,
}

impl Operation {
    /// An action, which may change data. It is never sent twice.
    pub fn action(name: &str) -> Self {
        Self { is_action: true, ..Self::function(name) }
    }

    /// A function, which only reads.
    pub fn function(name: &str) -> Self {
        let (is_action, record, parameters, sets, in_draft, on_saved_data, is_confirmed) =
            Default::default();
        Self {
            name: name.into(),
            is_action,
            record,
            parameters,
            sets,
            in_draft,
            on_saved_data,
            is_confirmed,
        }
    }

    /// The name of the action or function.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Calls it on one record.
    #[must_use]
    pub fn bound_to(mut self, set: &str, key: impl Into<Key>) -> Self {
        self.record = Some((set.into(), key.into()));
        self
    }

    /// Adds a parameter. A key or reference goes as a record, if the model says that it is one.
    #[must_use]
    pub fn parameter(mut self, name: &str, value: impl Into<Value>) -> Self {
        self.parameters.push((name.into(), value.into()));
        self
    }

    /// Adds a parameter of an action that is a record of `set`. It goes as its `@odata.id`.
    #[must_use]
    pub fn record_parameter(mut self, name: &str, set: &str, key: impl Into<Key>) -> Self {
        self.sets.push((name.into(), set.into()));
        self.parameter(name, key.into())
    }

    /// Calls a function in the page's draft, if it has one, after the edits made so far.
    ///
    /// An action that a DataSet invokes then counts as an edit: it is replayed with the others, and
    /// can be undone. One that is only called fails as [`Unsupported`](crate::ErrorKind::Unsupported).
    #[must_use]
    pub fn in_draft(self) -> Self {
        Self { in_draft: true, on_saved_data: false, ..self }
    }

    /// Has an invoked action run on saved data, whatever the model or the dialect says.
    #[must_use]
    pub fn on_saved_data(self) -> Self {
        Self { in_draft: false, on_saved_data: true, ..self }
    }

    /// The user has accepted the warnings of an [`Unconfirmed`](crate::ErrorKind::Unconfirmed) try.
    #[must_use]
    pub fn confirmed(self) -> Self {
        Self { is_confirmed: true, ..self }
    }
}

/// The action of this name.
impl From<&str> for Operation {
    fn from(name: &str) -> Self {
        Self::action(name)
    }
}

/// What an [`Operation`] returned.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OperationResult(pub(crate) String);

impl OperationResult {
    /// The result's JSON, taken out of OData's `value` wrapper. `null` if there is none.
    pub fn json(&self) -> &str {
        &self.0
    }

    /// Reads the result into a type of your own.
    pub fn deserialize<T: serde::de::DeserializeOwned>(&self) -> Result<T> {
        serde_json::from_str(&self.0)
            .map_err(|error| Error::bad_reply(format!("the operation's result: {error}")))
    }
}

/// One of the values that the server lists for a field of a row.
#[derive(Clone, Debug, PartialEq)]
pub struct AllowedValue {
    pub(crate) value: Value,
    pub(crate) text: String,
    pub(crate) details: String,
    /// The row's other fields that it fills, with their values.
    pub(crate) outputs: Vec<(String, Value)>,
}

impl AllowedValue {
    /// What else its list shows of it, or empty.
    #[doc(hidden)]
    pub fn details(&self) -> &str {
        &self.details
    }

    /// Whether picking it fills other fields too.
    #[doc(hidden)]
    pub fn has_outputs(&self) -> bool {
        !self.outputs.is_empty()
    }

    /// The value to set.
    pub fn value(&self) -> &Value {
        &self.value
    }

    /// What describes it to a user: the server's text for it, or else the value itself.
    pub fn text(&self) -> &str {
        &self.text
    }
}
