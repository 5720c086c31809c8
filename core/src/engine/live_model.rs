//! Where a compiled model meets the service's own: labels and rights that are read afterwards, and drift.

use std::rc::Rc;

use super::{calls, context::Cx, schemas::read_schema};
use crate::{
    error::{Error, ErrorKind},
    model::{graph::Graph, query::Query, shape::Shape},
    store::Topic,
};

/// Reads the service's schemas of what a page now shows, if it may. A failure leaves the compiled ones in use.
pub(super) fn follow(cx: &Cx, shape: &Rc<Shape>) {
    let catalog = cx.library().catalog();
    for shape in shape.declared() {
        let schema = &shape.table.schema;
        if catalog.may_replace(schema) && catalog.replacement(schema).is_none() {
            let task = cx.clone();
            cx.spawn(async move {
                if read_schema(&task, &shape.table.schema.set).await.is_ok() {
                    task.update(|parts| parts.store.announce(Topic::Model));
                }
            });
        }
    }
}

fn is_refusal(error: &Error) -> bool {
    error.status() == Some(400)
        || (error.status() == Some(500) && error.kind() == ErrorKind::Refused)
}

/// Names the compiled field that made the service refuse a read, by asking for each one alone.
pub(super) async fn blame(cx: &Cx, shape: &Rc<Shape>, error: Error) -> Error {
    let refuses = async |graph: Graph| {
        Box::pin(calls::read_list(cx, Query::new(graph).top(1)))
            .await
            .is_err_and(|it| is_refusal(&it))
    };
    for shape in
        shape.declared().iter().filter(|it| it.table.schema.is_partial && is_refusal(&error))
    {
        let set = &shape.table.schema.set;
        if shape.table.schema.depth > 0 || refuses(Graph::new(set)).await {
            continue;
        }
        for member in shape.members.iter().filter(|member| member.declared) {
            let name = &member.field.name;
            if refuses(Graph::new(set).property(name)).await {
                return error.context(&format!(
                    "this page was built for a service that has `{name}` in {set}"
                ));
            }
        }
    }
    error
}
