//! ASP.NET Core OData, with stock controllers that add no transaction.

pub mod mock;

use serde_json::json;

use super::{
    Habits, Occasion, Undo,
    habits::{is_guarded, is_writable},
};
use crate::{
    batch::{self, Request},
    csdl::{
        call::Call,
        fault::{Cause, Fault},
        model::{Kind, Model, Navigation, Property, Tie},
        query::Query,
        store::{Row, Store},
        value::Value,
    },
    settings::Settings,
};

const MAX_TOP: usize = 100;
const MAX_EXPANSION_DEPTH: usize = 2;

pub static ANY_MODEL: AspNet = AspNet { not_enabled: &[] };

pub struct AspNet {
    /// By set, the options that the app has not opted in to. `$top` stands for an unset `MaxTop`.
    not_enabled: &'static [(&'static str, &'static [&'static str])],
}

impl Habits for AspNet {
    fn gives_absolute_urls(&self) -> bool {
        true
    }

    /// Model validation lists its findings under `details`.
    fn point_at(&self, error: &mut serde_json::Value, target: &str) {
        error["details"] = json!([{ "code": "", "message": error["message"], "target": target }]);
    }

    fn heeds_option(&self, set: &str, name: &str, value: &str) -> Result<bool, Fault> {
        let is_off =
            self.not_enabled.iter().any(|(it, options)| *it == set && options.contains(&name));
        let most = if is_off { 0 } else { MAX_TOP };
        match name {
            "$top" if value.parse().is_ok_and(|top: usize| top > most) => {
                Err(Fault::malformed(format!("The limit of '{most}' for $top has been exceeded.")))
            }
            _ if is_off && name != "$top" => {
                Err(Fault::malformed(format!("{name} is not allowed on {set}.")))
            }
            _ => Ok(name != "$search"),
        }
    }

    fn vet_query(&self, _: &Call, _: &Model, query: &Query) -> Result<(), Fault> {
        let refusal =
            || Fault::malformed(format!("$expand may go {MAX_EXPANSION_DEPTH} levels deep."));
        (query.depth() <= MAX_EXPANSION_DEPTH).then_some(()).ok_or_else(refusal)
    }

    fn has_etag(&self, store: &Store, row: &Row) -> bool {
        is_guarded(store, row)
    }

    /// `[Required]` refuses an empty string too.
    fn take(
        &self,
        property: &Property,
        value: Value,
        occasion: Occasion,
    ) -> Result<Option<Value>, Fault> {
        let value = is_writable(property, occasion).then_some(value);
        if !property.is_nullable() && value == Some(Value::Text(String::new())) {
            return Err(Cause::Invalid.fault(format!("The {} field is required.", property.name())));
        }
        Ok(value)
    }

    /// A C# value type that can't be null starts at zero.
    fn omitted(&self, property: &Property) -> Value {
        let is_value_type = !matches!(property.kind(), Kind::Text | Kind::Binary);
        property
            .kind()
            .zero()
            .filter(|_| is_value_type && !property.is_nullable())
            .unwrap_or(Value::Null)
    }

    fn heeds_bind(&self, occasion: Occasion) -> bool {
        occasion == Occasion::Create
    }

    fn heeds_nested_rows(&self, _: &Model) -> Result<bool, Fault> {
        Ok(false)
    }

    /// The app has a `$ref` action only where there is no foreign key to write.
    fn vet_link(&self, navigation: &Navigation) -> Result<(), Fault> {
        match navigation.tie() {
            Tie::Refers => {
                Err(Cause::NotFound.fault(format!("{} has no $ref route.", navigation.name())))
            }
            _ => Ok(()),
        }
    }

    fn replies_with_row(&self, occasion: Occasion) -> bool {
        occasion == Occasion::Create
    }

    fn shapes_reply(&self, _: &str, _: Occasion) -> bool {
        false
    }

    fn batches(&self, _: &Settings) -> batch::Habits {
        batch::Habits { only_failed_part: true, ..batch::Habits::default() }
    }

    fn undo(&self, _: &Request, _: &Settings) -> Undo {
        Undo::Nothing
    }

    fn honours_repeats(&self) -> bool {
        false
    }
}
