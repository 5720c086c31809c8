//! Finds the draft that the user left, and makes it the page's.

use std::rc::Rc;

use super::{
    Twins,
    held::{Held, Stage, call},
    import, ticket,
};
use crate::{
    draft::Life,
    engine::{
        context::Cx,
        direct::new_guid,
        fetch::{find_record, read_key_rows, read_record},
        page::Saving,
        parts::Parts,
        request::{Via, carry},
    },
    error::{Error, ErrorKind, Result},
    journal::Edit,
    model::{
        change::RowData,
        edit::{Op, Purpose},
        marks::DraftState,
        prompt::RowId,
        shape::{Depth, Shape},
        value::Key,
    },
    odata::url,
    protocol::sap::keys,
    roots::Due,
    store::Layer,
};

/// The active record, if there is one, and its draft, through one shape.
struct Reading {
    shape: Rc<Shape>,
    active: Option<RowData>,
    draft: RowData,
}

/// The page's own reading comes first.
pub(super) struct Found(Vec<Reading>);

/// Every field that a user could have changed in the record's draft, on this page or another.
pub(super) fn widest(cx: &Cx, shape: &Shape) -> Option<Rc<Shape>> {
    cx.library().shape(&import::all_fields(cx.library().catalog(), &shape.table.schema)).ok()
}

/// The key that names the record's draft, if it may have one.
async fn draft_key(cx: &Cx, via: Via, shape: &Shape, key: &Key) -> Result<Option<Key>> {
    let schema = &shape.table.schema;
    if keys::uuid_in(key.as_literal()).is_some()
        || !schema.drafting.as_ref().is_some_and(|it| it.has_uuid)
    {
        return Ok(Some(keys::on_wire(schema, key.as_literal(), Some(""))));
    }
    let (shape, filter) = (shape.keys(), url::encode_query(&keys::draft_filter(schema, key)));
    let found = read_key_rows(cx, via, &shape, &format!("&$filter={filter}")).await?;
    let uuid = |draft: &RowData| draft.marks.as_ref().map(|marks| marks.uuid.clone());
    Ok(found
        .first()
        .and_then(uuid)
        .map(|uuid| keys::on_wire(schema, key.as_literal(), Some(&uuid))))
}

async fn read_draft(cx: &Cx, via: Via, shape: &Rc<Shape>, key: &Key) -> Result<Option<RowData>> {
    let draft = match find_record(cx, via, shape, key, Depth::Whole).await {
        Err(error) if matches!(error.status(), Some(403 | 409 | 423)) => None,
        read => read?,
    };
    Ok(draft
        .filter(|draft| draft.marks.as_ref().is_some_and(|it| it.state == Some(DraftState::Own))))
}

/// `active` is the record as it was just read through `shape`.
pub(super) async fn find(
    cx: &Cx,
    shape: &Rc<Shape>,
    key: &Key,
    active: Option<RowData>,
) -> Result<Option<Found>> {
    let Some(twin) = draft_key(cx, Via::Saved, shape, key).await? else { return Ok(None) };
    let Some(draft) = read_draft(cx, Via::Saved, shape, &twin).await? else { return Ok(None) };
    let (is_saved, mut readings) =
        (active.is_some(), vec![Reading { shape: shape.clone(), active, draft }]);
    let wide = async {
        let Some(shape) = widest(cx, shape) else { return Ok(None) };
        let active = if is_saved {
            find_record(cx, Via::Saved, &shape, key, Depth::Whole).await?
        } else {
            None
        };
        let draft = read_draft(cx, Via::Saved, &shape, &twin)
            .await?
            .filter(|_| active.is_some() == is_saved);
        Ok::<_, Error>(draft.map(|draft| Reading { shape, active, draft }))
    };
    match wide.await {
        // The page can do without the fields that it does not show.
        Err(error)
            if !(error.is_transient()
                || matches!(error.kind(), ErrorKind::Cancelled | ErrorKind::Unauthorized)) => {}
        wide => readings.extend(wide?),
    }
    let schema = &shape.table.schema;
    if let Some(action) = schema.draft_root().and_then(|root| root.resume.as_ref()) {
        // If the lock can't be had, the next write says so.
        drop(
            carry(cx, call(&url::entity_path(&schema.set, &twin), &action.path, "{}".into())).await,
        );
    }
    Ok(Some(Found(readings)))
}

/// Whether the record has a draft of the user's with no change in it, as a lost `Edit` leaves one.
/// The reads are part of discarding it, so they go on when the turn or the page ends.
pub(super) async fn is_untouched(cx: &Cx, held: &Held) -> Result<bool> {
    let (Some(key), shape) = (held.key(), widest(cx, held.shape()).unwrap_or(held.shape().clone()))
    else {
        return Ok(false);
    };
    let Some(twin) = draft_key(cx, Via::Direct, &shape, &key).await? else { return Ok(false) };
    let Some(draft) = read_draft(cx, Via::Direct, &shape, &twin).await? else { return Ok(false) };
    let active = find_record(cx, Via::Direct, &shape, &key, Depth::Whole).await?;
    let is_untouched = active.is_some_and(|active| import::is_copy(&draft, &active));
    if is_untouched {
        held.learn(&draft, Stage::Made);
    }
    Ok(is_untouched)
}

impl Found {
    /// Puts in the journal what the draft has changed. A transaction has to be open.
    pub fn adopt(mut self, twins: &Twins, parts: &mut Parts, record: RowId) {
        let (Some(ticket), Some(first)) = (ticket(parts), self.0.first()) else { return };
        let Parts { journal, store, draft, .. } = parts;
        let (shape, held) = (first.shape.clone(), Held::new(record, &first.shape, ticket, store));
        held.learn(&first.draft, Stage::Ready);
        let is_copy = self
            .0
            .iter()
            .all(|it| it.active.as_ref().is_some_and(|active| import::is_copy(&it.draft, active)));
        // The page's own `Edit` made it, and only the answer was lost.
        let is_own_doing = is_copy && twins.of(record).is_some();
        twins.hold(held);
        for Reading { shape, active, .. } in &mut self.0 {
            active
                .take()
                .into_iter()
                .for_each(|active| store.apply_to(record, shape, active, Layer::Saved));
        }
        for Reading { shape, draft, .. } in &self.0 {
            journal.adopt(import::changes(journal, store, record, shape, draft), store);
        }
        if !is_own_doing {
            journal.adopt(
                vec![Edit { row: record, shape, op: Op::Call(Rc::default()), base: None }],
                store,
            );
        }
        for Reading { shape, draft, .. } in self.0.into_iter().rev() {
            store.apply_to(record, &shape, draft, Layer::Draft);
        }
        store.take_incomplete();
        draft.open_mut().into_iter().for_each(|open| open.note_departure(Purpose::Stage));
    }
}

/// Ends a load with the user's draft, if there is one. Otherwise it gives `read` back.
pub(super) async fn open(
    twins: &Twins,
    cx: &Cx,
    due: &Due,
    read: Result<RowData>,
) -> Result<Option<Result<RowData>>> {
    let (Due { id, turn, key, shape }, draft_turn) = (due, cx.parts().draft.turn());
    let stages = cx.parts().page.saving() == Saving::Auto || cx.parts().draft.is_active();
    let is_left = match &read {
        Ok(data) => {
            data.marks.as_ref().is_some_and(|it| !it.is_draft && it.state == Some(DraftState::Own))
        }
        Err(error) => error.kind() == ErrorKind::NotFound,
    };
    if !(stages && is_left && shape.table.schema.draft_root().is_some()) {
        return Ok(Some(read));
    }
    let (key, missing) = (key.canonical(&shape.table.schema)?, read.as_ref().err().cloned());
    let print = read.as_ref().ok().map(RowData::fingerprint);
    let active = match read {
        // Only the whole of both can tell what the draft has changed.
        Ok(_) if shape.has_paged() => {
            find_record(cx, Via::Saved, shape, &key, Depth::Whole).await?
        }
        read => read.ok(),
    };
    let found = match (find(cx, shape, &key, active).await, missing) {
        (Ok(Some(found)), _) => found,
        (Ok(None), Some(missing)) => return Ok(Some(Err(missing))),
        // It went in the meantime, or the service will not show it.
        (Ok(None), None) => {
            let read = read_record(cx, Via::Saved, shape, &key, Depth::Whole);
            return Ok(Some(read.await));
        }
        (Err(error), _) => return Ok(Some(Err(error))),
    };
    let ticket = new_guid(cx).to_string();
    cx.update(|parts| {
        let can_open = matches!(parts.draft.life(), Life::Idle | Life::Absent(_) | Life::Open(_));
        if !(can_open && parts.draft.turn() == draft_turn && parts.roots.is_at(*id, *turn)) {
            return;
        }
        parts.draft.activate(None);
        if parts.draft.open().is_none() {
            parts.draft.begin();
            parts.draft.begun(Some(ticket));
        }
        let key = found
            .0
            .first()
            .map_or(key, |first| first.active.as_ref().unwrap_or(&first.draft).key.clone());
        let Parts { journal, store, .. } = &mut *parts;
        let record = match store.find(&shape.table, &key) {
            Some(known) if print.is_some() => known,
            _ => store.insert(shape, print.map(|_| key.clone())),
        };
        if print.is_none() {
            store.set_key(record, Some(key));
            journal.adopt(
                vec![Edit { row: record, shape: shape.clone(), op: Op::Add, base: None }],
                store,
            );
        }
        parts.roots.end_load(*id, Ok((record, print)), &mut parts.store);
        found.adopt(twins, parts, record);
    });
    Ok(None)
}
