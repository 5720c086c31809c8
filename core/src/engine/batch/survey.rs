//! Reads the records that hold edits, and sets the journal on top of what is saved.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{
    Batcher,
    census::Finding,
    fate::{self, Fate},
    messages,
    sent::{Doubted, Keys},
};
use crate::{
    conflict::SavedRows,
    draft::Life,
    engine::{
        context::Cx, fetch::find_record, parts::Parts, request::Via, steps::draft::edited_roots,
    },
    error::{Error, ErrorKind, Result},
    model::{
        change::RowData,
        edit::Op,
        prompt::RowId,
        shape::{Col, Depth, Shape},
        value::Value,
    },
    store::{Layer, Origin, Store},
};

/// A server may give each projection of a row its own ETag, so that two reads never agree.
const REREADS: usize = 3;

pub(super) struct Reading {
    records: Vec<(RowId, Rc<Shape>, RowData)>,
    unfound: Vec<RowId>,
}

pub(super) struct Survey {
    /// The rows that the saved data has.
    pub present: FxHashSet<RowId>,
    pub keys: Keys,
    pub print: u64,
    /// Of each change of the doubted batch, if there is one.
    pub fates: Vec<Fate>,
    /// Whether a row that this batch changed or removed has since gone, or has another ETag.
    pub has_moved: bool,
    /// New rows with no key, which a batch may have saved.
    pub unsure: Vec<RowId>,
}

fn is_nameless(row: RowId, store: &Store) -> bool {
    store.origin(row) == Origin::Doubted && store.key(row).is_none()
}

/// Whether someone saved between two reads of one row, by two graphs.
fn is_torn(reading: &Reading, Parts { journal, store, .. }: &Parts) -> bool {
    let saved = SavedRows::of(reading.records.iter().map(|it| &it.2), store);
    let differ = |one: &RowData, other: &RowData| {
        let is_changed = |(col, value): &(Col, Value)| {
            !one.table.field(*col).read_only && other.cell(*col).is_some_and(|it| !it.same(value))
        };
        one.etag.as_ref().zip(other.etag.as_ref()).is_some_and(|(one, other)| one != other)
            || one.cells.iter().any(is_changed)
    };
    journal.staged_rows().flat_map(|row| store.lineage(row)).any(|row| {
        let mut readings = saved.readings(row);
        readings.next().is_some_and(|first| readings.any(|later| differ(first, later)))
    })
}

/// It is cancelled if the edits are discarded meanwhile.
pub(super) async fn read(cx: &Cx, doubted: Option<&Doubted>) -> Result<Reading> {
    let mut reading = read_once(cx, doubted).await?;
    // Values from one moment must not vouch for the ETag of a later one.
    for _ in 0..REREADS {
        if !is_torn(&reading, &cx.parts()) {
            break;
        }
        reading = read_once(cx, doubted).await?;
    }
    Ok(reading)
}

async fn read_once(cx: &Cx, doubted: Option<&Doubted>) -> Result<Reading> {
    let (turn, mut records, mut unfound) = (cx.parts().draft.turn(), Vec::new(), Vec::new());
    let goes_on = || (cx.parts().draft.turn() == turn).then_some(()).ok_or_else(Error::cancelled);
    for (doubted, census) in
        doubted.iter().flat_map(|all| all.0.censuses.iter().map(move |it| (all, it)))
    {
        let shape = cx.parts().store.shape(census.row).cloned();
        let Some(shape) = shape.filter(|_| is_nameless(census.row, &cx.parts().store)) else {
            continue;
        };
        let is_taken = |key: &_| cx.parts().store.find(&shape.table, key).is_some();
        let mut finding = census.look(cx, &is_taken).await?;
        if let Finding::Made(key) = &finding {
            let record = find_record(cx, Via::Saved, &shape, key, Depth::Whole).await?;
            if !record.is_some_and(|it| fate::is_made(census.row, &it, doubted, &cx.parts().store))
            {
                finding = Finding::CannotTell;
            }
        }
        goes_on()?;
        match finding {
            Finding::Made(key) => cx.update(|parts| parts.store.set_key(census.row, Some(key))),
            Finding::NotMade => {}
            Finding::CannotTell => unfound.push(census.row),
        }
    }
    let roots = edited_roots(&cx.parts());
    let mut wanted: Vec<_> =
        roots.into_iter().map(|(root, key)| (root.row, root.shape, key)).collect();
    for is_first in [true, false] {
        for (row, shape, key) in std::mem::take(&mut wanted) {
            let data = find_record(cx, Via::Saved, &shape, &key, Depth::Whole).await?;
            records.extend(data.map(|data| (row, shape, data)));
        }
        if is_first {
            // A record behind a reference that is not saved yet comes with no root.
            let Parts { store, journal, roots, .. } = &*cx.parts();
            let (saved, mut seen) =
                (SavedRows::of(records.iter().map(|it| &it.2), store), roots.rows());
            for top in journal.staged_rows().filter_map(|row| store.lineage(row).last()) {
                if !saved.has(top) && !seen.contains(&top) {
                    seen.push(top);
                    wanted.extend(
                        store.shape(top).cloned().zip(store.key(top)).map(|it| (top, it.0, it.1)),
                    );
                }
            }
        }
    }
    goes_on().map(|()| Reading { records, unfound })
}

/// The rows with no key that may be among the saved ones.
fn unsure(parts: &Parts, saved: &SavedRows<'_>, traced: &[(RowId, Fate)]) -> Vec<RowId> {
    let Parts { journal, store, .. } = parts;
    // After a reload, nothing tells which of its values were sent or which siblings are new.
    let is_like = |row: RowId, sibling: &RowData| {
        sibling.cells.iter().any(|(col, value)| {
            journal.claim((row, *col)).is_some_and(|it| it.values.iter().any(|own| own.same(value)))
        })
    };
    let may_be_saved =
        |row: &RowId| match (traced.iter().find(|it| it.0 == *row), store.owner(*row)) {
            (Some((_, fate)), _) => *fate == Fate::Unclear,
            (None, Some(list)) => saved.list(list).iter().any(|sibling| is_like(*row, sibling)),
            (None, None) => true,
        };
    let staged = journal.staged(store).into_iter().filter(|(_, op)| **op == Op::Add);
    staged.map(|(row, _)| row).filter(|row| is_nameless(*row, store)).filter(may_be_saved).collect()
}

/// Shows what was read, and lists the conflicts with it.
pub(super) fn absorb(parts: &mut Parts, reading: Reading, doubted: Option<&Doubted>) -> Survey {
    let records: Vec<_> = reading.records.iter().map(|(.., data)| data).collect();
    if let Some(doubted) = doubted {
        fate::claim_rows(parts, doubted, &records);
    }
    let saved = SavedRows::of(records.iter().copied(), &parts.store);
    let sent = doubted.map(|(sent, _)| sent);
    let fates = sent.map_or(Vec::new(), |sent| fate::of_all(sent, &saved, &reading.unfound, parts));
    let changes = || sent.iter().flat_map(|sent| &sent.plan.changes);
    let has_moved = changes().filter(|it| parts.store.is_saved(it.parcel.row)).any(|change| {
        saved
            .readings(change.parcel.row)
            .next()
            .is_none_or(|row| row.etag.is_some() && row.etag != change.etag)
    });
    let traced: Vec<_> = changes().map(|it| it.parcel.row).zip(fates.iter().copied()).collect();
    let unsure = unsure(parts, &saved, &traced);

    let Parts { journal, store, conflicts, .. } = &mut *parts;
    for row in journal.rows().into_iter().filter(|row| saved.has(*row)) {
        journal.set_origin(row, Origin::Saved, store);
    }
    conflicts.find(&journal.staged_claims(store), &saved, store);
    let print = records.iter().fold(0_u64, |sum, record| sum.wrapping_add(record.fingerprint()));
    let mut keys = Keys::default();
    for record in records {
        record.walk(&mut |row| _ = keys.insert((row.table.id, row.key.clone())));
    }
    let present = journal.rows().into_iter().flat_map(|row| store.lineage(row));
    let present = present.filter(|row| saved.has(*row)).collect();
    drop(saved);
    for (row, shape, data) in reading.records {
        parts.take_read(row, &shape, data, Depth::Whole, Layer::Saved);
    }
    Survey { present, keys, print, fates, has_moved, unsure }
}

/// Tells the user of rows that may be saved already. Returns why the outcome is unknown.
pub(super) fn warn(parts: &mut Parts, unsure: &[RowId]) -> Error {
    let prompts: Vec<_> = unsure.iter().map(|row| messages::unsure(*row, &parts.store)).collect();
    parts.board.set_notices(prompts.clone());
    Error::new(ErrorKind::OutcomeUnknown, "a new record may have been saved already")
        .with_prompts(prompts)
}

/// Compares restored edits, or those of a page that was frozen, with what is saved now.
pub(super) async fn rebase(batcher: &Batcher, cx: &Cx) -> Result<()> {
    let doubted = batcher.doubted();
    let reading = read(cx, doubted.as_ref()).await?;
    cx.update(|parts| {
        if !matches!(parts.draft.life(), Life::Lost(_)) {
            return;
        }
        let Survey { unsure, .. } = absorb(parts, reading, doubted.as_ref());
        parts.journal.drop_needless_removals(&mut parts.store);
        if !unsure.is_empty() {
            let unknown = warn(parts, &unsure);
            parts.saves.set_unknown(Some(unknown));
        }
        parts.draft.rebased();
    });
    Ok(())
}
