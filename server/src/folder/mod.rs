//! Serves a folder of `currentmodel` schemas in place of the sales domain on ErpNet.
//!
//! Rows and queries name their fields by `&'static`, so a folder's model stays in memory for the
//! life of the process. It is read once for a server and all of its sandboxes.

mod layout;
mod rows;
mod samples;
mod schema;

use std::{collections::BTreeMap, fs, path::Path, sync::OnceLock};

use crate::domain::{model::Set, table::Table, view::Aggregates};
use schema::Schema;

pub struct Folder {
    /// In the order of their names, with those that have no schema.
    pub sets: Vec<Set>,
    pub rows: Aggregates,
}

type Schemas = BTreeMap<&'static str, &'static Schema>;
type Tables = BTreeMap<&'static str, &'static Table>;

impl Folder {
    /// The error is a message for the user.
    pub fn read(dir: &Path) -> Result<Self, String> {
        let (mut schemas, mut tables) = (Schemas::new(), Tables::new());
        let unreadable = |error| format!("can't read the folder {}: {error}", dir.display());
        for entry in fs::read_dir(dir).map_err(unreadable)? {
            let file = entry.map_err(unreadable)?.path();
            if file.extension().is_none_or(|extension| extension != "json") {
                continue;
            }
            let bad = |problem| format!("can't use the schema {}: {problem}", file.display());
            let text = fs::read_to_string(&file).map_err(|error| bad(error.to_string()))?;
            let text = text.trim_start_matches('\u{feff}').to_owned();
            let schema: &Schema = Box::leak(Box::new(Schema::parse(&text).map_err(bad)?));
            if schemas.insert(&schema.name, schema).is_some() {
                return Err(bad(format!("another file describes {} too", schema.name)));
            }
            let label = schema.localized_name.as_deref().unwrap_or(&schema.name);
            tables.insert(&schema.name, table(&schema.name, label, Some(text.leak())));
        }
        if schemas.is_empty() {
            return Err(format!("can't serve {}: it holds no .json schemas", dir.display()));
        }
        for name in schemas.values().flat_map(|schema| schema.named_sets()) {
            let label = name.rsplit('_').next().unwrap_or(name);
            tables.entry(name).or_insert_with(|| table(name, label, None));
        }
        layout::fill(&schemas, &tables);
        let sets: Vec<_> = tables.into_values().map(Set::Listed).collect();
        Ok(Self { rows: rows::generate(&sets), sets })
    }
}

fn table(name: &'static str, label: &'static str, schema: Option<&'static str>) -> &'static Table {
    Box::leak(Box::new(Table { name, label, schema, layout: OnceLock::new() }))
}
