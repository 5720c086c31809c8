//! Takes what a batch stored off the journal.

use rustc_hash::FxHashSet;

use super::{Batcher, fate, messages, sent::Sent};
use crate::{
    board::place_called,
    engine::{context::Cx, parts::Parts, steps::commit::read_back},
    http::Response,
    model::{
        edit::{Cell, Kind, Op, Parcel},
        prompt::RowId,
        schema::FieldKind,
        shape::Col,
        value::Value,
    },
    saves::Committed,
    store::{Layer, Origin},
};

/// Input made since the batch left rests on what that saved.
fn rest_on(Parts { journal, store, conflicts, .. }: &mut Parts, cell: Cell, saved: Value) {
    journal.rest_on(cell, saved, store);
    conflicts.take(cell);
}

fn promote(
    parts: &mut Parts,
    last: u32,
    stored: &[&Parcel],
    is_saved: &dyn Fn(RowId, &Op) -> bool,
) {
    let Parts { journal, store, roots, .. } = &mut *parts;
    for parcel in stored.iter().filter(|parcel| parcel.kind == Kind::Create) {
        store.set_origin(parcel.row, Origin::Saved);
    }
    for row in journal.promote(last, is_saved, store) {
        roots.lose_record(row, None, store);
    }
    store.promote();
    for (cell, value) in stored.iter().flat_map(|parcel| parcel.cells()) {
        rest_on(parts, cell, value.clone());
    }
}

/// Every change is stored. A blank row goes, unless it is a record or the user has begun on it since.
pub(super) fn all(batcher: &Batcher, parts: &mut Parts, sent: &Sent) {
    let (Parts { journal, store, .. }, last) = (&*parts, sent.plan.last);
    let is_begun = |row: &RowId| {
        journal.has_later(*row, last) || store.all_typed().iter().any(|(cell, _)| cell.0 == *row)
    };
    let is_apart =
        |row: &RowId| store.lineage(*row).last().is_some_and(|top| sent.plan.blank.contains(&top));
    let stays = |row: &RowId| is_apart(row) || store.reach(vec![*row]).iter().any(is_begun);
    let kept: FxHashSet<_> = sent.plan.blank.iter().copied().filter(stays).collect();
    promote(parts, last, &sent.parcels().collect::<Vec<_>>(), &|row, _| !kept.contains(&row));
    parts.board.clear();
    parts.conflicts.set_unsure(false);
    parts.saves.set_unknown(None);
    batcher.doubted.take();
    batcher.unguarded.take();
    batcher.removals.borrow_mut().clear();
}

/// Only these changes are stored.
pub(super) fn some(parts: &mut Parts, sent: &Sent, stored: &[&Parcel]) {
    let rows = |kinds: &[Kind]| -> Vec<_> {
        stored.iter().filter(|it| kinds.contains(&it.kind)).map(|it| it.row).collect()
    };
    let written: FxHashSet<_> = rows(&[Kind::Create, Kind::Update]).into_iter().collect();
    let (deleted, unlinked) = (rows(&[Kind::Delete]), rows(&[Kind::Unlink]));
    let is_gone = |row: &RowId| parts.store.lineage(*row).any(|row| deleted.contains(&row));
    let gone: FxHashSet<_> = parts.journal.rows().into_iter().filter(is_gone).collect();
    promote(parts, sent.plan.last, stored, &|row, op| match op {
        _ if gone.contains(&row) => true,
        Op::Unlink => unlinked.contains(&row),
        op => *op != Op::Remove && written.contains(&row),
    });
}

/// Takes the new records' keys from the replies of a batch that succeeded. Returns whether that
/// settles it; otherwise some of them have to be looked for.
pub(super) fn take_replies(
    batcher: &Batcher,
    cx: &Cx,
    parts: &mut Parts,
    sent: &Sent,
    replies: &[Response],
) -> bool {
    let mut made = Vec::new();
    for (carrier, reply) in sent.carriers.iter().zip(replies) {
        let parcel = &sent.plan.changes[carrier.change].parcel;
        let written =
            (parcel.kind == Kind::Create).then(|| cx.wire().read_written(&carrier.write, reply));
        let near = parts.store.owner(parcel.row).map(|(owner, _)| parts.store.key(owner));
        if let Some(mut data) =
            written.and_then(|written| written.ok()?.row).filter(|_| near != Some(None))
        {
            data.key = data
                .key
                .within(&near.flatten().unwrap_or(data.key.clone()), &parcel.shape.table.schema);
            // A read before a repeat has shown the saved row, and the user may have begun on that copy.
            let is_own = parts.store.find(&data.table, &data.key) == Some(parcel.row);
            if !(is_own || fate::is_untouched(&data, parts)) {
                continue;
            }
            parts.store.take_keys(parcel.row, &data);
            made.push((parcel, data));
        }
    }
    let said = sent.carriers.iter().zip(replies).flat_map(|(carrier, reply)| {
        let row = sent.plan.changes[carrier.change].parcel.row;
        place_called(
            cx.wire().read_called(&carrier.write, reply).unwrap_or_default(),
            "",
            row,
            &parts.store,
        )
    });
    parts.board.set_committed(said.collect());
    let has_nested = sent.carriers.iter().any(|carrier| !carrier.nested.is_empty());
    if has_nested || sent.creates().any(|parcel| parts.store.key(parcel.row).is_none()) {
        return false;
    }
    for (cell, value) in sent.parcels().flat_map(Parcel::cells) {
        parts.store.assume(cell, value, Layer::Saved);
    }
    all(batcher, parts, sent);
    // The defaults that a reply shows are nobody else's change.
    for (Parcel { row, shape, .. }, data) in made {
        let columns: Vec<Col> = data.cells.iter().map(|(col, _)| *col).collect();
        parts.store.apply_first(*row, shape, data, Layer::Saved, true);
        for cell in columns.into_iter().map(|col| (*row, col)) {
            rest_on(parts, cell, parts.store.confirmed(cell).clone());
        }
    }
    true
}

/// Shows what was saved. The user saw no rule run, so a value that one replaced is pointed out.
/// There is no `sent` if the user discarded it on its way.
pub(super) async fn finish(cx: &Cx, sent: Option<&Sent>) {
    let turn = cx.parts().draft.turn();
    read_back(cx).await;
    cx.update(|Parts { store, journal, board, saves, draft, .. }| {
        let mut prompts = board.take_committed();
        for parcel in sent
            .into_iter()
            .flat_map(Sent::parcels)
            .filter(|it| draft.is_active() && draft.turn() == turn && !store.is_hidden(it.row))
        {
            for (cell, entered) in parcel.cells().filter(|(cell, _)| !journal.is_edited(*cell)) {
                let (field, saved) = (parcel.shape.table.field(cell.1), store.confirmed(cell));
                if !saved.same(entered) && field.kind != FieldKind::Password {
                    prompts.push(messages::replaced(cell.0, &field, entered, saved, store));
                }
            }
        }
        board.set_notices(prompts.clone());
        saves.end_sending(Ok(Committed::new(prompts)));
    });
}
