//! Tells from the saved data what became of each change of a batch.

use rustc_hash::FxHashSet;

use super::{plan::Change, sent::Sent};
use crate::{
    conflict::SavedRows,
    engine::parts::Parts,
    model::{
        change::RowData,
        edit::{Kind, Parcel},
        prompt::RowId,
        shape::Col,
        value::Value,
    },
    store::{Origin, Store},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fate {
    Stored,
    NotStored,
    /// Others, or the server's rules, have left it neither as it was nor as it was sent.
    Unclear,
}

/// The rows that have come into a new row's list since the batch left, and are not known as its own.
fn strangers<'a>(
    row: RowId,
    sent: &Sent,
    saved: &SavedRows<'a>,
    store: &Store,
) -> Vec<&'a RowData> {
    let own: FxHashSet<_> = sent.creates().map(|parcel| parcel.row).collect();
    let is_stranger = |data: &&RowData| {
        !sent.known.contains(&(data.table.id, data.key.clone()))
            && store
                .find(&data.table, &data.key)
                .is_none_or(|id| store.is_saved(id) && !own.contains(&id))
    };
    store.owner(row).map_or(&[][..], |list| saved.list(list)).iter().filter(is_stranger).collect()
}

/// Whether the page can give up its own copy of the row.
fn is_untouched(data: &RowData, Parts { store, journal, .. }: &Parts) -> bool {
    store
        .find(&data.table, &data.key)
        .is_none_or(|id| !(journal.has_later(id, 0) || store.holds_input(id)))
}

/// How many of a new row's values a saved row has. A later field's rule may have replaced an earlier
/// value, but a row that lacks the last has none that counts.
fn likeness(parcel: &Parcel, row: &RowData) -> usize {
    let holds = |(col, value): &&(Col, Value)| row.cell(*col).is_some_and(|kept| kept.same(value));
    parcel.values.last().filter(holds).map_or(0, |_| parcel.values.iter().filter(holds).count())
}

/// Each new row's stranger, if every one has its own. Most servers list rows as they were made, so
/// they are paired in order unless another pairing fits better.
fn pair_all<'a>(parcels: &[&Parcel], strangers: &[&'a RowData]) -> Option<Vec<&'a RowData>> {
    let (mut free, mut rest) = (strangers.to_vec(), strangers.iter().copied());
    let best = |parcel: &&Parcel| {
        let at_least = |least| free.iter().position(|row| likeness(parcel, row) >= least);
        let at = (1..=parcel.values.len()).rev().find_map(at_least)?;
        Some(free.remove(at))
    };
    let next = |parcel: &&Parcel| rest.find(|row| likeness(parcel, row) > 0);
    let pairings: [Option<Vec<_>>; 2] =
        [parcels.iter().map(best).collect(), parcels.iter().map(next).collect()];
    let fit = |rows: &Vec<&RowData>| {
        parcels.iter().zip(rows).map(|(it, row)| likeness(it, row)).sum::<usize>()
    };
    pairings.into_iter().flatten().max_by_key(fit)
}

/// Gives the batch's new rows the keys of the strangers that are like them. `is_taken`: the server
/// said that it made them, so any stranger will do in the end.
pub(super) fn claim_rows(parts: &mut Parts, sent: &Sent, records: &[&RowData], is_taken: bool) {
    let depth = |store: &Store, row| store.lineage(row).count();
    let deepest = sent.creates().map(|it| depth(&parts.store, it.row)).max().unwrap_or(0);
    for level in 2..=deepest {
        let (saved, store) = (SavedRows::of(records.iter().copied(), &parts.store), &parts.store);
        let is_sought = |row| {
            let is_missing = store.origin(row) == Origin::Doubted && !saved.has(row);
            is_missing && depth(store, row) == level && (is_taken || store.key(row).is_none())
        };
        let (mut sought, mut claims) =
            (sent.creates().filter(|it| is_sought(it.row)).collect::<Vec<_>>(), Vec::new());
        while let Some(first) = sought.first().map(|parcel| parcel.row) {
            let mut free = strangers(first, sent, &saved, store);
            free.retain(|data| is_untouched(data, parts));
            let mut rows: Vec<_> =
                sought.extract_if(.., |it| store.owner(it.row) == store.owner(first)).collect();
            let paired = pair_all(&rows, &free).unwrap_or_default();
            let keys = paired.iter().map(|row| row.key.clone());
            claims.extend(rows.drain(..paired.len()).map(|parcel| parcel.row).zip(keys));
            // Otherwise the surest go first.
            let most = rows.iter().map(|parcel| parcel.values.len()).max().unwrap_or(0);
            for least in (usize::from(!is_taken)..=most).rev() {
                rows.retain(|parcel| {
                    let found = free.iter().position(|row| likeness(parcel, row) >= least);
                    claims.extend(found.map(|at| (parcel.row, free.remove(at).key.clone())));
                    found.is_none()
                });
            }
        }
        claims.into_iter().for_each(|(row, key)| parts.store.set_key(row, Some(key)));
    }
}

fn of_update(Change { parcel, old, etag }: &Change, saved: &SavedRows<'_>) -> Fate {
    let changed = parcel.cells().zip(old).filter(|((_, new), old)| !old.same(new));
    let (mut news, mut olds, mut ends_new) = (0, 0, false);
    for ((cell, new), old) in changed {
        let is = |value| saved.cell(cell).is_some_and(|now| now.same(value));
        (news, olds, ends_new) = (news + u32::from(is(new)), olds + u32::from(is(old)), is(new));
    }
    let is_same = etag.is_some() && saved.readings(parcel.row).any(|row| row.etag == *etag);
    match (news, olds) {
        (_, 0) if ends_new => Fate::Stored,
        (0, 1..) => Fate::NotStored,
        (0, _) if is_same => Fate::NotStored,
        _ => Fate::Unclear,
    }
}

/// `unfound` are the new records that a census could not tell of.
pub(super) fn of_all(
    sent: &Sent,
    saved: &SavedRows<'_>,
    unfound: &[RowId],
    parts: &Parts,
) -> Vec<Fate> {
    let store = &parts.store;
    let mut lists = FxHashSet::default();
    let mut crowded = FxHashSet::default();
    for row in sent.creates().map(|it| it.row).filter(|row| lists.insert(store.owner(*row))) {
        crowded.extend(store.owner(row).filter(|_| !strangers(row, sent, saved, store).is_empty()));
    }
    let fate = |change: &Change| {
        let row = change.parcel.row;
        let may_hide =
            store.key(row).is_none() && store.owner(row).is_some_and(|it| crowded.contains(&it));
        match (change.parcel.kind, saved.has(row)) {
            _ if store.shape(row).is_none() => Fate::Unclear,
            (Kind::Update, _) => of_update(change, saved),
            (Kind::Create, true) | (Kind::Delete | Kind::Unlink, false) => Fate::Stored,
            (Kind::Create, _) if may_hide || store.lineage(row).any(|it| unfound.contains(&it)) => {
                Fate::Unclear
            }
            _ => Fate::NotStored,
        }
    };
    sent.plan.changes.iter().map(fate).collect()
}
