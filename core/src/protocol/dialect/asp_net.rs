//! ASP.NET Core OData, where the app's controllers decide most things and the metadata says little.

use std::sync::Arc;

use super::{Dialect, Expands};
use crate::{
    error::Result,
    link::{degrade::Sender, opt_in},
    model::schema::{EntitySchema, FieldKind, Search},
    odata::csdl::{self, Reading},
    protocol::{SchemaSource, plain::Plain},
};

impl Plain {
    /// An ASP.NET Core OData service at `root`, the URL under which `$metadata` is.
    pub fn asp_net(root: impl Into<String>) -> Self {
        Self::bare_asp_net(root.into())
            .reading(|_| SchemaSource::metadata("asp-net", |_, document| read(document)))
    }

    pub(crate) fn bare_asp_net(root: String) -> Self {
        Self::speaking(root, Arc::new(AspNet))
    }
}

#[derive(Debug)]
struct AspNet;

impl Dialect for AspNet {
    fn sender(&self) -> Sender {
        opt_in::SENDER
    }

    fn expands(&self) -> Option<Expands> {
        Some(Expands { count: usize::MAX, levels: 2, lists: true })
    }
}

fn read(document: &str) -> Result<Vec<EntitySchema>> {
    let mut tables = csdl::read_tables(document, Reading::STANDARD)?;
    for table in &mut tables {
        // With no search binder, `$search` is ignored and every row comes back.
        if table.restrictions.search == Search::Unknown {
            table.restrictions.search = Search::Nothing;
        }
        // `$orderby` may be switched off.
        table.restrictions.pages_by_key = true;
        // A PATCH with `@odata.bind` may succeed and change nothing.
        for at in 0..table.fields.len() {
            let field = &table.fields[at];
            let is_writable = |name| table.field(name).is_some_and(|it| !it.read_only);
            let has_key = !field.foreign_key.is_empty()
                && field.foreign_key.iter().all(|(local, _)| is_writable(local));
            if field.kind == FieldKind::Reference && !has_key {
                Arc::make_mut(&mut table.fields[at]).is_written_alone = true;
            }
        }
    }
    Ok(tables)
}
