//! What the server holds for an order, read back after the saga.

use leptos_dataset_ui::prelude::*;
use serde::Deserialize;

use crate::service::PLAIN;

#[derive(Deserialize)]
#[serde(rename_all = "PascalCase")]
struct Record {
    kind: String,
}

/// The order, if it is still there, and then its records.
pub async fn stored(client: ODataClient, order: Uuid) -> Result<Vec<String>, DataError> {
    let query = Query::new(Graph::new(PLAIN.orders)).filter(Filter::eq("Id", order));
    let page = client.query(query).await?;
    let orders = page
        .records()
        .iter()
        .map(|order| format!("Order {}", order.reference().title().unwrap_or("")));
    let records =
        client.call(Operation::function("OrderRecords").parameter("OrderId", order)).await?;
    Ok(orders
        .chain(records.deserialize::<Vec<Record>>()?.into_iter().map(|record| record.kind))
        .collect())
}
