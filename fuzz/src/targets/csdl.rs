//! Any text is read as `$metadata`, or refused with one of the documented errors.

use leptos_dataset_core::{ErrorKind::*, syntax::read_csdl};

use crate::tab::ORDERS;

pub fn seeds() -> Vec<String> {
    let library = include_str!("../../../core/tests/engine/fixtures/library.xml");
    // A type that contains itself is where a short document can become a long schema.
    let recursive = library.replace("Edm.SByte", "self.Place");
    let peer = include_str!("../../../tests/odata-peer/projects/metadata.xml");
    [library, &recursive, peer, ORDERS].map(Into::into).into()
}

pub fn check(text: &str) {
    match read_csdl(text) {
        Err(error) => assert!(matches!(error.kind(), BadReply | Limit | Unsupported), "{error}"),
        Ok(schemas) => {
            for schema in schemas {
                assert!(schema.fields().all(|field| schema.field(field.name()).is_some()));
            }
        }
    }
}
