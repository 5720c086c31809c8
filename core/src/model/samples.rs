//! An order with lines, for the tests of the parts.

use std::{rc::Rc, sync::Arc};

use super::{
    change::{RowData, RowList},
    graph::Graph,
    schema::{EntitySchema, Field, FieldKind},
    shape::{Catalog, Col, Shape},
    value::Key,
};

/// The first two columns of both an order and a line.
pub const A: Col = 0;
pub const B: Col = 1;
pub const LINES: Col = 2;

pub fn order_shape() -> Rc<Shape> {
    let (catalog, number) = (Catalog::default(), |name| Field::new(name, FieldKind::Integer));
    for set in ["Orders", "Lines"] {
        let schema = EntitySchema { key: vec!["Id".into()], ..EntitySchema::new(set) };
        let schema =
            ["A", "B", "Id"].map(number).into_iter().fold(schema, EntitySchema::with_field);
        catalog.add(Arc::new(schema.with_field(Field::collection("Lines", "Lines", "Order"))));
    }
    let graph = Graph::new("Orders").properties(["A", "B"]);
    let graph = graph.collection("Lines", |line| line.properties(["A", "B"]));
    catalog.resolve(&graph).ok().expect("the graph fits the schemas")
}

pub fn row(shape: &Shape, key: i32, a: i32) -> RowData {
    let cells = vec![(A, a.into()), (B, 0.into())];
    RowData { cells, ..RowData::new(shape.table.clone(), Key::from(key)) }
}

/// Order 1, with `a` in its column A, and these lines.
pub fn order(shape: &Shape, a: i32, lines: &[i32]) -> RowData {
    let rows = lines.iter().map(|key| row(shape.target(LINES).expect("lines"), *key, 0)).collect();
    RowData { lists: vec![(LINES, RowList { rows, ..RowList::default() })], ..row(shape, 1, a) }
}
