//! Brings a database file of format version 1 up to version 2.

use rusqlite::Transaction;

use crate::domain::{lists, value::Value};

const NEW_COLUMNS: &str = "
    ALTER TABLE orders ADD COLUMN State TEXT;
    ALTER TABLE orders ADD COLUMN UserStatus TEXT;
    ALTER TABLE orders ADD COLUMN Priority TEXT;
    ALTER TABLE orders ADD COLUMN PurchaseOrderNo TEXT;
    ALTER TABLE order_lines ADD COLUMN QuantityUnit TEXT;
    ALTER TABLE customers ADD COLUMN Number TEXT;
    ALTER TABLE customers ADD COLUMN Party TEXT;
    UPDATE orders SET State = 'New';
    UPDATE customers SET
        Party = json_object('EN', coalesce(Name, '')),
        Number = printf('C-%04d', numbered.position)
    FROM (SELECT Id, row_number() OVER (ORDER BY Id) AS position FROM customers) AS numbered
    WHERE numbered.Id = customers.Id;";

pub fn to_version_2(transaction: &Transaction) -> rusqlite::Result<()> {
    transaction.execute_batch(NEW_COLUMNS)?;
    let mut select = transaction.prepare("SELECT DISTINCT Unit FROM order_lines")?;
    let codes: Vec<Option<String>> =
        select.query_map([], |row| row.get(0))?.collect::<Result<_, _>>()?;
    for code in codes.into_iter().flatten() {
        let unit = lists::unit(&Value::Text(code.clone())).guid().map(|key| key.to_string());
        let update = "UPDATE order_lines SET QuantityUnit = ? WHERE Unit = ?";
        transaction.execute(update, (unit, code))?;
    }
    Ok(())
}
