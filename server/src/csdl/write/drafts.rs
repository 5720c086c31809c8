//! The actions of a model that has SAP's drafts, and what a new row of it starts with.

use std::sync::Arc;

use super::{Write, body::BodyReader, complete};
use crate::{
    csdl::{
        address::Resource,
        fault::{Cause, Fault},
        model::{Kind, Model},
        products::Occasion,
        store::{Home, Row, Store, samples::Sampler},
        value::{Record, Value},
    },
    wire::json::{Json, Members, Object},
};

const ROLES: [&str; 6] = [
    "NewAction",
    "EditAction",
    "PreparationAction",
    "ActivationAction",
    "DiscardAction",
    "ResumeAction",
];

impl Write<'_, '_> {
    /// An action that `DraftRoot` does not name does nothing.
    pub(super) fn act_on_drafts(
        &self,
        store: &mut Store,
        name: &str,
    ) -> Result<Option<(Arc<Row>, Occasion)>, Fault> {
        let (model, home) = (self.model, self.address.home());
        let role = ROLES.into_iter().find(|role| match home {
            Some(Home::Set(set, _)) => model.draft_action(set, role) == Some(model.qualified(name)),
            _ => false,
        });
        let row = match (role, home, self.address.resource()) {
            (Some("NewAction"), Some(home), Resource::Many(_)) => {
                return Ok(Some((self.new_draft(store, home)?, Occasion::Create)));
            }
            (None, _, Resource::Many(_)) => return Ok(None),
            _ => self.bound_row(name)?,
        };
        let result = match (role, row.record().is_draft()) {
            (None, _) => None,
            (Some("EditAction"), false) => {
                if let Some(draft) = store.sibling(row) {
                    let preserves = |(name, raw): &(String, &serde_json::value::RawValue)| {
                        name == "PreserveChanges" && raw.get() == "true"
                    };
                    if self.parameters()?.0.iter().any(preserves) {
                        return Err(Cause::Duplicate.fault("A draft of this row already exists."));
                    }
                    store.discard(&draft);
                }
                Some(store.edit(row))
            }
            (Some("PreparationAction" | "ResumeAction"), true) => Some(row.clone()),
            (Some("ActivationAction"), true) => Some(store.activate(row)),
            (Some("DiscardAction"), true) => {
                store.discard(row);
                None
            }
            (_, is_draft) => {
                let state = if is_draft { "a draft" } else { "an active row" };
                return Err(Fault::malformed(format!("{name} can't be called on {state}.")));
            }
        };
        Ok(result.map(|row| (row, Occasion::Update)))
    }

    fn parameters(&self) -> Result<Members<'_>, Fault> {
        let body = &self.call.request().body;
        serde_json::from_slice(if body.is_empty() { b"{}" } else { body })
            .map_err(|error| Fault::malformed(format!("The parameters can't be read: {error}.")))
    }

    /// A parameter with a property's name gives that property its value.
    fn new_draft(&self, store: &mut Store, home: Home) -> Result<Arc<Row>, Fault> {
        let (model, kind, mut values) = (self.model, self.address.kind(), Object::default());
        for (name, raw) in self.parameters()?.0 {
            if model.property(kind, &name).is_some() && raw.get() != "null" {
                values.put(&name, Json::verbatim(raw.get()));
            }
        }
        let values = Json::from(values).into_text();
        let body = BodyReader::new(model, self.call).read(values.as_bytes(), kind, None)?;
        let mut record = body.record().clone();
        start(model, &mut record, true);
        complete::key(store, self.call.habits(), home, &mut record)?;
        complete::values(model, self.call.habits(), &mut record)?;
        let row = store.insert(home, record);
        store.administer(&[&row]);
        Ok(row)
    }
}

pub fn is_root(model: &Model, home: Home) -> bool {
    matches!(home, Home::Set(set, _) if model.is_draft_root(set))
}

/// A child is on its parent's side. A root is a draft, unless there is an action for that.
pub fn posts_draft(model: &Model, home: Home, parent: Option<&Record>, posted: &Record) -> bool {
    match home {
        Home::Set(set, _) if model.is_draft_root(set) => {
            model.draft_action(set, "NewAction").is_none()
        }
        _ => parent.unwrap_or(posted).is_draft(),
    }
}

/// A draft begins empty, so what can't be null is blank.
pub fn start(model: &Model, record: &mut Record, is_draft: bool) {
    let kind = record.kind();
    for property in model.properties(kind).filter(|it| !model.is_key(kind, it.name())) {
        let blank = match property.kind() {
            _ if record.find(property.name()).is_some() || property.is_list() => None,
            _ if property.is_nullable() || property.default().is_some() => None,
            Kind::Complex(_) => Some(Sampler::new(model, 0, 0).value(property)),
            kind => kind.zero().filter(|zero| *zero != Value::Null),
        };
        blank.into_iter().for_each(|blank| record.insert(property.name(), blank));
    }
    model.permit(record);
    record.set_state(model, is_draft);
}
