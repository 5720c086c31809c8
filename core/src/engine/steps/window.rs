//! Reads the rows of a paged collection that the page has come to.

use super::draft::is_unanswered;
use crate::{
    draft::Open,
    engine::{
        context::Cx,
        paged::{List, Rows},
        request::Via,
    },
    error::{Error, Result},
};

pub(in crate::engine) async fn read(cx: &Cx) -> Result<()> {
    let Some(cell) = cx.parts().store.due_window() else { return Ok(()) };
    let (roots, key) = (cx.parts().roots.loaded(), cx.parts().store.key(cell.0));
    let (turn, mut outcome) = (cx.parts().draft.turn(), Ok(()));
    // Two graphs on one record may name other fields of its rows.
    for root in roots.iter().filter(|root| root.row == cell.0) {
        let member = root.shape.members.iter().find(|member| member.col == cell.1);
        let list = member
            .zip(key.as_ref())
            .and_then(|(member, key)| List::of(cx, Via::Draft, &root.shape, key, member));
        let Some(list) = list else { continue };
        let read = list.read(Rows::Wanted).await;
        outcome = outcome.and(cx.update(|parts| match read {
            _ if parts.draft.turn() != turn
                || parts.draft.open().and_then(Open::unwinding).is_some() =>
            {
                Err(Error::cancelled())
            }
            Ok(rows) => {
                parts.store.apply_list(cell, &list.rows, rows, parts.layer());
                parts.store.take_incomplete();
                Ok(())
            }
            Err(error) => Err(error),
        }));
    }
    cx.update(|parts| {
        if outcome.as_ref().is_err_and(|it| parts.health.may_pass(it) || is_unanswered(it)) {
            return outcome;
        }
        parts.store.end_window(cell, outcome);
        Ok(())
    })
}
