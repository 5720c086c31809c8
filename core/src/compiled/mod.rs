//! A service's model as it is compiled into a page.
//!
//! The `service!` macro reads a copy of the metadata with the protocol's own reader, and cuts it into
//! [`Part`]s. Each checked path lists the parts that it needs, so the linker keeps only those in use.

mod codec;
pub mod connect;
#[cfg(not(target_arch = "wasm32"))]
mod copy;
#[cfg(not(target_arch = "wasm32"))]
mod drift;
mod forms;
#[cfg(not(target_arch = "wasm32"))]
mod plan;

use std::sync::Arc;

use self::codec::{Coded, Input, Links};
#[cfg(not(target_arch = "wasm32"))]
pub use self::{
    copy::{Model, Source},
    plan::{Allowed, FieldPlan, PartPlan, Plan, SetPlan},
};
pub use crate::model::part::Part;
use crate::{
    annotations::Guided,
    model::{
        part::ACTIONS,
        schema::{EntitySchema, Layout},
    },
    odata::csdl,
    protocol::sap::schemas::TWINNING,
};

impl Part {
    /// Each flag links what only some models need: SAP's annotations, the reader of value lists in
    /// other documents, and stored drafts.
    pub const fn new<const HINTS: bool, const DOCUMENTS: bool, const TWINS: bool>(
        set: &'static str,
        name: &'static str,
        bytes: &'static [u8],
    ) -> Self {
        Self { set, name, bytes, add_to: add_linking::<HINTS, DOCUMENTS, TWINS> }
    }
}

fn add_linking<const HINTS: bool, const DOCUMENTS: bool, const TWINS: bool>(
    part: &Part,
    schema: &mut EntitySchema,
) {
    let links = const {
        Links {
            hints: if HINTS { Some(forms::take_hints) } else { None },
            guide: if HINTS { Some(|| Guided::by(Arc::new(Layout::default()))) } else { None },
            documents: if DOCUMENTS { Some(csdl::read_value_lists) } else { None },
            twinning: if TWINS { Some(TWINNING) } else { None },
        }
    };
    add(part.name, &mut Input::new(part.bytes, links), schema);
}

fn add(name: &str, input: &mut Input<'_>, schema: &mut EntitySchema) {
    match name {
        "" => *schema = Coded::take(input),
        ACTIONS => (schema.actions, schema.record_parameters) = Coded::take(input),
        _ => schema.fields.push(Coded::take(input)),
    }
}
