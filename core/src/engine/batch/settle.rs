//! Reads what a batch did, after any reply but a plain success, and ends the Save accordingly.

use super::{
    Batcher, Repeats,
    fate::Fate,
    land, messages, save,
    sent::Sent,
    survey::{self, Survey},
};
use crate::{
    draft::Life,
    engine::{context::Cx, parts::Parts},
    error::{CommitError, Error, ErrorKind, Result},
    model::{
        edit::{Kind, Parcel},
        prompt::UserPrompt,
    },
    protocol::batch::{Answer, Form, Refusal},
    store::Origin,
};

enum End {
    Saved,
    Unsaved(CommitError),
    /// The Save starts over, after a back-off for this error if there is one.
    Again(Option<Error>),
    /// The very same batch goes again, and the service runs it at most once.
    Repeat,
}

pub(super) async fn settle(batcher: &Batcher, cx: &Cx) -> Result<()> {
    let Some(doubted) = batcher.doubted() else { return Ok(()) };
    let (sent, answer) = &doubted;
    let reading = survey::read(cx, Some(&doubted)).await?;
    let is_open = |parts: &Parts| matches!(parts.draft.life(), Life::InDoubt { .. });
    let end = cx.update(|parts| {
        let survey = survey::absorb(parts, reading, Some(&doubted));
        let end = match answer {
            _ if survey.fates.iter().all(|fate| *fate == Fate::Stored) => End::Saved,
            Answer::Taken(_) => taken(parts, sent, &survey),
            Answer::Refused(refusal) => refused(batcher, parts, sent, refusal, survey),
            Answer::Lost(cause) => lost(batcher, parts, sent, cause, survey),
        };
        conclude(batcher, parts, sent, &end);
        end
    });
    match end {
        End::Saved => land::finish(cx, Some(sent)).await,
        End::Again(Some(error)) => return Err(error),
        End::Repeat => match save::send(batcher, cx, sent).await {
            Answer::Lost(error) if error.is_transient() => return Err(error),
            Answer::Refused(Refusal { error, .. }) if is_turned_away(&error) => return Err(error),
            answer => {
                let is_saved = cx.update(|parts| {
                    // An answer that is lost for good is not asked for again.
                    let is_lost = matches!(
                        answer,
                        Answer::Lost(_) | Answer::Refused(Refusal { is_outright: true, .. })
                    );
                    if is_lost {
                        sent.is_spent.set(true);
                    } else {
                        batcher.doubted.replace(Some((sent.clone(), answer.clone())));
                    }
                    let Answer::Taken(replies) = &answer else { return false };
                    is_open(parts)
                        && land::take_replies(batcher, cx, parts, sent, replies)
                        && parts.draft.settle().is_some()
                });
                if is_saved {
                    land::finish(cx, Some(sent)).await;
                }
            }
        },
        _ => {}
    }
    Ok(())
}

fn is_turned_away(error: &Error) -> bool {
    matches!(error.kind(), ErrorKind::Busy | ErrorKind::Unauthorized)
}

fn conclude(batcher: &Batcher, parts: &mut Parts, sent: &Sent, end: &End) {
    if matches!(end, End::Repeat) {
        return;
    }
    parts.draft.settle();
    if !matches!(end, End::Unsaved(CommitError::OutcomeUnknown(_))) {
        parts.conflicts.set_unsure(false);
        parts.saves.set_unknown(None);
    }
    match end {
        End::Saved => land::all(batcher, parts, sent),
        End::Unsaved(error) => {
            batcher.unguarded.take();
            // A Save that was asked for meanwhile must not leave before the user has heard of this.
            if matches!(error, CommitError::OutcomeUnknown(_)) {
                parts.saves.end_queued(Err(error.clone()));
            }
            parts.saves.end_sending(Err(error.clone()));
        }
        _ => parts.saves.requeue(),
    }
}

/// The new rows that are surely not saved are the user's alone again.
fn release(
    batcher: &Batcher,
    parts: &mut Parts,
    sent: &Sent,
    may_be_saved: &dyn Fn(usize) -> bool,
) {
    let mut is_settled = true;
    for (at, parcel) in sent.parcels().enumerate().filter(|(_, it)| it.kind == Kind::Create) {
        if may_be_saved(at) && !parts.store.is_saved(parcel.row) {
            is_settled = false;
        } else {
            parts.journal.set_origin(parcel.row, Origin::New, &mut parts.store);
        }
    }
    batcher.doubted.borrow_mut().take_if(|_| is_settled);
}

fn unknown(parts: &mut Parts, cause: &Error, survey: Survey) -> End {
    survey::warn(parts, &survey.unsure);
    End::Unsaved(CommitError::OutcomeUnknown(cause.clone()))
}

fn reject(parts: &mut Parts, prompts: Vec<UserPrompt>, stored: Option<UserPrompt>) -> End {
    parts.board.set_notices(prompts.clone());
    End::Unsaved(CommitError::Rejected(prompts.into_iter().chain(stored).collect()))
}

/// The server said that it took every request, and yet a new row is not to be found.
fn taken(parts: &mut Parts, sent: &Sent, survey: &Survey) -> End {
    let is_missing = |(at, parcel): &(usize, &Parcel)| {
        let has_own_key = !sent.is_nested(*at) && parts.store.key(parcel.row).is_some();
        parcel.kind == Kind::Create && survey.fates[*at] != Fate::Stored && !has_own_key
    };
    let (missing, stored): (Vec<_>, Vec<_>) = sent.parcels().enumerate().partition(is_missing);
    if missing.is_empty() {
        return End::Saved;
    }
    let stored: Vec<_> = stored.into_iter().map(|(_, parcel)| parcel).collect();
    land::some(parts, sent, &stored);
    if missing.iter().any(|(at, _)| !sent.is_nested(*at)) {
        let rows: Vec<_> = missing.iter().map(|(_, parcel)| parcel.row).collect();
        return End::Unsaved(CommitError::OutcomeUnknown(survey::warn(parts, &rows)));
    }
    let left_out = |(_, parcel): (usize, &Parcel)| {
        parts.journal.set_origin(parcel.row, Origin::New, &mut parts.store);
        messages::left_out(parcel.row, &parts.store)
    };
    let prompts = missing.into_iter().map(left_out).collect();
    reject(parts, prompts, None)
}

fn lost(batcher: &Batcher, parts: &mut Parts, sent: &Sent, cause: &Error, survey: Survey) -> End {
    let fates = &survey.fates;
    // Requests run in order, so a record that only this batch can have made speaks for those before it.
    let is_proof =
        |(parcel, fate): (&Parcel, &Fate)| parcel.kind == Kind::Create && *fate == Fate::Stored;
    let proven =
        sent.parcels().zip(fates).map(is_proof).collect::<Vec<_>>().iter().rposition(|it| *it);
    let is_stored = |(at, parcel): (usize, &Parcel)| {
        fates[at] == Fate::Stored || (Some(at) < proven && parcel.kind != Kind::Create)
    };
    if sent.parcels().enumerate().all(is_stored) {
        return End::Saved;
    }
    // If the first never arrived, the second must not overwrite what someone has saved since.
    // A row that the user has removed meanwhile shows no conflict, though it may have one.
    let may_clash = |(parcel, fate): (&Parcel, &Fate)| {
        parcel.kind == Kind::Update && *fate == Fate::Unclear && parts.store.is_hidden(parcel.row)
    };
    let is_guarded = sent.carriers.iter().all(|it| it.request.header("If-Match") != Some("*"))
        || (parts.conflicts.open(&parts.store).is_empty()
            && !sent.parcels().zip(fates).any(may_clash));
    let may_repeat =
        batcher.repeats.get() == Repeats::Honoured && !sent.is_spent.get() && is_guarded;
    // The server may still be at work behind a connection that broke.
    if may_repeat && (cause.kind() == ErrorKind::Network || cause.status() == Some(502)) {
        return End::Repeat;
    }
    let first_unsaved = fates.iter().position(|fate| *fate == Fate::NotStored);
    if let Some(first) =
        first_unsaved.filter(|_| !(fates.contains(&Fate::Stored) || cause.may_still_run()))
    {
        release(batcher, parts, sent, &|at| at < first);
        return match cause.prompts() {
            [] => End::Unsaved(cause.clone().into()),
            prompts => reject(parts, crate::board::place_all(prompts.to_vec(), &parts.store), None),
        };
    }
    if may_repeat { End::Repeat } else { unknown(parts, cause, survey) }
}

fn refused(
    batcher: &Batcher,
    parts: &mut Parts,
    sent: &Sent,
    refusal: &Refusal,
    survey: Survey,
) -> End {
    let Refusal { error, culprit, .. } = refusal;
    let is_race = matches!(error.kind(), ErrorKind::Conflict | ErrorKind::NotFound);
    let failed = culprit.and_then(|request| sent.change_of(request));
    let has_run = |at: usize| failed.is_none_or(|failed| at < failed) || sent.is_nested(at);
    let is_stored = |(at, parcel): &(usize, &Parcel)| {
        survey.fates[*at] == Fate::Stored && (has_run(*at) || parcel.kind == Kind::Create)
    };
    let stored: Vec<_> = sent.parcels().enumerate().filter(is_stored).map(|it| it.1).collect();
    // Someone else's removal looks the same as the user's.
    let is_partial =
        stored.iter().any(|parcel| !((is_race || refusal.is_outright) && parcel.kind.removes()));
    let notice = is_partial.then(|| messages::partly_saved(&stored, &parts.store));
    if let Some(notice) = &notice {
        batcher.learn(|manners| manners.rolls_back = false);
        land::some(parts, sent, &stored);
        parts.board.add_loss(notice.text().into());
    }
    // The server may have altered a value, or stored one of a row's two requests.
    let is_unclear = |(at, parcel): &(usize, &Parcel)| {
        let has_begun = has_run(*at) || failed == Some(*at);
        survey.fates[*at] == Fate::Unclear && parcel.kind == Kind::Update && has_begun
    };
    let unclear: Vec<_> = sent.parcels().enumerate().filter(is_unclear).map(|it| it.1).collect();
    if !(unclear.is_empty() || is_race || refusal.is_outright) {
        parts.board.add_loss(messages::maybe_stored(&unclear, &parts.store));
    }
    let is_trusted = |at: usize| {
        let is_record = parts
            .store
            .lineage(sent.plan.changes[at].parcel.row)
            .all(|it| !parts.store.is_saved(it));
        is_record && batcher.manners.get().rolls_back
    };
    let doubtful: Vec<_> = (0..survey.fates.len())
        .map(|at| survey.fates[at] == Fate::Unclear && has_run(at) && !is_trusted(at))
        .collect();
    release(batcher, parts, sent, &|at| doubtful[at]);
    if is_turned_away(error) {
        return End::Again(Some(error.clone()));
    }
    let is_stale = error.status() == Some(412);
    let is_same = survey.print == sent.print;
    let has_no_etags = sent.plan.changes.iter().all(|change| change.etag.is_none());
    // With every row still there, it was `*` that the server did not understand.
    let drops_star = is_stale && is_same && has_no_etags && parts.health.takes_any_etag();
    if drops_star {
        parts.health.stop_sending_any_etag();
    }
    let has_moved = survey.has_moved || (is_stale && has_no_etags && !is_same);
    if (is_race && has_moved) || drops_star || adapt(batcher, sent, refusal) {
        let busy =
            || Error::new(ErrorKind::Conflict, "others keep changing this record; save again");
        return if parts.saves.count_rebase() {
            End::Unsaved(busy().into())
        } else {
            End::Again(None)
        };
    }
    if refusal.is_outright
        && (error.prompts().is_empty() || matches!(error.status(), Some(404 | 405)))
    {
        return End::Unsaved(
            error.clone().context("the service refused the $batch request").into(),
        );
    }
    if is_misread(sent, refusal) && error.message().contains('$') {
        return End::Unsaved(messages::needs_two_saves().context(error.message()).into());
    }
    if let Some(parcel) =
        failed.map(|at| &sent.plan.changes[at].parcel).filter(|it| it.kind.removes())
    {
        parts.journal.spare(parcel.row, &mut parts.store);
    }
    let prompts = messages::of_refusal(sent, refusal, &parts.store);
    reject(parts, prompts, notice)
}

/// Whether the service did not understand `$1/Lines`.
fn is_misread(sent: &Sent, Refusal { error, culprit, .. }: &Refusal) -> bool {
    let mut suspects =
        sent.carriers.iter().enumerate().filter(|(at, _)| culprit.is_none_or(|it| it == *at));
    suspects.any(|(_, carrier)| {
        let names_it =
            carrier.request.url().split('/').next().is_some_and(|it| error.message().contains(it));
        carrier.refers_back() && (error.kind() == ErrorKind::NotFound || names_it)
    })
}

/// Whether the refusal was of the way in which the batch was put, and there is another.
fn adapt(batcher: &Batcher, sent: &Sent, refusal: &Refusal) -> bool {
    let (Refusal { error, culprit, is_outright, .. }, manners) = (refusal, batcher.manners.get());
    let is_misread = is_misread(sent, refusal);
    match error.status() {
        Some(406 | 415) if *is_outright && manners.form.is_none() => {
            let was_json = sent.envelope.header("Accept") == Some("application/json");
            batcher.learn(|it| it.form = Some(if was_json { Form::Multipart } else { Form::Json }));
        }
        Some(501) if batcher.repeats.get() == Repeats::Untried && !is_misread => {
            batcher.repeats.set(Repeats::Refused)
        }
        _ if is_misread && !is_outright && manners.may_nest => batcher.learn(|it| it.nests = true),
        // No ETag has changed, so it was this batch's own earlier request that made one stale.
        _ if error.kind() == ErrorKind::Conflict && *culprit != Some(0) => {
            let later = sent.carriers.iter().skip(culprit.unwrap_or(1));
            let guarded =
                later.filter(|it| it.request.header("If-Match").is_some_and(|etag| etag != "*"));
            let changes = guarded.map(|carrier| &sent.plan.changes[carrier.change]);
            let etags: Vec<_> =
                changes.filter_map(|it| Some((it.parcel.row, it.etag.clone()?))).collect();
            batcher.unguarded.borrow_mut().extend(etags.iter().cloned());
            return !etags.is_empty();
        }
        _ => return false,
    }
    true
}
