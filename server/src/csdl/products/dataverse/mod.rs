//! The Dataverse Web API.

pub mod mock;

use axum::http::{Method, StatusCode};

use super::{Habits, Occasion, Undo, habits::is_writable};
use crate::{
    batch::{self, BatchForm, Request},
    csdl::{
        call::Call,
        fault::{Cause, Fault},
        model::{Model, Navigation, Property, Tie, xml},
        query::{
            Expansion, Query,
            expression::{Expression, Reading},
        },
        store::{Row, Store},
        value::Value,
    },
    settings::Settings,
};

const FORMATTED: &str = "OData.Community.Display.V1.FormattedValue";
const LARGEST_PAGE: usize = 5000;
const MOST_EXPANDS: usize = 15;

pub static ANY_MODEL: Dataverse = Dataverse { choices: &[] };

pub struct Dataverse {
    /// A choice's property, number and label. The model has only the number.
    choices: &'static [(&'static str, i32, &'static str)],
}

impl Habits for Dataverse {
    fn metadata(&self, call: &Call, document: &str) -> String {
        match call.option("annotations") {
            Some("true") => document.into(),
            _ => xml::without(document, &["Annotation", "Annotations"]),
        }
    }

    fn gives_absolute_urls(&self) -> bool {
        true
    }

    fn counts_requests(&self) -> bool {
        true
    }

    fn status_and_code(&self, cause: Cause) -> (StatusCode, &'static str) {
        let (status, _) = cause.standard();
        match cause {
            Cause::Stale => (status, "0x80060882"),
            Cause::Duplicate => (StatusCode::PRECONDITION_FAILED, "0x80040237"),
            Cause::NotFound => (status, "0x80040217"),
            Cause::Rule | Cause::InUse => (StatusCode::BAD_REQUEST, "0x80040265"),
            Cause::Throttled(_) => (status, "0x80072322"),
            _ => (status, "0x80060888"),
        }
    }

    fn point_at(&self, _: &mut serde_json::Value, _: &str) {}

    fn heeds_option(&self, _: &str, name: &str, value: &str) -> Result<bool, Fault> {
        match name {
            "$skip" | "$search" => Err(Fault::malformed(format!("{name} is not supported."))),
            "$top" if value.parse().is_ok_and(|top: usize| top > LARGEST_PAGE) => {
                Err(Fault::malformed(format!("$top may be at most {LARGEST_PAGE}.")))
            }
            _ => Ok(true),
        }
    }

    fn vet_filter(&self, filter: &Expression) -> Result<(), Fault> {
        let mut used = filter.parts().into_iter().filter_map(Expression::operator);
        match used.find(|name| ["tolower", "toupper", "trim"].contains(name)) {
            Some(name) => Err(Fault::malformed(format!("The function {name} is not supported."))),
            None => Ok(()),
        }
    }

    fn vet_query(&self, call: &Call, model: &Model, query: &Query) -> Result<(), Fault> {
        let all = query.expansions();
        let has_list = |it: &Expansion| it.navigation().is_list();
        let nests_list = query.expand().iter().any(|it| {
            let inner = it.query().expansions();
            !inner.is_empty() && (has_list(it) || inner.into_iter().any(has_list))
        });
        let is_many_to_many = |it: &&Expansion| {
            let navigation = it.navigation();
            has_list(it)
                && navigation.tie() == Tie::Linked
                && model.partner(navigation).is_none_or(Navigation::is_list)
        };
        let problem: String = if query.has("$top") && call.page_size().is_some() {
            "Leave $top out when paging with odata.maxpagesize.".into()
        } else if all.len() > MOST_EXPANDS {
            format!("A query may have at most {MOST_EXPANDS} $expand options.")
        } else if nests_list
            && all.iter().any(|it| it.query().has("$top") || it.query().has("$orderby"))
        {
            "With a nested $expand on a collection, no $expand takes $top or $orderby.".into()
        } else if nests_list && all.iter().any(is_many_to_many) {
            "With a nested $expand on a collection, no $expand takes a many-to-many link.".into()
        } else {
            return Ok(());
        };
        Err(Fault::malformed(problem))
    }

    fn reading(&self) -> Reading {
        Reading::IgnoringCase
    }

    fn largest_page(&self) -> usize {
        LARGEST_PAGE
    }

    fn fixes_page_size(&self) -> bool {
        true
    }

    fn annotation(
        &self,
        call: &Call,
        store: &Store,
        row: &Row,
        name: &str,
    ) -> Option<(&str, String)> {
        let mut asked = call.prefers("odata.include-annotations")?.split(',').map(str::trim);
        asked.find(|it| {
            it.strip_suffix('*').map_or(*it == FORMATTED, |it| FORMATTED.starts_with(it))
        })?;
        let number = row.record().get(name).number();
        let choice = self
            .choices
            .iter()
            .find(|(it, value, _)| *it == name && number == Some((*value).into()));
        let label = choice.map(|(.., label)| label.to_string());
        Some((FORMATTED, label.or_else(|| looked_up(store, row, name))?))
    }

    fn demands_etag(&self, _: &Method, _: &Store, _: &Row) -> bool {
        false
    }

    fn upserts(&self) -> bool {
        true
    }

    fn take(
        &self,
        property: &Property,
        value: Value,
        occasion: Occasion,
    ) -> Result<Option<Value>, Fault> {
        if is_lookup(property.name()) {
            let message =
                format!("{} is read-only. Bind its navigation property.", property.name());
            return Err(Cause::ReadOnly.fault(message));
        }
        Ok(is_writable(property, occasion).then_some(value))
    }

    fn may_be_null(&self, property: &Property) -> bool {
        property.is_nullable() || is_lookup(property.name())
    }

    fn needs_row(&self, _: &Navigation) -> bool {
        false
    }

    fn replies_with_row(&self, _: Occasion) -> bool {
        false
    }

    fn gives_location(&self) -> bool {
        false
    }

    fn shapes_reply(&self, option: &str, occasion: Occasion) -> bool {
        option != "$expand" || occasion == Occasion::Create
    }

    fn batches(&self, _: &Settings) -> batch::Habits {
        batch::Habits {
            form: BatchForm::Multipart,
            limit: 1000,
            limit_is_bad_request: true,
            outer_status_fails: true,
            ..batch::Habits::default()
        }
    }

    fn undo(&self, _: &Request, _: &Settings) -> Undo {
        Undo::ChangeSet
    }

    fn honours_repeats(&self) -> bool {
        false
    }
}

fn is_lookup(name: &str) -> bool {
    name.starts_with('_') && name.ends_with("_value")
}

/// The name of the row that a lookup points at: its first string that is called a name.
fn looked_up(store: &Store, row: &Row, lookup: &str) -> Option<String> {
    let model = store.model();
    let navigations = model.navigations(row.record().kind()).filter(|it| it.tie() == Tie::Refers);
    let mut navigations =
        navigations.filter(|it| is_lookup(lookup) && it.pairs().any(|(here, _)| here == lookup));
    let target = navigations.find_map(|navigation| store.follow(row, navigation).pop())?;
    let name = model.properties(target.record().kind()).find(|it| it.name().ends_with("name"))?;
    Some(target.record().get(name.name()).to_string())
}
