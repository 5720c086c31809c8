//! Runs an action inside the draft, in its turn among the edits.

use std::rc::Rc;

use super::{
    accept::{Effect, accept},
    refuse::refuse,
};
use crate::{
    board::place_called,
    engine::{
        context::Cx,
        parts::Parts,
        request::{Via, ask},
    },
    error::{Error, ErrorKind, Result},
    model::{
        edit::{Call, Parcel, Purpose},
        prompt::UserPrompt,
    },
    protocol::{Action, Write, Written},
};

/// An action that gets no usable reply this often counts as refused.
const ATTEMPTS: u8 = 3;

const REBUILT: &str = "The draft from the earlier visit was made again from its fields. \
                       Check what actions had changed in it, and any attachments.";

async fn send(cx: &Cx, parcel: &Parcel, call: &Call) -> Result<Vec<UserPrompt>> {
    let key = cx
        .parts()
        .store
        .key(parcel.row)
        .ok_or_else(|| Error::bad_reply("the server gave the row no key"))?;
    let (shape, action) = (parcel.shape.clone(), Action::Update(key));
    let write = Write { shape, action, values: Vec::new(), etag: None, in_draft: true };
    let reply = ask(cx, Via::Draft, cx.wire().call_request(&write, call, false)?).await?;
    let binding = parcel.shape.table.schema.action(&call.path).map_or("", |action| &action.binding);
    let placed = |prompts| place_called(prompts, binding, parcel.row, &cx.parts().store);
    cx.wire()
        .read_called(&write, &reply)
        .map(placed)
        .map_err(|error| error.clone().with_prompts(placed(error.prompts().to_vec())))
}

pub(super) async fn run(cx: &Cx, parcel: &Rc<Parcel>) -> Result<()> {
    let call = cx.update(|parts| {
        parts.journal.attempt(parcel)?;
        parts.draft.open_mut()?.note_departure(parcel.purpose);
        parts.journal.call()
    });
    let Some(call) = call.filter(|_| cx.parts().journal.attempt(parcel).is_some()) else {
        return Ok(());
    };
    let outcome = if call.path.is_empty() { Ok(Vec::new()) } else { send(cx, parcel, &call).await };
    let error = match outcome {
        Ok(said) => {
            let prompts = cx.parts().board.of_draft();
            accept(cx, parcel, Written { prompts, ..Written::default() }, Effect::Uncertain);
            cx.update(|parts| match parcel.purpose {
                _ if call.path.is_empty() => parts.board.add_loss(REBUILT.into()),
                Purpose::Replay => {}
                _ => parts.board.set_notices(said),
            });
            return Ok(());
        }
        Err(error)
            if matches!(
                error.kind(),
                ErrorKind::Cancelled | ErrorKind::Busy | ErrorKind::Unauthorized
            ) =>
        {
            return Err(error);
        }
        Err(error) => error,
    };
    cx.update(|parts| {
        if parts.journal.attempt(parcel).is_none() {
            return Ok(());
        }
        let is_own_fault = !error.is_transient() || error.status() == Some(500);
        if !error.leaves_doubt() || (is_own_fault && parts.journal.count_lost_call() >= ATTEMPTS) {
            drop_call(parts, parcel, &call, &error);
        }
        // It may have run, or half of it, and must not run twice in one draft.
        if error.leaves_doubt() || parts.journal.is_empty() || may_have_run(cx) {
            parts.rebuild()
        } else {
            parts.reload()
        }
        if error.leaves_doubt() { Err(error.retried()) } else { Ok(()) }
    })
}

/// A server whose drafts outlive a commit also answers 400 for a write that it took, while any error stands.
fn may_have_run(cx: &Cx) -> bool {
    cx.drafts().is_ok_and(|drafts| drafts.outlives_commit())
}

fn drop_call(parts: &mut Parts, parcel: &Rc<Parcel>, call: &Call, error: &Error) {
    if parcel.purpose == Purpose::Replay {
        let label =
            parcel.shape.table.schema.action(&call.path).map_or(&call.path, |action| &action.label);
        parts.board.add_loss(format!(
            "{label} could not be run again, so its changes are gone: {}",
            error.message()
        ));
    }
    refuse(parts, parcel, error);
}
