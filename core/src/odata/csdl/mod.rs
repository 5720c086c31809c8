//! Reads `$metadata` into schemas. A `Reference` is never fetched.
//!
//! Each entity set is a table. So are the rows that it contains (`Orders/Lines`) and its rows of
//! a derived type (`Media/Shop.Book`), each named by its path.

mod actions;
mod capabilities;
mod container;
mod drafts;
pub(crate) mod field;
mod hints;
mod layout;
mod links;
mod model;
mod navigation;
mod table;
mod xml;

use std::collections::VecDeque;

pub(crate) use self::hints::read_value_lists;
use self::{
    container::{Container, Plan},
    model::Model,
    table::TableReader,
    xml::Element,
};
use crate::{
    error::{Error, ErrorKind, Result},
    limits,
    model::schema::{EntitySchema, Field},
};

/// Gives the text of a field's annotation, by its term.
pub(crate) type Terms<'a> = &'a dyn Fn(&str) -> Option<String>;

/// How to read a document.
#[derive(Clone, Copy)]
pub(crate) struct Reading {
    /// Whether contained rows and derived types get tables.
    pub has_paths: bool,
    /// Applies a product's own terms to a field.
    pub annotate: fn(&mut Field, Terms<'_>),
}

impl Reading {
    pub const STANDARD: Self = Self { has_paths: true, annotate: |_, _| {} };
}

/// The schema of every entity set in a CSDL XML document.
pub fn read(document: &str) -> Result<Vec<EntitySchema>> {
    let mut tables = read_tables(document, Reading::STANDARD)?;
    tables.retain(|table| !table.set.contains('/'));
    Ok(tables)
}

/// The entity sets, and then the tables beneath them.
pub(crate) fn read_tables(document: &str, reading: Reading) -> Result<Vec<EntitySchema>> {
    let root = xml::parse(document)?;
    check_version(&root)?;
    let model = Model::new(&root);
    let container = Container::new(&model)?;
    let mut plans: VecDeque<Plan> = container.plans().collect();
    let (mut tables, mut fields, mut deep_fields) = (Vec::new(), 0, 0);
    // Nearest first, so that types that contain each other without end lose only their far tables.
    while let Some(plan) = plans.pop_front() {
        let before = fields;
        let (mut table, beneath) = match TableReader::read(&container, reading, &plan, &mut fields)
        {
            Err(_) if plan.level > 0 && fields > limits::ALL_FIELDS => break,
            Err(_) if plan.level > 0 => continue,
            read => read?,
        };
        drafts::complete(&mut table, &container, &plan);
        // Many sets may share one type, and each has a copy of its actions.
        fields += table.actions.iter().map(|it| 1 + it.parameters.len()).sum::<usize>();
        fields += table
            .effects
            .iter()
            .map(|it| 1 + it.properties.len() + it.entities.len() + it.targets.len())
            .sum::<usize>();
        tables.push(table);
        deep_fields += if plan.level > 1 { fields - before } else { 0 };
        if deep_fields > limits::DEEP_FIELDS {
            break;
        }
        let room = limits::SETS.saturating_sub(tables.len() + plans.len());
        if reading.has_paths {
            plans.extend(beneath.into_iter().chain(container.casts(&plan, room)).take(room));
        }
    }
    links::complete(&mut tables);
    layout::complete(&mut tables);
    Ok(tables)
}

fn check_version(root: &Element) -> Result<()> {
    if root.name != "Edmx" {
        return Err(Error::bad_reply(format!(
            "expected CSDL, but the document starts with <{}>",
            root.name
        )));
    }
    if root.get("Version").starts_with("4.") {
        return Ok(());
    }
    let services = root.children("DataServices").next();
    let declared = |name| services.and_then(|services| services.attribute(name));
    let version = declared("m:MaxDataServiceVersion").or(declared("m:DataServiceVersion"));
    let message = format!(
        "the service speaks OData {} (EDMX {}), and only OData 4 is supported",
        version.unwrap_or("of another version"),
        root.get("Version"),
    );
    Err(Error::new(ErrorKind::Unsupported, message))
}
