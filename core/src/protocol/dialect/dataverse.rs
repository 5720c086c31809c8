//! The Dataverse Web API.

use std::sync::Arc;

use super::{Dialect, Expands, match_any};
use crate::{
    error::Result,
    http::Request,
    model::schema::{EntitySchema, Field, FieldKind, FieldVisibility, Search, label_from},
    odata::csdl::{self, Reading},
    protocol::{SchemaSource, plain::Plain},
};

const FORMATTED: &str = "OData.Community.Display.V1.FormattedValue";
const LARGEST_PAGE: usize = 5_000;

impl Plain {
    /// A Dataverse environment's Web API, such as `https://org.crm.dynamics.com/api/data/v9.2/`.
    pub fn dataverse(root: impl Into<String>) -> Self {
        Self::bare_dataverse(root.into()).reading(|_| {
            let mut source = SchemaSource::metadata("dataverse", |_, document| read(document));
            // Without it, nothing says which fields are computed.
            source.request.url += "?annotations=true";
            source
        })
    }

    pub(crate) fn bare_dataverse(root: String) -> Self {
        Self::speaking(root, Arc::new(Dataverse))
    }
}

#[derive(Debug)]
struct Dataverse;

fn add_headers(request: &mut Request, preference: Option<String>) {
    let texts = format!("odata.include-annotations=\"{FORMATTED}\"");
    request.set_header("Prefer", preference.map_or(texts.clone(), |it| format!("{it},{texts}")));
    request.set_header("OData-MaxVersion", "4.0".into());
    request.set_header("OData-Version", "4.0".into());
}

impl Dialect for Dataverse {
    fn prepare(&self, request: &mut Request, rows: usize) {
        let size = (rows > 0).then(|| format!("odata.maxpagesize={}", rows.min(LARGEST_PAGE)));
        add_headers(request, size);
    }

    fn prepare_write(&self, request: &mut Request) {
        add_headers(request, request.header("Prefer").map(Into::into));
        // A bare PATCH is an upsert, which would bring a deleted row back.
        match_any(request);
    }

    /// An expanded collection that expands in turn can't be sorted, nor be many-to-many.
    fn expands(&self) -> Option<Expands> {
        Some(Expands { count: 15, levels: usize::MAX, lists: false })
    }

    fn expands_writes(&self) -> bool {
        false
    }
}

/// `_parentid_value` holds the key of the lookup `parentid`.
fn lookup_of(field: &Field) -> Option<&str> {
    field.name.strip_prefix('_')?.strip_suffix("_value")
}

/// The text that the service gives for a choice or a lookup.
fn text_of(field: &Field) -> Field {
    Field {
        label: format!("{} (text)", field.label),
        unsortable: true,
        filters: Some(Vec::new()),
        visibility: FieldVisibility::Hidden,
        ..Field::new(&format!("{}@{FORMATTED}", field.name), FieldKind::Text).read_only()
    }
}

fn read(document: &str) -> Result<Vec<EntitySchema>> {
    let mut tables = csdl::read_tables(document, Reading::STANDARD)?;
    for table in &mut tables {
        let it = &mut table.restrictions;
        it.search = Search::Nothing;
        // `$top` turns paging off, and text is compared in any letter case as it is.
        (it.no_skip, it.no_top, it.no_in, it.no_tolower) = (true, true, true, true);
        let mut texts = Vec::new();
        for field in table.fields_mut() {
            let lookup = lookup_of(field).map(label_from);
            // A lookup may be empty, whatever `Nullable` says.
            field.required &= lookup.is_none() && field.kind != FieldKind::Reference;
            field.read_only |= lookup.is_some();
            // A choice is an `Edm.Int32`, which unlike an `Edm.Int64` has no precision here.
            let has_text =
                lookup.is_some() || (field.kind == FieldKind::Integer && field.precision.is_none());
            if let Some(label) = lookup {
                field.label = label;
            }
            texts.extend(has_text.then(|| Arc::new(text_of(field))));
        }
        table.fields.extend(texts);
    }
    Ok(tables)
}
