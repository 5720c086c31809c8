//! Makes sure that a row is created at most once, also when the reply is lost.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{
    accept::{Effect, accept},
    draft::is_unanswered,
    parcel::reads_via,
    refuse::refuse,
};
use crate::{
    conflict::holds_all,
    engine::{
        context::Cx,
        direct::client_key_field,
        fetch::{find_record, read_keys, read_record},
        parts::Parts,
        request::Via,
    },
    error::{ErrorKind, Result},
    journal::{Attempt, LostCreate},
    model::{
        change::RowData, edit::Parcel, graph::names_paged, prompt::UserPrompt, shape::Depth,
        value::Key,
    },
    protocol::Written,
};

enum Finding {
    Made(RowData),
    NotMade,
    CannotTell,
}

pub(in crate::engine) async fn settle(cx: &Cx) -> Result<()> {
    let Some((parcel, lost)) = cx.parts().journal.lost_create() else { return Ok(()) };
    let finding = match look_for(cx, &parcel, &lost).await {
        Err(error) if is_unanswered(&error) || cx.parts().health.may_pass(&error) => {
            return Err(error);
        }
        _ if cx.parts().journal.attempt(&parcel).is_none() => return Ok(()),
        finding => finding.unwrap_or(Finding::CannotTell),
    };
    match finding {
        // Only the lost reply could tell a refused value from one that a rule changed.
        Finding::Made(row)
            if !parcel.saves() && lost.cause.is_transient() && !holds_all(&parcel, &row) =>
        {
            cx.update(Parts::rebuild)
        }
        Finding::Made(row) => {
            let prompts =
                if lost.prompts.is_empty() { cx.parts().board.of_draft() } else { lost.prompts };
            let is_explained = prompts.iter().any(UserPrompt::is_error);
            let objected = is_explained || !lost.cause.is_transient();
            let objection =
                (!is_explained).then(|| UserPrompt::error("The server did not take this value."));
            let written =
                Written { etag: row.etag.clone(), row: Some(row), prompts, objected, objection };
            accept(cx, &parcel, written, Effect::Uncertain);
        }
        finding => {
            cx.update(|parts| not_found(parts, &parcel, lost, matches!(finding, Finding::NotMade)))
        }
    }
    Ok(())
}

fn not_found(
    parts: &mut Parts,
    parcel: &Rc<Parcel>,
    LostCreate { cause, prompts }: LostCreate,
    is_sure: bool,
) {
    parts.journal.note_attempt(Attempt::Unanswered, false);
    if parcel.saves() && !is_sure {
        let unknown = cause
            .with_kind(ErrorKind::OutcomeUnknown)
            .context("the new record may have been saved");
        parts.journal.give_up_on(parcel.row, &unknown, &mut parts.store);
        return parts.saves.set_unknown(Some(unknown));
    }
    // The server answered, so the same request would only get the same answer.
    if !cause.is_transient() {
        refuse(
            parts,
            parcel,
            &if prompts.is_empty() { cause } else { cause.with_prompts(prompts) },
        );
    }
    if !is_sure {
        parts.rebuild();
    }
}

/// The collection that the parcel's row is in, if it is in one.
pub(super) async fn read_siblings(
    cx: &Cx,
    parcel: &Parcel,
    via: Via,
) -> Result<Option<Vec<RowData>>> {
    let owner = {
        let store = &cx.parts().store;
        store
            .owner(parcel.row)
            .and_then(|(id, col)| Some((store.shape(id)?.only(col, &parcel.shape), store.key(id)?)))
    };
    let Some((shape, key)) = owner else { return Ok(None) };
    let list = read_record(cx, via, &shape, &key, Depth::Whole).await?.lists.pop();
    Ok(Some(list.map(|(_, list)| list.rows).unwrap_or_default()))
}

fn is_paged(cx: &Cx, parcel: &Parcel) -> bool {
    let store = &cx.parts().store;
    store.owner(parcel.row).is_some_and(|owner| store.is_paged(owner))
}

/// Reads the row by its key, or else looks for a stranger among its siblings.
async fn look_for(
    cx: &Cx,
    parcel: &Parcel,
    LostCreate { cause, prompts }: &LostCreate,
) -> Result<Finding> {
    let (via, table) = (reads_via(parcel), &parcel.shape.table);
    let sent = |name: &String| {
        parcel.values.iter().find(|(col, _)| table.field(*col).name == *name).map(|it| it.1.clone())
    };
    let typed_key = table.schema.key.iter().map(sent).collect::<Option<Vec<_>>>();
    let client_key = client_key_field(cx, table).and_then(|_| cx.parts().store.key(parcel.row));
    let parent_key =
        cx.parts().store.owner(parcel.row).and_then(|(id, _)| cx.parts().store.key(id));
    let own_key = typed_key.as_ref().and_then(|it| Key::from_values(&table.schema, it).ok());
    let own_key = own_key.map(|key| key.within(parent_key.as_ref().unwrap_or(&key), &table.schema));
    if let Some(key) = own_key.or(client_key) {
        return Ok(match find_record(cx, via, &parcel.shape, &key, Depth::Row).await? {
            // A key that the user typed may be that of an older record.
            Some(row) if typed_key.is_none() || holds_all(parcel, &row) => Finding::Made(row),
            _ => Finding::NotMade,
        });
    }
    let is_staged = !(parcel.saves() || cause.is_transient());
    let Some(mut strangers) = read_siblings(cx, parcel, via).await? else {
        return if is_staged {
            look_in_set(cx, parcel, prompts).await
        } else {
            Ok(Finding::CannotTell)
        };
    };
    strangers.retain(|row| cx.parts().store.find(table, &row.key).is_none());
    // Most rows of a paged collection are strangers to the page.
    if parcel.saves() && names_paged() && is_paged(cx, parcel) && !strangers.is_empty() {
        return Ok(Finding::CannotTell);
    }
    // What is there outside the draft as well, the draft did not make.
    if !(parcel.saves() || strangers.is_empty()) {
        let saved = match read_siblings(cx, parcel, Via::Saved).await {
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            saved => saved?,
        };
        let saved: FxHashSet<_> = saved.iter().flatten().map(|row| &row.key).collect();
        strangers.retain(|row| !saved.contains(&row.key));
    }
    let is_telling = !(parcel.saves() && parcel.values.is_empty());
    Ok(match strangers.pop() {
        None if !cause.may_still_run() => Finding::NotMade,
        Some(row)
            if strangers.is_empty() && is_telling && (is_staged || holds_all(parcel, &row)) =>
        {
            Finding::Made(row)
        }
        _ => Finding::CannotTell,
    })
}

/// Finds a staged record that has no owner to be listed under: it is in the draft, not saved
/// and not on the page. A prompt may name it; otherwise the set's keys are compared.
async fn look_in_set(
    cx: &Cx,
    Parcel { shape, .. }: &Parcel,
    prompts: &[UserPrompt],
) -> Result<Finding> {
    let mut keys: Vec<_> =
        prompts.iter().filter_map(|prompt| Some(Key::from_literal(prompt.entity()?))).collect();
    for is_last_resort in [false, true] {
        if is_last_resort {
            let (saved, mut next) = (read_keys(cx, Via::Saved, shape, "").await?, 0);
            keys = read_keys(cx, Via::Draft, shape, "").await?;
            // Both lists are likely to be in one order, so each search goes on from the last.
            keys.retain(|key| {
                let found = (next..next + saved.len()).find(|at| saved[at % saved.len()] == *key);
                next = found.map_or(next, |at| (at + 1) % saved.len());
                found.is_none()
            });
        }
        for key in &keys {
            if cx.parts().store.find(&shape.table, key).is_none()
                && let Some(row) = find_record(cx, Via::Draft, shape, key, Depth::Row).await?
                && find_record(cx, Via::Saved, shape, key, Depth::Row).await?.is_none()
            {
                return Ok(Finding::Made(row));
            }
        }
    }
    Ok(Finding::CannotTell)
}
