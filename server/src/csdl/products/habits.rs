//! Each point at which a product departs from the standard. The defaults are the standard.

use axum::http::{Method, StatusCode};

use crate::{
    batch::{self, Request},
    csdl::{
        call::Call,
        fault::{Cause, Fault},
        model::{Kind, Model, Navigation, Property, SetId},
        query::{
            Query,
            expression::{Expression, Reading},
        },
        store::{Home, Row, Store},
        value::Value,
    },
    settings::Settings,
};

#[derive(Clone, Copy, PartialEq)]
pub enum Occasion {
    Create,
    Update,
}

/// What a failed request of a batch takes back.
#[derive(Clone, Copy, PartialEq)]
pub enum Undo {
    Nothing,
    ChangeSet,
    WholeBatch,
}

pub trait Habits: Sync {
    /// The set beneath whose rows all the data lies.
    fn companies(&self, _: &Model) -> Result<Option<SetId>, String> {
        Ok(None)
    }

    fn metadata(&self, _: &Call, document: &str) -> String {
        document.into()
    }

    fn gives_absolute_urls(&self) -> bool {
        false
    }

    fn counts_requests(&self) -> bool {
        false
    }

    fn says_when_to_retry(&self) -> bool {
        true
    }

    fn status_and_code(&self, cause: Cause) -> (StatusCode, &'static str) {
        cause.standard()
    }

    /// Adds the field at fault to an error.
    fn point_at(&self, error: &mut serde_json::Value, target: &str) {
        error["target"] = target.into();
    }

    /// False if the option is taken and has no effect. Asked at each level of an `$expand`.
    fn heeds_option(&self, _set: &str, _name: &str, _value: &str) -> Result<bool, Fault> {
        Ok(true)
    }

    fn vet_filter(&self, _: &Expression) -> Result<(), Fault> {
        Ok(())
    }

    fn vet_query(&self, _: &Call, _: &Model, _: &Query) -> Result<(), Fault> {
        Ok(())
    }

    fn reading(&self) -> Reading {
        Reading::Standard
    }

    fn largest_page(&self) -> usize {
        usize::MAX
    }

    /// Whether each page must be asked for with the first one's size.
    fn fixes_page_size(&self) -> bool {
        false
    }

    /// A term and its text, to go before a property in a reply.
    fn annotation(&self, _: &Call, _: &Store, _: &Row, _property: &str) -> Option<(&str, String)> {
        None
    }

    fn has_etag(&self, _: &Store, _: &Row) -> bool {
        true
    }

    fn demands_etag(&self, _: &Method, store: &Store, row: &Row) -> bool {
        is_guarded(store, row)
    }

    /// Whether a PATCH without `If-Match` makes a missing row.
    fn upserts(&self) -> bool {
        false
    }

    /// What is stored of a written value. None leaves the property as it is.
    fn take(
        &self,
        property: &Property,
        value: Value,
        occasion: Occasion,
    ) -> Result<Option<Value>, Fault> {
        Ok(is_writable(property, occasion).then_some(value))
    }

    /// The value of a property that a POST leaves out, and that has no default.
    fn omitted(&self, _: &Property) -> Value {
        Value::Null
    }

    fn may_be_null(&self, property: &Property) -> bool {
        property.is_nullable()
    }

    /// What an unlinked foreign key holds, if it can be unlinked.
    fn cleared(&self, property: &Property) -> Option<Value> {
        self.may_be_null(property).then_some(Value::Null)
    }

    fn needs_row(&self, navigation: &Navigation) -> bool {
        !navigation.is_nullable()
    }

    /// Whether a POST may leave this key part out.
    fn makes_key(&self, property: &Property) -> bool {
        property.is_computed()
            || property.flag("Core.ComputedDefaultValue") == Some(true)
            || *property.kind() == Kind::Guid
    }

    fn is_bound_by_restrictions(&self) -> bool {
        true
    }

    fn heeds_bind(&self, _: Occasion) -> bool {
        true
    }

    /// False if a deep insert succeeds without them.
    fn heeds_nested_rows(&self, _: &Model) -> Result<bool, Fault> {
        Ok(true)
    }

    /// For a write to `$ref`.
    fn vet_link(&self, _: &Navigation) -> Result<(), Fault> {
        Ok(())
    }

    fn runs_actions(&self) -> bool {
        false
    }

    /// Where the request has no `return` preference.
    fn replies_with_row(&self, _: Occasion) -> bool {
        true
    }

    /// Whether a 204 for a new row has `Location` beside `OData-EntityId`.
    fn gives_location(&self) -> bool {
        true
    }

    /// Whether a query option has its effect on the reply to a write.
    fn shapes_reply(&self, _option: &str, _: Occasion) -> bool {
        true
    }

    fn batches(&self, settings: &Settings) -> batch::Habits {
        batch::Habits {
            form: settings.batch_form,
            limit: settings.batch_limit,
            only_failed_part: settings.no_rollback,
            ..batch::Habits::default()
        }
    }

    fn vet_batch(&self, _: &Request) -> Result<(), Fault> {
        Ok(())
    }

    fn undo(&self, _: &Request, settings: &Settings) -> Undo {
        if settings.no_rollback { Undo::Nothing } else { Undo::ChangeSet }
    }

    /// Whether the `repeatable` setting applies.
    fn honours_repeats(&self) -> bool {
        true
    }
}

/// Whether the row's set has `Core.OptimisticConcurrency`.
pub fn is_guarded(store: &Store, row: &Row) -> bool {
    matches!(row.home(), Home::Set(set, _) if store.model().set(set).demands_etags())
}

pub fn is_writable(property: &Property, occasion: Occasion) -> bool {
    let is_fixed = occasion == Occasion::Update && property.flag("Core.Immutable") == Some(true);
    !property.is_computed() && !is_fixed
}
