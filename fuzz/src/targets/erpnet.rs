//! Any text is read as ERP.net's `$metadata`, or refused with one of the documented errors.

use leptos_dataset_core::{ErrorKind::*, syntax::read_erpnet_metadata};

pub use super::csdl::seeds;

pub fn check(text: &str) {
    if let Err(error) = read_erpnet_metadata(text) {
        assert!(matches!(error.kind(), BadReply | Limit | Unsupported), "{error}");
    }
}
