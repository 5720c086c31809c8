//! What the services around an order have done: payments, messages, invoices and shipments.
//!
//! They stand for other systems, so a record is never removed, not even with its order.

use axum::http::StatusCode;
use rusqlite::{Connection, OptionalExtension};
use serde::Serialize;
use uuid::Uuid;

use super::Books;
use crate::{domain::model::Set, refusal::Refusal};

pub const CREATE_TABLE: &str = "CREATE TABLE IF NOT EXISTS order_records (
    Position INTEGER PRIMARY KEY, Id TEXT NOT NULL, OrderId TEXT NOT NULL, Kind TEXT NOT NULL,
    UNIQUE (Id, Kind))";

pub struct Service {
    pub action: &'static str,
    /// The kind of record that it leaves.
    kind: &'static str,
    /// The kind of record that it makes up for, whose id it shares.
    reverses: Option<&'static str>,
    declined: &'static str,
}

pub const SERVICES: [Service; 6] = [
    service("TakePayment", "Payment", None, "The card was declined."),
    service("RefundPayment", "Refund", Some("Payment"), "The bank refused the refund."),
    service("NotifyCustomer", "Notification", None, "The customer's mailbox is full."),
    service("IssueInvoice", "Invoice", None, "The accounting period is closed."),
    service("CreditInvoice", "CreditNote", Some("Invoice"), "The credit note was not approved."),
    service("ShipOrder", "Shipment", None, "The carrier refused the parcel."),
];

const fn service(
    action: &'static str,
    kind: &'static str,
    reverses: Option<&'static str>,
    declined: &'static str,
) -> Service {
    Service { action, kind, reverses, declined }
}

#[derive(Serialize)]
#[serde(rename_all = "PascalCase")]
pub struct Record {
    pub id: String,
    pub order_id: String,
    pub kind: String,
}

impl Books {
    /// Stores a record once; asking again with the same id gives the same record.
    pub fn record(
        &mut self,
        service: &Service,
        order: Uuid,
        id: Uuid,
        decline: bool,
    ) -> Result<Record, Refusal> {
        let connection = self.database.connection();
        let record =
            Record { id: id.to_string(), order_id: order.to_string(), kind: service.kind.into() };
        match order_of(connection, &record.id, service.kind)? {
            Some(owner) if owner == record.order_id => return Ok(record),
            Some(_) => {
                let message = format!("The id {id} is used for another order; make a new one.");
                return Err(Refusal::new(StatusCode::CONFLICT, "IdInUse", message));
            }
            None => {}
        }
        if let Some(kind) = service.reverses {
            if order_of(connection, &record.id, kind)?.as_ref() != Some(&record.order_id) {
                let kind = kind.to_lowercase();
                return Err(Refusal::not_found(format!("The order {order} has no {kind} {id}.")));
            }
        } else if self.view(None).row((Set::Order, order)).is_none() {
            return Err(Refusal::no_row((Set::Order, order)));
        }
        if decline {
            return Err(Refusal::new(StatusCode::BAD_REQUEST, "Declined", service.declined));
        }
        let insert = "INSERT INTO order_records (Id, OrderId, Kind) VALUES (?, ?, ?)";
        connection.execute(insert, [&record.id, &record.order_id, &record.kind]).map_err(broken)?;
        Ok(record)
    }

    /// Oldest first.
    pub fn records(&self, order: Uuid) -> Result<Vec<Record>, Refusal> {
        let select =
            "SELECT Id, OrderId, Kind FROM order_records WHERE OrderId = ? ORDER BY Position";
        let mut select = self.database.connection().prepare(select).map_err(broken)?;
        let records = select.query_map([order.to_string()], |row| {
            Ok(Record { id: row.get(0)?, order_id: row.get(1)?, kind: row.get(2)? })
        });
        records.and_then(Iterator::collect).map_err(broken)
    }
}

fn order_of(connection: &Connection, id: &str, kind: &str) -> Result<Option<String>, Refusal> {
    let select = "SELECT OrderId FROM order_records WHERE Id = ? AND Kind = ?";
    connection.query_row(select, [id, kind], |row| row.get(0)).optional().map_err(broken)
}

fn broken(error: rusqlite::Error) -> Refusal {
    let message = format!("The order's records can't be used: {error}.");
    Refusal::new(StatusCode::INTERNAL_SERVER_ERROR, "Database", message)
}
