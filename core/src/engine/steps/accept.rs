//! Records a write that the server took.

use std::rc::Rc;

use super::feed::{feed_of, is_heard};
use crate::{
    board::{place_all, place_on},
    engine::{context::Cx, parts::Parts},
    model::{
        edit::{Cell, Kind, Parcel, Purpose},
        prompt::UserPrompt,
        schema::FieldKind,
        shape::{Col, Depth},
        value::{Reference, Value},
    },
    protocol::Written,
    saves::Last,
    store::{Layer, Store},
};

/// With no draft, a page of more rows than this reloads only the rows around a write.
const SMALL_PAGE: usize = 500;

/// What a write did to its draft.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Effect {
    /// It may have found nothing to do, or its reply was lost.
    Uncertain,
    Made,
    /// It was made, and carried the record's version.
    Checked,
}

pub(super) fn accept(cx: &Cx, parcel: &Rc<Parcel>, written: Written, effect: Effect) {
    cx.update(|parts| take(cx, parts, parcel, written, effect));
}

pub(super) fn take(
    cx: &Cx,
    parts: &mut Parts,
    parcel: &Rc<Parcel>,
    written: Written,
    effect: Effect,
) {
    if parts.journal.attempt(parcel).is_none() {
        // It was discarded on its way, but it is saved.
        parts.store.note_saved_write(parcel.row, None);
        return parts.reload();
    }
    if parcel.saves() {
        return save(cx, parts, parcel, written, effect);
    }
    let dropped = objections(parcel, &written, &parts.store).first().map(|(col, _)| *col);
    let is_followed = dropped.is_some_and(|col| parcel.values.last().is_some_and(|it| it.0 != col));
    if is_followed && written.objection.is_some() {
        // The value that is missing may have been refused, or overwritten by a later one's rule.
        parts.journal.split();
        return parts.rebuild();
    }
    let is_replay = parts.journal.is_replaying();
    let is_whole = !is_replay
        && !parcel.shape.has_paged()
        && written.row.as_ref().is_some_and(|row| !row.lists.is_empty());
    let is_bare = written.row.is_none();
    land(parts, parcel, written, Layer::Draft);
    let (record, had_version) = (parts.store.aggregate(parcel.row), effect == Effect::Checked);
    let is_news = effect == Effect::Uncertain
        || parts.draft.open_mut().is_some_and(|open| open.note_write(record, had_version));
    if is_news
        || is_replay
        || !(is_heard(cx, parts) || (!is_bare && is_foreseen(cx, parts, parcel)))
    {
        let is_done =
            |row, shape: &_| is_whole && row == parcel.row && Rc::ptr_eq(shape, &parcel.shape);
        parts
            .stale
            .mark_roots(&parts.roots, &|row, shape| (!is_done(row, shape)).then_some(Depth::Whole));
    }
    expect_changes(cx, parts, parcel);
}

/// Whether the model says what else the write changes. If so, just that will be read again.
fn is_foreseen(cx: &Cx, parts: &mut Parts, parcel: &Parcel) -> bool {
    cx.effects().is_some_and(|follow| follow(parts, parcel))
}

/// The draft's rules may answer a write at once or later.
pub(super) fn expect_changes(cx: &Cx, parts: &mut Parts, parcel: &Parcel) {
    if feed_of(cx).is_some() {
        parts.feed.expect(parcel, parts.polls());
        parts.reload_calculated();
    }
    let delay = cx.wire().drafts().and_then(|drafts| drafts.follow_up_ms());
    if let Some(open) = parts.draft.open_mut() {
        open.plan_follow_up(delay.map(|ms| cx.platform().now().saturating_add(ms)));
    }
}

/// The values that the server objected to, keeping its last valid ones, each with its reasons.
fn objections(parcel: &Parcel, written: &Written, store: &Store) -> Vec<(Col, Vec<UserPrompt>)> {
    let kept = |col| written.row.as_ref().filter(|_| written.objected)?.cell(col);
    let dropped =
        parcel.values.iter().filter(|(col, value)| kept(*col).is_some_and(|it| !it.same(value)));
    let reasons = |(col, _): &(Col, Value)| {
        let field = parcel.shape.table.field(*col);
        let is_here = |it: &&UserPrompt| {
            it.is_error() && it.row == Some(parcel.row) && it.source_name == field.name
        };
        let unexplained =
            written.objection.clone().map(|it| place_on(it, parcel.row, Some(&field), store));
        (*col, written.prompts.iter().filter(is_here).cloned().chain(unexplained).collect())
    };
    dropped.map(reasons).collect()
}

fn land(
    Parts { journal, store, stale, board, .. }: &mut Parts,
    parcel: &Parcel,
    mut written: Written,
    layer: Layer,
) {
    let Parcel { row: id, shape, kind, .. } = parcel;
    if let Some(data) = written.row.as_ref().filter(|_| *kind == Kind::Create) {
        store.take_keys(*id, data);
    }
    written.prompts = place_all(written.prompts, store);
    let objections = objections(parcel, &written, store);
    let objections = |col| {
        objections
            .iter()
            .find(|(known, _)| *known == col)
            .map(|it| it.1.clone())
            .unwrap_or_default()
    };
    if parcel.purpose != Purpose::Replay {
        board.set_notices(Vec::new());
        for (cell, value) in parcel.cells().filter(|(cell, _)| objections(cell.1).is_empty()) {
            store.assume(cell, value, layer);
            // A bare reply leaves out the title, and the fields behind a reference.
            let leads_on =
                shape.members.iter().any(|it| it.col == cell.1 && it.navigation().is_some());
            let lacks = |reference: &Reference| reference.title.is_none() || leads_on;
            let is_left_out = written.row.as_ref().is_none_or(|row| row.cell(cell.1).is_none());
            if is_left_out && matches!(value, Value::Reference(it) if lacks(it)) {
                stale.mark(*id, shape, Depth::Row);
            }
        }
    }
    // In the middle of a replay, the screen is ahead of the draft.
    match written.row.filter(|_| !journal.is_replaying()) {
        Some(data) if *kind == Kind::Create => {
            store.apply_first(*id, shape, data, layer, parcel.values.is_empty())
        }
        Some(data) => store.apply_to(*id, shape, data, layer),
        None => {}
    }
    journal.land(&objections, store);
    journal.tidy(store);
    if !journal.is_replaying() {
        board.set_draft(written.prompts);
    }
}

fn save(cx: &Cx, parts: &mut Parts, parcel: &Parcel, written: Written, effect: Effect) {
    let Parcel { row: id, shape, .. } = parcel;
    let has_input =
        |cell: &Cell| parts.journal.is_edited(*cell) || parts.store.typed(*cell).is_some();
    let inputs = (0..shape.table.width()).map(|col| (*id, col as Col)).filter(has_input);
    let inputs: Vec<_> = inputs.map(|cell| (cell, parts.store.confirmed(cell).clone())).collect();
    let (etag, is_bare) = (written.etag.clone(), written.row.is_none());
    let is_known =
        parcel.kind == Kind::Create && written.row.as_ref().is_some_and(|row| !row.incomplete);
    land(parts, parcel, written, Layer::Saved);

    let Parts { journal, store, stale, roots, saves, conflicts, .. } = parts;
    // What the reply shows is the user's own doing. A row that was read instead may hold anybody's.
    for (cell, old) in inputs {
        let own = parcel.cells().find(|(written, _)| *written == cell).map(|(_, value)| value);
        let now = store.confirmed(cell);
        // A held edit would now land out of turn, so it still waits for the user's choice.
        if own.is_none() && conflicts.update(cell, now) {
            continue;
        }
        let base = match effect {
            Effect::Uncertain => own.or(is_known.then_some(&old)),
            _ => (is_known || own.is_some() || *now != old).then_some(now),
        };
        if let Some(base) = base.cloned() {
            if base.same(now)
                || (own.is_some() && !journal.is_edited(cell) && store.typed(cell).is_none())
            {
                store.take_as_saved(cell);
            }
            journal.rest_on(cell, base, store);
            conflicts.take(cell);
        }
    }
    if is_bare
        || etag.is_none()
        || shape.members.iter().any(|it| it.field.kind == FieldKind::Collection)
    {
        stale.mark(*id, shape, Depth::Whole);
    }
    if parcel.kind == Kind::Create && etag.is_none() {
        store.forget_read(*id);
    }
    store.note_saved_write(*id, etag);
    if parcel.kind == Kind::Unlink {
        store.bury(*id);
    } else if parcel.kind == Kind::Delete {
        let mut gone = store.reach(vec![*id]);
        gone.retain(|row| store.is_within(*row, *id));
        journal.drop_rows(&|row| gone.contains(&row), store);
        store.bury(*id);
        roots.lose_record(*id, None, store);
    } else if parcel.kind == Kind::Create && !journal.is_unsure(store) {
        saves.set_unknown(None);
    }
    saves.note(Last::Saved);
    let depth = if store.len() > SMALL_PAGE { Depth::Row } else { Depth::Whole };
    if effect == Effect::Uncertain || !is_foreseen(cx, parts, parcel) {
        parts.stale.mark_roots(&parts.roots, &|_, _| Some(depth));
    }
}
