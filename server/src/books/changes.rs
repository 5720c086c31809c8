//! A draft's change queue. It holds which cells changed; their values are read when it is emptied.

use std::collections::{BTreeMap, BTreeSet};

use crate::domain::{aggregate::Difference, model::Kind, row::RowId};

#[derive(Clone)]
pub enum Change {
    Insert,
    Update(BTreeSet<&'static str>),
    Delete,
}

#[derive(Clone, Default)]
pub struct Changes(pub BTreeMap<RowId, Change>);

impl Changes {
    pub fn record(&mut self, differences: &[Difference]) {
        for difference in differences {
            match difference {
                Difference::Inserted(row) => drop(self.0.insert(row.id(), Change::Insert)),
                Difference::Deleted(row) => drop(self.0.insert(row.id(), Change::Delete)),
                Difference::Updated { old, new } => {
                    let differs = |name| old.get(name) != new.get(name);
                    // A quantity travels with its unit, and an amount with its currency.
                    let changed = new.set.fields().iter().filter(|field| {
                        differs(field.name)
                            || field.measured_by.is_some_and(differs)
                            || matches!(field.kind, Kind::Quantity(_, Some(unit)) if differs(unit))
                    });
                    self.touch(new.id(), changed.map(|field| field.name));
                }
            }
        }
    }

    pub fn touch(&mut self, row: RowId, fields: impl Iterator<Item = &'static str>) {
        for field in fields {
            let change = self.0.entry(row).or_insert_with(|| Change::Update(BTreeSet::new()));
            if let Change::Update(fields) = change {
                fields.insert(field);
            }
        }
    }
}
