//! The writes that a draft takes otherwise than a transaction would.

use std::rc::Rc;

use super::{
    Twins, discard,
    held::{Held, Stage, call},
    route::to_twins,
};
use crate::{
    engine::{context::Cx, direct::client_key_field, effects, request::carry},
    error::{Error, Result},
    http::{Request, Response},
    model::{
        edit::{Kind, Parcel},
        value::Key,
    },
    odata::{
        json::{Body, Json},
        url,
    },
    protocol::entity,
    store::Store,
};

pub(super) struct Write {
    request: Request,
    /// The draft that it makes, with the key that the client chose.
    makes: Option<(Rc<Held>, Option<Key>)>,
    /// The draft whose record it deletes.
    deletes: Option<Rc<Held>>,
    /// The actions that the model wants called after it.
    triggers: Vec<Request>,
}

impl Write {
    /// Works out all that depends on the page, which may have moved on by the time that it is sent.
    pub fn of(twins: &Twins, cx: &Cx, ticket: &str, mut request: Request) -> Self {
        let parts = cx.parts();
        request.url = to_twins(twins, cx, &parts.store, &request.url, Some(ticket));
        let unwinding =
            parts.draft.open().and_then(|open| open.unwinding()?.writes.last().cloned());
        let parcel = unwinding.or(parts.journal.parcel());
        let own =
            |kind| parcel.as_ref().filter(|it| it.kind == kind).and_then(|it| twins.of(it.row));
        let makes = own(Kind::Create).map(|held| {
            let chosen =
                client_key_field(cx, &held.shape().table).and(parts.store.key(held.record()));
            (held, chosen)
        });
        let triggers = parcel.iter().flat_map(|it| triggers(twins, cx, &parts.store, ticket, it));
        Self { request, makes, deletes: own(Kind::Delete), triggers: triggers.collect() }
    }

    pub async fn send(self, cx: &Cx) -> Result<Response> {
        if let Some(held) = self.deletes {
            held.delete_at_save();
            return Ok(Response::new(204, ""));
        }
        if let Some((held, key)) = self.makes {
            return create(cx, &held, key, self.request).await;
        }
        let reply = carry(cx, self.request).await?;
        for trigger in self.triggers.into_iter().filter(|_| reply.is_success()) {
            if let Err(error) = cx.succeeded(carry(cx, trigger).await) {
                cx.update(|parts| parts.board.add_loss(effects::unfollowed(error)));
            }
        }
        Ok(reply)
    }
}

/// The actions that the model wants called after a write.
pub(super) fn triggers(
    twins: &Twins,
    cx: &Cx,
    store: &Store,
    ticket: &str,
    parcel: &Parcel,
) -> Vec<Request> {
    let triggers = effects::set_off(store, parcel).into_iter().filter_map(|(row, effect)| {
        let action = effect.trigger.as_ref()?;
        let path = url::entity_path(&store.shape(row)?.table.schema.set, &store.key(row)?);
        Some(call(&to_twins(twins, cx, store, &path, Some(ticket)), action, "{}".into()))
    });
    triggers.collect()
}

/// Makes a new record's draft, by the model's action if it names one.
async fn create(cx: &Cx, held: &Rc<Held>, key: Option<Key>, post: Request) -> Result<Response> {
    if held.key().is_some() && held.key() != key {
        discard::discard(cx, held).await?;
    }
    held.expect(key);
    let (mut request, mut rest) = (post.clone(), None);
    if let Some(action) = held.action(|it| &it.new) {
        let (mut own, mut others) = (Body::default(), None::<Body>);
        Json::document(post.body().unwrap_or("{}"))?.members(&mut |name, value| {
            let is_own = action.parameters().any(|field| field.name == name);
            let body = if is_own { &mut own } else { others.get_or_insert_default() };
            body.push(name, value.raw().into());
            Ok(())
        })?;
        if action.parameters().any(|field| field.name == "ResultIsActiveEntity") {
            own.push("ResultIsActiveEntity", "false".into());
        }
        request.url = format!("{}/{}", post.url, url::encode_path(&action.path));
        (request.body, rest) = (Some(own.finish()), others.map(Body::finish));
    }
    let mut reply = carry(cx, request.clone()).await?;
    // A restored record has the key under which an earlier page may have made its draft.
    if matches!(reply.status, 400 | 409) && discard::discard(cx, held).await? {
        reply = carry(cx, request).await?;
    }
    let made = reply
        .is_success()
        .then(|| entity::read_reply(held.shape(), &reply, held.key().as_ref()).ok());
    let Some(made) = made.flatten() else { return Ok(reply) };
    held.learn(&made, Stage::Ready);
    if made.marks.as_ref().is_some_and(|marks| !marks.is_draft) {
        held.set_stage(Stage::Gone);
        let message = "the service saved the new record at once, and made no draft of it";
        return Err(Error::new(crate::error::ErrorKind::Refused, message));
    }
    let Some((url, body)) = held.path(true).zip(rest) else { return Ok(reply) };
    let mut patch = Request { method: "PATCH", url, body: Some(body), ..post };
    patch.set_header("If-Match", "*".into());
    let patched = carry(cx, patch).await?;
    Ok(if patched.is_success() && patched.body.trim_ascii().is_empty() { reply } else { patched })
}
