//! Sees to it that a record has its draft before the first write to it leaves.

use std::rc::Rc;

use super::{
    Twins, discard,
    held::{Held, Stage, call},
    resume, ticket,
};
use crate::{
    engine::{
        context::Cx,
        fetch::{find_record, read_record},
        parts::Parts,
        request::{Via, carry},
        steps::draft::is_unanswered,
    },
    error::{Error, ErrorKind, Result},
    model::{
        change::RowData,
        marks::DraftState,
        prompt::{RowId, UserPrompt},
        shape::{Depth, Member, Shape},
    },
    odata::json::Body,
    protocol::entity,
    store::Store,
};

/// Returns whether the next write can leave now. If not, something else has been done.
pub(super) async fn prepare(twins: &Rc<Twins>, cx: &Cx) -> Result<bool> {
    let (record, shape, ticket) = {
        let parts = cx.parts();
        let (Some((row, false)), Some(ticket)) = (parts.journal.next_write(), ticket(&parts))
        else {
            return Ok(true);
        };
        let record = parts.store.aggregate(row);
        let Some(shape) = parts.store.shape(record) else { return Ok(true) };
        (record, shape.clone(), ticket)
    };
    let held = match twins.of(record) {
        Some(held) if held.is_in(&ticket) => held,
        Some(left) => {
            let (task, old) = (cx.clone(), left.clone());
            match twins.queue(cx, async move { discard::discard(&task, &old).await }).await {
                Err(error) if is_unanswered(&error) => return Err(error),
                Err(error) if error.leaves_doubt() => return Err(error.retried()),
                _ => twins.forget(&left),
            }
            return Ok(false);
        }
        None if shape.table.schema.draft_root().is_none() => {
            let set = &shape.table.schema.set;
            let error = Error::new(
                ErrorKind::Unsupported,
                format!(
                    "a row of {set} can only be edited through the document that has its draft"
                ),
            );
            cx.update(|parts| bar(parts, record, error));
            return Ok(false);
        }
        None => twins.hold(Held::new(record, &shape, ticket, &cx.parts().store)),
    };
    match held.stage() {
        _ if held.is_new() => return Ok(true),
        Stage::Asked => edit(twins, cx, &held).await?,
        Stage::Made => survey(cx, &held).await?,
        _ => return Ok(true),
    }
    Ok(false)
}

fn within(record: RowId) -> impl Fn(&Store, RowId) -> bool {
    move |store, row| store.aggregate(row) == record
}

fn bar(Parts { journal, store, .. }: &mut Parts, record: RowId, error: Error) {
    let prompt = UserPrompt::error(error.context("The changes can't be taken").message());
    let error = Error::new(ErrorKind::Refused, &prompt.text).with_prompts(vec![prompt]);
    journal.bar(&within(record), &error, store);
}

async fn edit(twins: &Rc<Twins>, cx: &Cx, held: &Rc<Held>) -> Result<()> {
    let (record, turn) = (held.record(), cx.parts().draft.turn());
    let preserves = !cx.parts().store.is_taken_over(record);
    let request = held.action(|it| &it.edit).zip(held.path(false)).map(|(action, path)| {
        let takes_it = action.parameters().any(|field| field.name == "PreserveChanges");
        let body = if takes_it {
            Body::default().with("PreserveChanges", preserves.to_string())
        } else {
            Body::default()
        };
        call(&path, &action.path, body.finish())
    });
    let (task, own) = (cx.clone(), held.clone());
    let made = twins.queue(cx, async move {
        let unnamed =
            || Error::new(ErrorKind::Unsupported, "the model names no action that edits a record");
        let reply = task.succeeded(carry(&task, request.ok_or_else(unnamed)?).await)?;
        own.learn(
            &entity::read_reply(&own.shape().keys(), &reply, own.key().as_ref())?,
            Stage::Made,
        );
        Ok(())
    });
    let Err(refusal) = made.await else {
        twins.misses.take();
        return Ok(());
    };
    if is_unanswered(&refusal)
        && (refusal.status() != Some(500) || cx.parts().health.may_pass(&refusal))
    {
        return Err(refusal);
    }
    if cx.parts().draft.turn() != turn {
        return Err(Error::cancelled());
    }
    // Services differ in how they refuse, so the record itself has to tell why.
    let key = held.key().ok_or_else(Error::cancelled)?;
    let active = find_record(cx, Via::Saved, held.shape(), &key, Depth::Whole).await?;
    let marks = active.as_ref().and_then(|active| active.marks.clone());
    if let Some(active) =
        active.filter(|_| marks.as_ref().is_some_and(|it| it.state == Some(DraftState::Own)))
        && let Some(found) = resume::find(cx, held.shape(), &key, Some(active)).await?
    {
        return cx.update(|parts| match parts.draft.turn() == turn {
            true => {
                parts.journal.readmit(&within(record), &mut parts.store);
                found.adopt(twins, parts, record);
                Ok(())
            }
            false => Err(Error::cancelled()),
        });
    }
    // The draft that was in the way, or whose reply was cut short, may have gone since.
    let is_free = marks.as_ref().is_some_and(|marks| marks.lock.is_none());
    let was_there =
        matches!(refusal.status(), Some(409 | 412 | 423)) || refusal.kind() == ErrorKind::BadReply;
    if is_free && was_there && twins.misses.get() < 2 {
        twins.misses.set(twins.misses.get() + 1);
        return Ok(());
    }
    twins.misses.take();
    twins.forget(held);
    cx.update(|parts| {
        let lock = marks.as_ref().and_then(|marks| marks.lock.as_ref());
        let cause = lock.map_or(refusal, |lock| Error::new(ErrorKind::Refused, lock.to_string()));
        parts.store.set_marks(record, marks);
        if parts.draft.turn() == turn {
            bar(parts, record, cause);
        }
    });
    Ok(())
}

/// Reads which draft it is, and the key of each row in it. The values wait for the user's edits.
async fn survey(cx: &Cx, held: &Held) -> Result<()> {
    let (key, record) = (held.key().ok_or_else(Error::cancelled)?, held.record());
    let mut shapes = vec![Rc::new(held.shape().keys())];
    if held.shape().table.schema.drafting.as_ref().is_some_and(|it| it.has_uuid) {
        let wide = cx.parts().journal.is_resumed(record).then(|| resume::widest(cx, held.shape()));
        let roots = cx
            .parts()
            .roots
            .loaded()
            .into_iter()
            .filter(|root| root.row == record)
            .map(|root| root.shape);
        let whole = roots.chain([held.shape().clone()]).chain(wide.flatten());
        shapes.clear();
        for shape in whole {
            shapes.extend((!shapes.iter().any(|known| Rc::ptr_eq(known, &shape))).then_some(shape));
        }
        shapes = shapes.iter().map(|shape| skeleton(shape)).collect();
    }
    let mut drafts = Vec::new();
    for shape in &shapes {
        drafts.push(read_record(cx, Via::Draft, shape, &key, Depth::Whole).await?);
    }
    cx.update(|Parts { journal, store, .. }| {
        for draft in &drafts {
            held.learn(draft, Stage::Ready);
            draft.walk(&mut |row: &RowData| {
                store
                    .find(&row.table, &row.key)
                    .into_iter()
                    .for_each(|id| store.set_marks(id, row.marks.clone()))
            });
        }
        journal.readmit(&within(record), store);
    });
    Ok(())
}

/// The keys of the shape's rows that have twins.
fn skeleton(shape: &Shape) -> Rc<Shape> {
    Rc::new(shape.with(|member| {
        match &member.target {
            None => shape
                .table
                .schema
                .key
                .contains(&member.field.name)
                .then(|| Member { declared: true, ..member.clone() }),
            Some(rows)
                if rows.table.schema.twinning().is_some()
                    && rows.table.schema.is_child()
                    && !member.field.is_parent =>
            {
                Some(Member { target: Some(skeleton(rows)), declared: true, ..member.clone() })
            }
            Some(_) => None,
        }
    }))
}
