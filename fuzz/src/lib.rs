//! What `cargo xtask fuzz` runs. A new parser is a file in `targets` and a row in its table.
//!
//! The components' parsers are private, and their crate needs Leptos and a browser. Their source
//! files are compiled here too, and find what they import in this module and in `locale`.

extern crate self as leptos_dataset;

#[allow(dead_code)]
mod locale;
mod tab;
#[path = "../../components/src/table_text.rs"]
mod table_text;
mod targets;
#[allow(dead_code)]
#[path = "../../components/src/words.rs"]
mod words;

use leptos_dataset_core::*;
use rust_decimal::Decimal;
pub use targets::{TARGETS, Target};
use time::{Date, Month, OffsetDateTime, Time};

mod internal {
    pub fn is_browser() -> bool {
        false
    }
}

mod allowed {
    pub fn is_limited(_: &crate::Field) -> bool {
        false
    }
}
