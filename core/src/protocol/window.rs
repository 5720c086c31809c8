//! The URLs that read a part of a collection.

use std::ops::Range;

use super::{Parent, Wire};
use crate::{
    model::{
        schema::FieldKind,
        shape::{Depth, Shape},
        value::{Key, Reference},
    },
    odata::{literal::split_unquoted, url},
};

/// How many keys go in one filter. ASP.NET Core takes 100 nodes, and IIS a query of 2,048 bytes.
pub(crate) const KEYS: usize = 20;

fn rows_url(wire: &dyn Wire, parent: &Parent, rows: &Shape, filter: Option<String>) -> String {
    let schema = &rows.table.schema;
    let owner = parent.back_reference(schema).filter(|_| wire.lists_from_set());
    let path = owner.map_or_else(|| parent.collection_path(), |_| url::set_path(&schema.set));
    let is_owned = owner.map(|field| {
        let owner = Reference { key: parent.key.clone(), title: None };
        format!("{} eq {}", field.name, wire.literal(field, &owner.into()))
    });
    let filter = is_owned.into_iter().chain(filter).collect::<Vec<_>>().join(" and ");
    let filter = (!filter.is_empty()).then(|| format!("&$filter={}", url::encode_query(&filter)));
    format!("{path}?{}{}", wire.projection(rows, Depth::Whole), filter.unwrap_or_default())
}

/// The rows at these positions, and if it `counts`, how many there are.
pub(crate) fn at(
    wire: &dyn Wire,
    parent: &Parent,
    rows: &Shape,
    span: Range<usize>,
    counts: bool,
) -> String {
    let (schema, mut order) = (&rows.table.schema, rows.order_by.clone());
    // Windows are only sure not to overlap if no two rows tie.
    for field in schema.key.iter().filter_map(|name| schema.field(name)) {
        let is_usable = field.is_sortable()
            && field.kind != FieldKind::Unsupported
            && !schema.restrictions.only_descending.contains(&field.name);
        if is_usable && !order.contains(&field.name) {
            order.push(field.name.clone());
        }
    }
    let mut link = rows_url(wire, parent, rows, None);
    if !order.is_empty() {
        link += &format!("&$orderby={}", url::encode_query(&order.join(",").replace('.', "/")));
    }
    if span.start > 0 {
        link += &format!("&$skip={}", span.start);
    }
    let count = if counts && !schema.restrictions.no_count { "&$count=true" } else { "" };
    format!("{link}&$top={}{count}", span.len())
}

/// The rows with these keys.
pub(crate) fn of_keys(wire: &dyn Wire, parent: &Parent, rows: &Shape, keys: &[Key]) -> String {
    let names = &rows.table.schema.key;
    let condition = |key: &Key| match (&names[..], split_unquoted(key.last_step(), b',')) {
        ([name], parts) if parts.len() == 1 => format!("{name} eq {}", key.last_step()),
        (_, parts) => {
            let parts: Vec<_> = parts.iter().map(|part| part.replacen('=', " eq ", 1)).collect();
            format!("({})", parts.join(" and "))
        }
    };
    let filter = match wire.can_filter("or") {
        true => keys.iter().map(condition).collect::<Vec<_>>().join(" or "),
        false => {
            let keys: Vec<_> = keys.iter().map(Key::last_step).collect();
            format!("{} in ({})", names.join(""), keys.join(","))
        }
    };
    rows_url(wire, parent, rows, Some(filter))
}
