//! Has the draft follow an Undo by opposite writes. Anything but a clean outcome builds it again.

use super::{accept::expect_changes, parcel::request_of};
use crate::{
    board::place_all,
    engine::{
        context::Cx,
        parts::Parts,
        request::{Via, ask},
    },
    error::{ErrorKind, Result},
    model::edit::Parcel,
};

pub(in crate::engine) async fn reverse(cx: &Cx, parcel: &Parcel) -> Result<()> {
    let turn = cx.parts().draft.turn();
    let written = match cx.update(|parts| request_of(cx, parts, parcel)) {
        _ if cx.parts().draft.turn() != turn => return Ok(()),
        Ok((request, write)) => ask(cx, Via::Draft, request)
            .await
            .and_then(|reply| cx.wire().read_written(&write, &reply)),
        Err(error) => Err(error),
    };
    cx.update(|parts| match written {
        Ok(written) => {
            parts.draft.open_mut().into_iter().for_each(|open| open.unwound());
            parts.board.set_draft(place_all(written.prompts, &parts.store));
            expect_changes(cx, parts, parcel);
            parts.reload();
            Ok(())
        }
        Err(error)
            if matches!(
                error.kind(),
                ErrorKind::Cancelled | ErrorKind::Busy | ErrorKind::Unauthorized
            ) =>
        {
            Err(error)
        }
        Err(error) => {
            parts.rebuild();
            if error.is_transient() { Err(error) } else { Ok(()) }
        }
    })
}

/// The draft was read after the writes. It has to be what the screen showed before the edits.
pub(in crate::engine) fn check(parts: &mut Parts) {
    let Some(open) = parts.draft.open_mut() else { return };
    if open.unwinding().is_some_and(|it| it.ripples == parts.store.ripples()) {
        open.unwound()
    } else {
        parts.rebuild()
    }
}
