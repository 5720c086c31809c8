//! ErpNet's methods, which are bound to a row: their signatures, and how a call names one.

use super::{call::Call, query::split};
use crate::{domain::model::Set, refusal::Refusal};

pub struct Method {
    pub name: &'static str,
    /// The type of a function's items. An action has none.
    pub lists: Option<&'static str>,
    /// Names and types.
    pub parameters: &'static [(&'static str, &'static str)],
}

pub const USER_STATUS_TYPE: &str = "Erp.Systems_Documents_DocumentTypeUserStatuses";

pub const CHANGE_STATE: Method = Method {
    name: "ChangeState",
    lists: None,
    parameters: &[("newState", "Erp.DocumentState"), ("userStatus", USER_STATUS_TYPE)],
};

pub const RECALCULATE: Method = Method { name: "Recalculate", lists: None, parameters: &[] };

pub const CUSTOM_VALUES: Method = Method {
    name: "GetAllowedCustomPropertyValues",
    lists: Some("Erp.CustomPropertyValue"),
    parameters: &[
        ("customPropertyCode", "Edm.String"),
        ("search", "Edm.String"),
        ("exactMatch", "Edm.Boolean"),
        ("orderByDescription", "Edm.Boolean"),
        ("top", "Edm.Int32"),
        ("skip", "Edm.Int32"),
    ],
};

const PROPERTY_VALUES: Method = Method {
    name: "GetPropertyAllowedValues",
    lists: Some("Erp.AllowedValue"),
    parameters: &[
        ("propertyName", "Edm.String"),
        ("search", "Edm.String"),
        ("top", "Edm.Int32"),
        ("skip", "Edm.Int32"),
    ],
};

pub fn of(set: Set) -> impl Iterator<Item = &'static Method> {
    let action = set.is_document().then_some(&CHANGE_STATE);
    let recalculate = (set == Set::Order).then_some(&RECALCULATE);
    action.into_iter().chain(recalculate).chain([&CUSTOM_VALUES, &PROPERTY_VALUES])
}

pub struct Invocation<'a> {
    /// The path of the row.
    pub row: &'a str,
    pub method: &'static Method,
    /// What follows the method's name.
    arguments: &'a str,
}

impl<'a> Invocation<'a> {
    /// None if the path names no method of its set.
    pub fn find(call: &'a Call) -> Option<Self> {
        // An argument may hold slashes, so only the first one divides.
        let (row, rest) = call.path.split_once('/')?;
        let set = call.set(row.split_once('(')?.0).ok()?;
        let (name, arguments) = rest.split_at(rest.find('(').unwrap_or(rest.len()));
        let name = name.strip_prefix("Erp.").unwrap_or(name);
        Some(Self { row, method: of(set).find(|method| method.name == name)?, arguments })
    }

    pub fn text(&self, name: &str) -> Result<Option<String>, Refusal> {
        self.argument(name, |literal| {
            let text = literal.strip_prefix('\'')?.strip_suffix('\'')?;
            (!text.replace("''", "").contains('\'')).then(|| text.replace("''", "'"))
        })
    }

    /// A number or a Boolean.
    pub fn bare<T: std::str::FromStr>(&self, name: &str) -> Result<Option<T>, Refusal> {
        self.argument(name, |literal| literal.parse().ok())
    }

    fn argument<T>(
        &self,
        wanted: &str,
        read: impl Fn(&str) -> Option<T>,
    ) -> Result<Option<T>, Refusal> {
        let Method { name: method, parameters, .. } = self.method;
        let list = self.arguments.strip_prefix('(').and_then(|list| list.strip_suffix(')'));
        let list = list.ok_or_else(|| Refusal::malformed(format!("Call {method}(name=value).")))?;
        let mut found = None;
        for argument in split(list, ',') {
            let invalid = || Refusal::malformed(format!("{method} does not take {argument}."));
            let (name, literal) = argument.split_once('=').ok_or_else(invalid)?;
            parameters.iter().find(|(known, _)| *known == name).ok_or_else(invalid)?;
            if name == wanted && literal != "null" {
                found = Some(read(literal).ok_or_else(invalid)?);
            }
        }
        Ok(found)
    }
}
