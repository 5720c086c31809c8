//! Runs a change set, all or nothing.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::ETags;
use crate::{
    order::{BAD_NOTES, BAD_QUANTITY, Column, Id, Orders},
    server::{Call, Message, Server},
};

/// One request of a batch.
#[derive(Clone, Debug)]
pub struct Write {
    pub call: Call,
    pub etag: Option<String>,
    /// The earlier request that makes its order.
    pub owner: Option<usize>,
    /// The lines that a new order brings along.
    pub nested: Vec<Call>,
}

#[derive(Clone, Debug)]
pub struct Failure {
    pub request: usize,
    pub status: u16,
    pub target: Option<Column>,
    pub message: &'static str,
}

/// What a batch came to.
#[derive(Clone)]
pub struct Ran {
    /// The orders that it touched, and each request's row.
    pub outcome: Result<(Orders, Vec<Id>), Failure>,
    /// Every row that it made, in order.
    pub made: Vec<Id>,
    /// It had run before, and this is that time's answer.
    pub is_repeat: bool,
}

type Objection = (u16, Option<Column>, &'static str);

const STALE: Objection = (412, None, "The order was changed by someone else.");

impl Server {
    pub fn etag(&self, orders: &Orders, row: Id) -> Option<String> {
        let mut hasher = DefaultHasher::new();
        match self.setup.batch.etags {
            ETags::None => return None,
            ETags::OwnRow => orders.0[&row].cells.hash(&mut hasher),
            ETags::Shared | ETags::Moving => {
                self.version_of(orders.0[&row].order, None).hash(&mut hasher)
            }
        }
        Some(format!("{:x}", hasher.finish() as u32))
    }

    pub fn run_batch(&mut self, message: &Message) -> Ran {
        let id = message.repeat_id.clone().filter(|_| self.setup.batch.repeats);
        if let Some(ran) = id.as_ref().and_then(|id| self.repeatable.get(id)) {
            return Ran { is_repeat: true, ..ran.clone() };
        }
        let (mut orders, mut rows, mut made) = (self.saved().clone(), Vec::new(), Vec::new());
        let mut touched = Vec::new();
        let outcome = message.writes.iter().enumerate().try_for_each(|(request, write)| {
            let row = self
                .admit(message, write, &touched)
                .and_then(|()| {
                    let owner = write.owner.map(|at| rows[at]);
                    touched.extend(write.call.row().and_then(|row| orders.order_of(row)));
                    let row = self.run(&write.call, owner, &mut orders, &mut made)?;
                    for line in &write.nested {
                        self.run(line, Some(row), &mut orders, &mut made)
                            .map_err(|it| (it.0, None, it.2))?;
                    }
                    touched.extend(orders.order_of(row));
                    Ok(row)
                })
                .map_err(|(status, target, message)| Failure {
                    request,
                    status,
                    target,
                    message,
                })?;
            rows.push(row);
            Ok(())
        });
        if outcome.is_ok() {
            self.save(orders.only(&touched));
        }
        let outcome = outcome.map(|()| (self.saved().only(&touched), rows));
        let ran = Ran { outcome, made, is_repeat: false };
        self.repeatable.extend(id.map(|id| (id, ran.clone())));
        ran
    }

    /// `touched` are the orders that earlier requests wrote to.
    fn admit(&self, message: &Message, write: &Write, touched: &[Id]) -> Result<(), Objection> {
        if write.owner.is_some() && !self.setup.batch.refers_back {
            return Err((404, None, "There is no such segment."));
        }
        let Some(row) = write.call.row() else { return Ok(()) };
        let etag = write.etag.as_ref().expect("no silent overwrite: a write has no If-Match");
        let Some(order) = self.saved().order_of(row) else { return Ok(()) };
        let moves = self.setup.batch.etags == ETags::Moving;
        assert!(
            etag != "*" || moves || self.setup.batch.etags == ETags::None,
            "no silent overwrite: a row that has an ETag was written under `*`"
        );
        let is_current = match etag.as_str() {
            // No client can see a save between its last look and its batch.
            "*" => message.looked_at.get(&order) == Some(&self.version_of(order, None)),
            _ if moves && touched.contains(&order) => false,
            _ => self.etag(self.saved(), row).as_ref() == Some(etag),
        };
        is_current.then_some(()).ok_or(STALE)
    }

    fn run(
        &mut self,
        call: &Call,
        owner: Option<Id>,
        orders: &mut Orders,
        made: &mut Vec<Id>,
    ) -> Result<Id, Objection> {
        let row = match *call {
            Call::Create { key: Some(key), .. } if orders.has(key) => {
                return Err((409, None, "The key is taken."));
            }
            Call::Create { order, key, .. } => {
                assert_eq!(
                    key.is_some(),
                    self.setup.client_keys,
                    "order: the model says who makes keys"
                );
                let row = key.unwrap_or_else(|| self.new_id());
                orders.add(row, owner.or(order).unwrap_or(row));
                made.push(row);
                row
            }
            Call::Update { row, .. } if orders.has(row) => row,
            Call::Delete(row) if orders.has(row) => {
                orders.remove(row);
                row
            }
            _ => return Err((404, None, "There is no such row.")),
        };
        for &(column, value) in call.values() {
            if matches!(
                (column, value),
                (Column::Quantity, BAD_QUANTITY) | (Column::Notes, BAD_NOTES)
            ) {
                return Err((400, Some(column), "This value won't do."));
            }
            orders.set(row, column, value);
        }
        Ok(row)
    }
}
