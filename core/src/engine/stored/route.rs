//! Leads a URL to the active rows or to their twins in a draft.

use super::{Twins, held::Stage};
use crate::{
    engine::context::Cx,
    model::{shape::Table, value::Key},
    odata::{literal::split_unquoted, url},
    protocol::sap::keys,
    store::Store,
};

/// The `DraftUUID` of a row's twin, which may be empty, if the transaction has one.
fn twin(twins: &Twins, store: &Store, table: &Table, key: &Key, ticket: &str) -> Option<String> {
    let row = store.find(table, key)?;
    let held = twins.of(store.aggregate(row)).filter(|held| held.is_in(ticket))?;
    if held.stage() == Stage::Asked && !held.is_new() {
        return None;
    }
    let marks = store.marks(row).filter(|marks| marks.is_draft);
    Some(if row == held.record() {
        held.uuid()
    } else {
        marks.map(|it| it.uuid.clone()).unwrap_or_default()
    })
}

/// Completes each key in the path that does not name a twin already. With no `ticket`, all are active.
pub(super) fn to_twins(
    twins: &Twins,
    cx: &Cx,
    store: &Store,
    link: &str,
    ticket: Option<&str>,
) -> String {
    let (path, options) = link.split_at(link.find('?').unwrap_or(link.len()));
    let catalog = cx.library().catalog();
    let (mut names, mut steps, mut routed) = (Vec::new(), Vec::new(), Vec::new());
    for step in split_unquoted(path, b'/') {
        let (name, key) = step.split_once('(').unwrap_or((step, ""));
        names.push(url::decode(name));
        let key = key.strip_suffix(')').map(url::decode);
        steps.extend(key.clone().or((!name.contains('.')).then(String::new)));
        let table = catalog.table(&names.join("/")).filter(|it| it.schema.twinning().is_some());
        routed.push(match table.zip(key.filter(|key| !keys::is_wire(key))) {
            Some((table, key)) => {
                let whole = Key::from_literal(&steps.join("/"));
                let uuid = ticket.and_then(|id| twin(twins, store, &table, &whole, id));
                let key = keys::on_wire(&table.schema, &key, uuid.as_deref());
                format!("{name}({})", url::encode_path(key.as_literal()))
            }
            None => step.into(),
        });
    }
    routed.join("/") + options
}
