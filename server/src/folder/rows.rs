//! Decides which rows a folder's sets have, and which refer to which. The same folder always gets
//! the same rows.

use std::collections::{BTreeMap, VecDeque};

use uuid::Uuid;

use super::{
    layout::SPARE_TITLE,
    samples::{self, Place},
};
use crate::domain::{
    aggregate::Aggregate,
    member::{Member, Role},
    model::{Field, Kind, Set},
    row::{Row, numbered_key},
    value::Value,
    view::Aggregates,
};

/// Its keys run from 101, as in the sales domain, so that one link opens an order on either.
const ORDERS: &str = "Crm_Sales_SalesOrders";
const KEYS_PER_SET: u32 = 100_000;
const ROOT_ROWS: u32 = 6;
/// Children may have children of their own kind, so their generations must be counted.
const GENERATIONS: u32 = 4;

/// A set whose rows belong to those of another, with its reference to them.
type Belonging = (Set, &'static Field);

#[derive(Clone, Copy)]
struct Planned {
    key: Uuid,
    place: Place,
    owner: Option<(&'static Field, Uuid)>,
}

struct Plan<'a> {
    sets: &'a [Set],
    belongings: Vec<Belonging>,
    rows: BTreeMap<Set, Vec<Planned>>,
}

pub fn generate(sets: &[Set]) -> Aggregates {
    let mut plan = Plan { sets, belongings: belongings(sets), rows: BTreeMap::new() };
    let is_child = |set: &&Set| plan.belongings.iter().any(|(child, _)| child == *set);
    let (children, roots): (Vec<_>, Vec<_>) = sets.iter().partition(is_child);
    // A child set is still empty by its turn only if its owners form a circle.
    for &set in roots.into_iter().chain(children) {
        if !plan.rows.contains_key(&set) {
            plan.add_families(set);
        }
    }
    let all = plan.rows.iter().flat_map(|(set, rows)| rows.iter().map(move |row| (*set, row)));
    let rows = all.map(|(set, planned)| plan.row(set, planned));
    rows.map(|row| (row.id(), Aggregate::from_iter([row]))).collect()
}

fn belongings(sets: &[Set]) -> Vec<Belonging> {
    let flagged = sets.iter().filter_map(|set| Some((*set, set.parent()?)));
    let listed = sets.iter().flat_map(|set| set.fields()).filter_map(|field| match field.kind {
        Kind::Children(child, back) => Some((child, child.field(back)?)),
        _ => None,
    });
    let mut all: Vec<_> = flagged.chain(listed).collect();
    all.sort_by_key(|(set, back)| (*set, back.name));
    all.dedup_by_key(|(set, back)| (*set, back.name));
    all
}

impl Plan<'_> {
    fn add_families(&mut self, root: Set) {
        let roots = (0..ROOT_ROWS).map(|position| (root, self.add(root, position, None), 1));
        let mut owners: VecDeque<_> = roots.collect();
        while let Some((set, key, generation)) = owners.pop_front() {
            let owns = |(_, back): &&Belonging| back.kind.target().is_some_and(|to| set.is_a(to));
            for (child, back) in self.belongings.iter().filter(owns).copied().collect::<Vec<_>>() {
                let count = match generation {
                    1 if child.field("LineNo").is_some() => 3,
                    1 => 2,
                    GENERATIONS => 0,
                    _ => 1,
                };
                for position in 0..count {
                    let key = self.add(child, position, Some((back, key)));
                    owners.push_back((child, key, generation + 1));
                }
            }
        }
    }

    fn add(&mut self, set: Set, position: u32, owner: Option<(&'static Field, Uuid)>) -> Uuid {
        let first = match (set, self.sets.binary_search(&set)) {
            (Set::Listed(table), Ok(at)) if table.name != ORDERS => {
                KEYS_PER_SET.wrapping_mul(at as u32 + 1)
            }
            _ => 100,
        };
        let rows = self.rows.entry(set).or_default();
        let number = rows.len() as u32;
        let key = numbered_key(first.wrapping_add(number + 1));
        rows.push(Planned { key, place: Place { number, position }, owner });
        key
    }

    fn row(&self, set: Set, planned: &Planned) -> Row {
        let mut row = Row::new((set, planned.key)).with("ObjectVersion", 1);
        let Set::Listed(table) = set else { return row };
        row.put(SPARE_TITLE.name, Value::Text(samples::name(table, planned.place)));
        for member in &table.layout().members {
            let value = match member.role {
                Role::Value | Role::Custom => samples::value(table, member, planned.place),
                Role::Navigation => {
                    self.reference(set, member, planned).map_or(Value::Null, Value::Guid)
                }
                _ => continue,
            };
            row.put(member.field.name, value);
        }
        row
    }

    fn reference(&self, set: Set, member: &Member, row: &Planned) -> Option<Uuid> {
        let field = member.field;
        let target = field.kind.target().filter(|_| field.kind.is_reference())?;
        let is_measure = set.fields().iter().any(|other| other.measured_by == Some(field.name));
        let number = match row.owner {
            Some((back, key)) if back.name == field.name || set.repeats_parent(field) => {
                return Some(key);
            }
            _ if set.is_a(target) => return (!field.optional).then_some(row.key),
            // One currency and one unit throughout, so that the figures on a page agree.
            _ if is_measure || field.name.ends_with("Currency") || field.name.ends_with("Unit") => {
                0
            }
            _ if field.optional && !member.facts.shown_by_default => return None,
            _ => row.place.number as usize,
        };
        let rows = self.rows.get(&target)?;
        rows.get(number.checked_rem(rows.len())?).map(|row| row.key)
    }
}
