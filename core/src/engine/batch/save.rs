//! Save, up to the batch's reply.

use std::rc::Rc;

use super::{
    Batcher, Repeats,
    census::Census,
    land, messages,
    plan::{self, Plan},
    requests::{Carrier, compose, nest},
    sent::{Keys, Sent},
    survey::{self, Reading},
};
use crate::{
    conflict::{Doubt, Footing},
    draft::Life,
    engine::{
        context::Cx,
        direct::new_guid,
        parts::Parts,
        request::{Via, ask},
    },
    error::{CommitError, Error, ErrorKind, Result},
    model::{edit::Kind, prompt::UserPrompt},
    protocol::batch::{self, Answer, Form},
    store::Origin,
};

/// Ends the Save before anything has left.
fn stop<T>(batcher: &Batcher, parts: &mut Parts, error: CommitError) -> Option<T> {
    batcher.unguarded.take();
    parts.saves.end_queued(Err(error));
    None
}

fn reject<T>(batcher: &Batcher, parts: &mut Parts, prompts: Vec<UserPrompt>) -> Option<T> {
    parts.board.set_notices(prompts.clone());
    stop(batcher, parts, CommitError::Rejected(prompts))
}

/// `None` unless Save is still asked for, and nothing on the page is in its way.
fn clear(batcher: &Batcher, parts: &mut Parts) -> Option<()> {
    parts.saves.is_queued().then_some(())?;
    if let Some(obstacle) = parts.obstacle() {
        return stop(batcher, parts, obstacle);
    }
    let omissions = plan::omissions(parts);
    if omissions.is_empty() { Some(()) } else { reject(batcher, parts, omissions) }
}

/// The plan for the journal up to `last`, and its requests. `None` if there are later edits, to
/// records that may not have been read.
fn prepare(
    batcher: &Batcher,
    cx: &Cx,
    parts: &mut Parts,
    reading: Reading,
    last: u32,
) -> Option<(Plan, Vec<Carrier>, Keys, u64)> {
    let survey = survey::absorb(parts, reading, batcher.doubted().as_ref());
    parts.saves.is_queued().then_some(())?;
    let spared = batcher.removals.borrow().spare(parts, &survey.present);
    if !spared.is_empty() {
        return reject(batcher, parts, spared);
    }
    (parts.journal.last_id() == last).then_some(())?;
    if !survey.unsure.is_empty() {
        // Once the user is told, the next Save is their answer.
        survey
            .unsure
            .iter()
            .for_each(|row| parts.journal.set_origin(*row, Origin::New, &mut parts.store));
        let unknown = survey::warn(parts, &survey.unsure);
        return stop(batcher, parts, CommitError::OutcomeUnknown(unknown));
    }
    if !parts.conflicts.open(&parts.store).is_empty() {
        parts.saves.set_unknown(None);
    }
    clear(batcher, parts)?;
    let plan = match plan::make(parts, &survey.present) {
        Ok(plan) => plan,
        Err(prompts) => return reject(batcher, parts, prompts),
    };
    let composed = compose(cx, parts, &plan.changes, &batcher.unguarded.borrow());
    let mut carriers = match composed {
        Ok(carriers) => carriers,
        Err((row, error)) => {
            let prompt = messages::at(row, UserPrompt::error(error.message()), &parts.store);
            return reject(batcher, parts, vec![prompt]);
        }
    };
    let manners = batcher.manners.get();
    if manners.may_nest && (manners.nests || carriers.len() > manners.limit) {
        carriers = nest(carriers);
    }
    let error = match carriers.first() {
        Some(first) if first.write.shape.table.schema.habits.no_batch => messages::no_batch(),
        _ if carriers.len() > manners.limit => messages::too_many(carriers.len(), manners.limit),
        _ => return Some((plan, carriers, survey.keys, survey.print)),
    };
    stop(batcher, parts, error.into())
}

fn seal(batcher: &Batcher, cx: &Cx, carriers: &[Carrier]) -> crate::http::Request {
    let (manners, id) = (batcher.manners.get(), new_guid(cx).to_string());
    let habits = carriers.first().map(|it| it.write.shape.table.schema.habits).unwrap_or_default();
    let mut requests: Vec<_> = carriers.iter().map(|carrier| carrier.request.clone()).collect();
    if habits.repeatable && batcher.repeats.get() == Repeats::Untried {
        batcher.repeats.set(Repeats::Honoured);
    }
    if batcher.repeats.get() != Repeats::Refused {
        requests.iter_mut().for_each(|it| batch::make_repeatable(it, &id, cx.platform().now()));
    }
    let form = manners.form.unwrap_or(if habits.json_batch { Form::Json } else { Form::Multipart });
    batch::envelope(&requests, form, manners.isolates, &id)
}

pub(super) async fn send(batcher: &Batcher, cx: &Cx, sent: &Sent) -> Answer {
    let reply = ask(cx, Via::Direct, sent.envelope.clone()).await;
    let writes: Vec<_> = sent.carriers.iter().map(|carrier| &carrier.write).collect();
    let (answer, repeats) = batch::read_answer(cx.wire(), reply, &writes);
    if repeats {
        batcher.repeats.set(Repeats::Honoured);
    }
    answer
}

pub(super) async fn save(batcher: &Batcher, cx: &Cx) -> Result<()> {
    let Some(last) = cx.update(|parts| clear(batcher, parts).map(|()| parts.journal.last_id()))
    else {
        return Ok(());
    };
    let doubted = batcher.doubted();
    let reading = survey::read(cx, doubted.as_ref()).await?;
    let standing =
        |parts: &Parts| (parts.journal.revision(), parts.draft.turn(), parts.saves.is_queued());
    let prepared = cx
        .update(|parts| prepare(batcher, cx, parts, reading, last).map(|it| (it, standing(parts))));
    let Some(((plan, carriers, known, print), before)) = prepared else { return Ok(()) };
    let mut censuses = Vec::new();
    for parcel in plan.changes.iter().map(|it| &it.parcel).filter(|it| it.kind == Kind::Create) {
        let is_untraceable = |parts: &Parts| {
            parts.store.owner(parcel.row).is_none() && parts.store.key(parcel.row).is_none()
        };
        if is_untraceable(&cx.parts()) {
            censuses.push(Census::take(cx, parcel).await?);
        }
    }
    let sent = Rc::new(Sent {
        envelope: seal(batcher, cx, &carriers),
        plan,
        carriers,
        known,
        print,
        censuses,
        is_spent: false.into(),
    });
    let leaves = cx.update(|parts| {
        if standing(parts) != before || parts.page.is_suspended() {
            return false;
        }
        sent.creates()
            .for_each(|it| parts.journal.set_origin(it.row, Origin::Doubted, &mut parts.store));
        parts.board.set_notices(Vec::new());
        parts.saves.send(sent.plan.last);
        parts.draft.set_sending(true);
        true
    });
    if !leaves {
        return Ok(());
    }
    let answer = if sent.carriers.is_empty() {
        Answer::Taken(Vec::new())
    } else {
        send(batcher, cx, &sent).await
    };
    let is_kept = matches!(cx.parts().draft.life(), Life::Sending);
    if cx.update(|parts| receive(batcher, cx, parts, &sent, answer))? {
        land::finish(cx, is_kept.then_some(&sent)).await;
    }
    Ok(())
}

/// Returns whether everything is saved. Otherwise the page is in doubt, unless the error says to try again.
fn receive(
    batcher: &Batcher,
    cx: &Cx,
    parts: &mut Parts,
    sent: &Rc<Sent>,
    answer: Answer,
) -> Result<bool> {
    let cause = match &answer {
        Answer::Taken(_) => Error::bad_reply("the server did not say which records it made"),
        Answer::Refused(refusal) => refusal.error.clone(),
        Answer::Lost(error) => error.clone(),
    };
    // Only Discard ends the workflow in the middle of its Save.
    if !matches!(parts.draft.life(), Life::Sending) {
        let outcome = match answer {
            Answer::Taken(_) => return Ok(true),
            Answer::Refused(_) => cause.into(),
            Answer::Lost(_) => CommitError::OutcomeUnknown(cause),
        };
        parts.saves.end_sending(Err(outcome));
        parts.saves.forget();
        parts.reload();
        return Ok(false);
    }
    parts.draft.set_sending(false);
    match &answer {
        Answer::Taken(replies) if land::take_replies(batcher, cx, parts, sent, replies) => {
            return Ok(true);
        }
        Answer::Refused(refusal)
            if refusal.is_outright
                && matches!(cause.kind(), ErrorKind::Busy | ErrorKind::Unauthorized) =>
        {
            // An earlier batch may have saved what this one did not.
            if batcher.doubted().is_none() {
                sent.creates()
                    .for_each(|it| parts.journal.set_origin(it.row, Origin::New, &mut parts.store));
            }
            parts.saves.requeue();
            return Err(cause);
        }
        _ => {}
    }
    batcher.doubted.replace(Some((sent.clone(), answer)));
    parts.conflicts.set_unsure(true);
    parts.draft.doubt(Doubt::new(Footing::empty(sent.plan.last), cause, false));
    Ok(false)
}
