//! Tells from the saved data what became of each change of a batch.

use rustc_hash::FxHashSet;

use super::{
    plan::Change,
    sent::{Doubted, Sent},
};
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
    protocol::batch::Answer,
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
pub(super) fn is_untouched(data: &RowData, Parts { store, journal, .. }: &Parts) -> bool {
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

/// The strangers that the new rows are likely to be. Most servers list rows as they were made, so they
/// are paired in order unless another pairing fits better.
fn pair<'a>(parcels: &[&Parcel], strangers: &[&'a RowData]) -> Vec<Option<&'a RowData>> {
    let (mut surest, mut free) = (vec![None; parcels.len()], strangers.to_vec());
    for least in (0..=parcels.iter().map(|it| it.values.len()).max().unwrap_or(0)).rev() {
        for (parcel, row) in parcels.iter().zip(&mut surest).filter(|(_, row)| row.is_none()) {
            *row =
                free.iter().position(|it| likeness(parcel, it) >= least).map(|at| free.remove(at));
        }
    }
    let mut rest = strangers.iter().copied();
    let in_order: Vec<_> = match parcels.len() == strangers.len() {
        true => rest.map(Some).collect(),
        false => parcels.iter().map(|it| rest.find(|row| likeness(it, row) > 0)).collect(),
    };
    let fit = |rows: &[Option<&RowData>]| {
        let fits = parcels.iter().zip(rows).filter_map(|(it, row)| Some(1 + likeness(it, (*row)?)));
        fits.sum::<usize>()
    };
    if fit(&in_order) >= fit(&surest) { in_order } else { surest }
}

/// Gives the batch's new rows the keys of their strangers. Unless the server said that it made them, a
/// stranger has to have every value, or it may as well be someone else's.
pub(super) fn claim_rows(parts: &mut Parts, (sent, answer): &Doubted, records: &[&RowData]) {
    let is_taken = matches!(answer, Answer::Taken(_));
    let made = || {
        let changes = sent.parcels().enumerate().filter(|(at, _)| sent.may_have_run(*at, answer));
        changes.map(|(_, parcel)| parcel).filter(|parcel| parcel.kind == Kind::Create)
    };
    let depth = |store: &Store, row| store.lineage(row).count();
    for level in 2..=made().map(|it| depth(&parts.store, it.row)).max().unwrap_or(0) {
        let (saved, store) = (SavedRows::of(records.iter().copied(), &parts.store), &parts.store);
        let is_sought = |row| {
            let is_missing = store.origin(row) == Origin::Doubted && !saved.has(row);
            is_missing && depth(store, row) == level && (is_taken || store.key(row).is_none())
        };
        let (mut sought, mut claims) =
            (made().filter(|it| is_sought(it.row)).collect::<Vec<_>>(), Vec::new());
        while let Some(first) = sought.first().map(|parcel| parcel.row) {
            let mut free = strangers(first, sent, &saved, store);
            free.retain(|data| is_untouched(data, parts));
            let rows: Vec<_> =
                sought.extract_if(.., |it| store.owner(it.row) == store.owner(first)).collect();
            for (parcel, row) in rows.iter().zip(pair(&rows, &free)) {
                let row = row.filter(|row| is_taken || is_alike(parcel, row));
                claims.extend(row.map(|row| (parcel.row, row.key.clone())));
            }
        }
        claims.into_iter().for_each(|(row, key)| parts.store.set_key(row, Some(key)));
    }
}

fn is_alike(parcel: &Parcel, row: &RowData) -> bool {
    likeness(parcel, row) == parcel.values.len()
}

/// Whether a record that a census found has the values of a new one, and after a lost reply its rows.
pub(super) fn is_made(
    row: RowId,
    record: &RowData,
    (sent, answer): &Doubted,
    store: &Store,
) -> bool {
    let has_like = |parcel: &Parcel| {
        let mut is_found = false;
        record.walk(&mut |it| {
            is_found |= it.table.id == parcel.shape.table.id && is_alike(parcel, it)
        });
        is_found
    };
    let is_needed = |parcel: &&Parcel| match answer {
        Answer::Taken(_) => false,
        Answer::Refused(_) => parcel.row == row,
        Answer::Lost(_) => store.is_within(parcel.row, row),
    };
    sent.creates().filter(is_needed).all(has_like)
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
