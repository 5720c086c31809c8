//! Business Central, on its API and on its pages.

pub mod mock;

use axum::http::{Method, StatusCode};

use super::{Habits, Occasion, Undo};
use crate::{
    batch::{self, BatchForm, Request},
    csdl::{
        fault::{Cause, Fault},
        model::{Model, Navigation, Property, SetId},
        query::expression::{Expression, Reading},
        store::{Row, Store},
        value::Value,
    },
    settings::Settings,
};

const PAGE_COMPANIES: &str = "Company";

pub struct BusinessCentral;

impl Habits for BusinessCentral {
    fn companies(&self, model: &Model) -> Result<Option<SetId>, String> {
        let set = model.set_named("companies").or(model.set_named(PAGE_COMPANIES));
        set.map(Some).ok_or("Business Central needs an entity set 'companies' or 'Company'".into())
    }

    fn gives_absolute_urls(&self) -> bool {
        true
    }

    fn counts_requests(&self) -> bool {
        true
    }

    fn says_when_to_retry(&self) -> bool {
        false
    }

    fn status_and_code(&self, cause: Cause) -> (StatusCode, &'static str) {
        let (status, code) = cause.standard();
        match cause {
            Cause::TagRequired => (StatusCode::BAD_REQUEST, "BadRequest_InvalidToken"),
            Cause::Stale => (StatusCode::CONFLICT, "Request_EntityChanged"),
            // Its status is not documented. This one can be mistaken for a stale ETag.
            Cause::Duplicate => (StatusCode::CONFLICT, "Internal_EntityWithSameKeyExists"),
            Cause::Rule | Cause::InUse => (StatusCode::BAD_REQUEST, "Application_DialogException"),
            Cause::Invalid => (status, "Application_FieldValidationException"),
            Cause::ReadOnly => (status, "BadRequest_InvalidOperation"),
            Cause::NotFound => (status, "BadRequest_NotFound"),
            Cause::WrongMethod => (status, "BadRequest_MethodNotAllowed"),
            Cause::NotImplemented => (status, "BadRequest_MethodNotImplemented"),
            Cause::Throttled(_) => (status, "Application_TooManyRequests"),
            Cause::Malformed => (status, code),
        }
    }

    fn point_at(&self, _: &mut serde_json::Value, _: &str) {}

    fn heeds_option(&self, _: &str, name: &str, _: &str) -> Result<bool, Fault> {
        Ok(name != "$search")
    }

    fn vet_filter(&self, filter: &Expression) -> Result<(), Fault> {
        let alternatives = filter.parts().into_iter().filter(|part| part.operator() == Some("or"));
        match alternatives.map(Expression::fields).any(|it| it.windows(2).any(|it| it[0] != it[1]))
        {
            true => {
                Err(Cause::NotImplemented.fault("'or' is not supported across different fields."))
            }
            false => Ok(()),
        }
    }

    fn reading(&self) -> Reading {
        Reading::IgnoringLambdas
    }

    fn largest_page(&self) -> usize {
        20_000
    }

    fn demands_etag(&self, method: &Method, _: &Store, _: &Row) -> bool {
        method == Method::PATCH
    }

    fn take(
        &self,
        property: &Property,
        value: Value,
        occasion: Occasion,
    ) -> Result<Option<Value>, Fault> {
        let is_open =
            occasion == Occasion::Create && property.flag("NAV.AllowEditOnCreate") == Some(true);
        if property.is_computed() || (property.flag("NAV.AllowEdit") == Some(false) && !is_open) {
            return Err(
                Cause::ReadOnly.fault(format!("Control '{}' is read-only.", property.name()))
            );
        }
        Ok((value != Value::Null).then_some(value))
    }

    fn omitted(&self, property: &Property) -> Value {
        property.kind().zero().unwrap_or(Value::Null)
    }

    fn cleared(&self, property: &Property) -> Option<Value> {
        property.kind().zero()
    }

    fn needs_row(&self, _: &Navigation) -> bool {
        false
    }

    fn makes_key(&self, _: &Property) -> bool {
        true
    }

    fn heeds_nested_rows(&self, model: &Model) -> Result<bool, Fault> {
        match model.companies() == model.set_named(PAGE_COMPANIES) {
            true => Err(Fault::malformed("Only API pages take a deep insert.")),
            false => Ok(true),
        }
    }

    fn runs_actions(&self) -> bool {
        true
    }

    fn batches(&self, _: &Settings) -> batch::Habits {
        batch::Habits {
            form: BatchForm::Json,
            limit: 100,
            limit_is_bad_request: true,
            undone_parts_succeed: true,
            ..batch::Habits::default()
        }
    }

    fn vet_batch(&self, request: &Request) -> Result<(), Fault> {
        let batch: serde_json::Value = serde_json::from_slice(&request.body).unwrap_or_default();
        let mut urls = batch["requests"].as_array().into_iter().flatten().flat_map(|part| {
            let members = part["body"].as_object().into_iter().flatten();
            let binds =
                members.filter(|(name, _)| name.ends_with("@odata.bind") || *name == "@odata.id");
            binds.map(|(_, url)| url).chain([&part["url"]]).filter_map(|url| url.as_str())
        });
        match urls.find(|url| url.starts_with('$') && *url != "$metadata") {
            Some(url) => {
                Err(Fault::malformed(format!("'{url}' can't refer to an earlier request.")))
            }
            None => Ok(()),
        }
    }

    fn undo(&self, request: &Request, _: &Settings) -> Undo {
        let is_isolated =
            request.header("isolation").is_some_and(|it| it.eq_ignore_ascii_case("snapshot"));
        if is_isolated { Undo::WholeBatch } else { Undo::Nothing }
    }

    fn honours_repeats(&self) -> bool {
        false
    }
}
